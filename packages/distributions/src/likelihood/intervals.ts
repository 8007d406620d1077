import {
  type ConfidenceInterval,
  GyrestatError,
  type JobOptions,
  normalQuantile,
  type Result,
} from "@gyrestat/core";
import {
  asResult,
  checkNumber,
  checkOptions,
  choose,
  JOB_OPTIONS,
  reportProgress,
} from "@gyrestat/core/internal";
import type { Point } from "./family.ts";
import { type CircularFit, sourceOf } from "./fit.ts";
import { isPeriodic, reported, unitOf } from "./problem.ts";
import { profileLikelihood } from "./profile.ts";

export interface ParameterIntervalOptions extends JobOptions {
  /** `profile` (default) follows the likelihood. `wald` is the estimate ± z standard errors. */
  readonly method?: "profile" | "wald";
  /** Default 0.95. */
  readonly level?: number;
}

export interface ParameterInterval extends ConfidenceInterval {
  readonly parameter: string;
  readonly estimate: number;
}

/** An interval for each free parameter of a fit, with directions in the sample's frame. */
export interface ParameterIntervals extends Result<"parameter-intervals"> {
  readonly method: "profile" | "wald";
  readonly level: number;
  readonly intervals: readonly ParameterInterval[];
}

type Method = (
  fit: CircularFit,
  options: { parameter: string; level: number; signal: JobOptions["signal"] },
) => ConfidenceInterval & { readonly warnings: readonly string[] };

const wald: Method = (fit, { parameter, level }) => {
  const { problem, summits } = sourceOf("fit", fit);
  if (!fit.standardErrors) {
    throw new GyrestatError(
      "degenerate-sample",
      'The fit has no standard errors, and so no Wald intervals. Use { method: "profile" }.',
    );
  }
  const error = (fit.standardErrors as Point)[parameter] / unitOf(problem, parameter);
  const range = problem.ranges[parameter];
  const limit = isPeriodic(range) ? Math.PI : Infinity;
  const reach = Math.min(limit, normalQuantile((1 + level) / 2) * error);
  const ends = [-reach, reach].map((shift) => summits[0].point[parameter] + shift);
  const [lower, upper] = ends.map((end) =>
    reported(problem, parameter, Math.min(range.upper, Math.max(range.lower, end))),
  );
  const cut = reach === limit || ends[0] < range.lower || ends[1] > range.upper;
  const warning = "The interval was cut to the parameter's range. A profile interval is safer.";
  return { lower, upper, warnings: cut ? [warning] : [] };
};

const METHODS: Readonly<Record<"profile" | "wald", Method>> = { profile: profileLikelihood, wald };

/**
 * Confidence intervals for the free parameters of a fit. Abe et al. (2013), section 4.2.
 *
 * @example
 * parameterIntervals(fitVonMises(headings)).intervals; // [{ parameter: "mu", lower, upper }, ...]
 */
export function parameterIntervals(
  fit: CircularFit,
  options: ParameterIntervalOptions = {},
): ParameterIntervals {
  sourceOf("fit", fit);
  checkOptions(options, [...JOB_OPTIONS, "method", "level"]);
  const { method = "profile", signal } = options;
  const intervalOf = choose("method", method, METHODS);
  const level = checkNumber("level", options.level ?? 0.95, { above: 0.5, below: 1 });
  const warnings: string[] = [];
  const intervals = fit.free.map((parameter, i) => {
    const { lower, upper, ...found } = intervalOf(fit, { parameter, level, signal });
    warnings.push(...found.warnings.map((warning) => `${parameter}: ${warning}`));
    reportProgress(options, i + 1, fit.free.length);
    return { parameter, estimate: (fit.parameters as Point)[parameter], lower, upper };
  });
  return asResult({ kind: "parameter-intervals", method, level, intervals, warnings });
}
