import { checkCount, checkNumber } from "../input/check.ts";
import { type JobOptions, reportProgress } from "../job.ts";

/** One EM sweep over the data. */
export interface EmStep {
  /** The log-likelihood of the parameters that the sweep was given. */
  readonly logLikelihood: number;
  /** The parameters after the M step. */
  readonly next: Float64Array;
}

export interface EmOptions extends JobOptions {
  /** Stop when the log-likelihood changes by less than this, relatively. Default 1e-12. */
  readonly tolerance?: number;
  /** Default 5,000. */
  readonly maxIterations?: number;
}

export interface EmRun {
  readonly parameters: Float64Array;
  /** The log-likelihood of `parameters`. */
  readonly logLikelihood: number;
  /** The log-likelihood at each iteration. */
  readonly trace: Float64Array;
  readonly iterations: number;
  readonly converged: boolean;
  /** Whether it stopped because the next parameters, or their likelihood, were not finite. */
  readonly degenerate: boolean;
}

/**
 * The EM driver: repeats `step` until the log-likelihood settles. `start` counts as the first
 * iteration. A model supplies only its sweep, with its parameters packed in one vector.
 */
export function expectationMaximization(
  step: (parameters: Float64Array) => EmStep,
  options: EmOptions & { readonly start: Float64Array },
): EmRun {
  const tolerance = checkNumber("tolerance", options.tolerance ?? 1e-12, { min: 0 });
  const maxIterations = checkCount("maxIterations", options.maxIterations ?? 5000);
  const trace: number[] = [];
  let parameters = options.start;
  for (let iterations = 1, previous = NaN; ; iterations++) {
    const { logLikelihood, next } = step(parameters);
    trace.push(logLikelihood);
    reportProgress(options, iterations, maxIterations);
    const degenerate = !Number.isFinite(logLikelihood) || !next.every(Number.isFinite);
    const converged =
      !degenerate &&
      Math.abs(logLikelihood - previous) <= tolerance * (Math.abs(previous) + tolerance);
    if (converged || degenerate || iterations === maxIterations) {
      const run = { parameters, logLikelihood, iterations, converged, degenerate };
      return { ...run, trace: Float64Array.from(trace) };
    }
    [parameters, previous] = [next, logLikelihood];
  }
}
