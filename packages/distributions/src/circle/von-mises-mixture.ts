import {
  type AngleInput,
  type EmOptions,
  type EmRun,
  expectationMaximization,
  extent,
  fromRadians,
  GyrestatError,
  logSumExp,
  randomStream,
  type Result,
  type SampleOptions,
  type Seed,
  TWO_PI,
  wrap,
} from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkCount,
  checkNumber,
  checkOptions,
  collapseTies,
  factsOf,
  JOB_OPTIONS,
  readLocations,
  readSample,
  rejectArgument,
  requireSize,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import type { CircularDistribution } from "./distribution.ts";
import { type LikelihoodFit, startingResultant } from "./fit.ts";
import { circularMixture, type CircularMixtureParameters } from "./mixture.ts";
import { farthestPointStart, randomStart } from "./von-mises-mixture-starts.ts";
import { mixtureSweep, PER_COMPONENT } from "./von-mises-mixture-sweep.ts";
import { vonMises, type VonMisesParameters } from "./von-mises.ts";

export interface VonMisesMixtureOptions extends SampleOptions, EmOptions {
  /** The number of components, or several to choose from. Default: 1 to 5. */
  readonly components?: number | readonly number[];
  /** What chooses among them. The default, AIC, suits a density estimate; BIC picks fewer. */
  readonly criterion?: "aic" | "bic";
  /** EM runs for each number of components. The first is deterministic, the rest random. Default 1. */
  readonly starts?: number;
  /** For the random starts. Default 1. */
  readonly seed?: Seed;
  /**
   * The likelihood grows without bound as a component shrinks onto one angle, so a fit with a larger
   * κ counts as collapsed. Default 700, a spread of about 2°; raise it for tighter clusters.
   */
  readonly maxKappa?: number;
}

/** How the best start with one number of components went. */
export interface MixtureCandidate {
  readonly components: number;
  readonly logLikelihood: number;
  readonly aic: number;
  readonly bic: number;
  readonly largestKappa: number;
  readonly converged: boolean;
  readonly collapsed: boolean;
  /** Whether it was over `maxKappa` in a component too large to be a few stray angles. */
  readonly tightCluster: boolean;
}

export interface VonMisesMixtureFit extends Result<"von-mises-mixture">, LikelihoodFit {
  /** In order of `mu`, which is in the sample's frame. */
  readonly components: readonly (VonMisesParameters & { readonly weight: number })[];
  /** The fitted law, in radians. */
  readonly distribution: CircularDistribution<CircularMixtureParameters<VonMisesParameters>>;
  /** -2 logLikelihood + (free parameters) ln n. */
  readonly bic: number;
  /** True only when every candidate collapsed. */
  readonly collapsed: boolean;
  readonly candidates: readonly MixtureCandidate[];
  /** The log-likelihood at each iteration. */
  readonly trace: Float64Array;
  /**
   * For each component, the probability that each angle came from it. By default the angles are the
   * rows used in the fit; plain numbers are in the sample's frame.
   */
  memberships(at?: AngleInput): Float64Array[];
}

/** A component with fewer observations may be an accident of the sample. */
const LEAST_CLUSTER = 20;

function unpack({ parameters }: EmRun) {
  return Array.from({ length: parameters.length / PER_COMPONENT }, (_, m) => {
    const [weight, mu, kappa] = parameters.subarray(PER_COMPONENT * m);
    return { weight, mu: wrap(mu), kappa };
  }).sort((a, b) => a.mu - b.mu);
}

/**
 * Fits a mixture of von Mises laws by EM, choosing the number of components M by AIC or BIC with
 * 3M - 1 parameters. Oliveira (2013), section 1.2.2; Jin (2020), section 3.4.1. An iteration costs
 * O(M) for each distinct angle.
 *
 * @example
 * fitVonMisesMixture(headings, { components: 2 }).components; // [{ weight, mu, kappa }, ...]
 * fitVonMisesMixture(headings, { criterion: "bic", starts: 10, seed: 7 });
 */
export function fitVonMisesMixture(
  data: AngleInput,
  options: VonMisesMixtureOptions = {},
): VonMisesMixtureFit {
  checkOptions(options, [
    ...SAMPLE_OPTIONS,
    ...JOB_OPTIONS,
    "components",
    "criterion",
    "starts",
    "seed",
    "maxKappa",
    "tolerance",
    "maxIterations",
  ]);
  const sample = readSample(data, options);
  const sizes = [options.components ?? [1, 2, 3, 4, 5]]
    .flat()
    .map((m) => checkCount("components", m));
  if (sizes.length === 0) rejectArgument("components", "one or more numbers", "empty");
  const maxKappa = checkNumber("maxKappa", options.maxKappa ?? 700, { above: 0 });
  const criterion = checkChoice("criterion", options.criterion ?? "aic", ["aic", "bic"]);
  const starts = checkCount("starts", options.starts ?? 1);
  const random = randomStream(options.seed ?? 1);
  requireSize(sample, 2, "A mixture");
  const { mu } = startingResultant(sample, "von Mises");
  const distinct = collapseTies(sample);
  const sweep = mixtureSweep(distinct);
  const uniformLogLikelihood = -sample.n * Math.log(TWO_PI);

  function attempt(components: number, index: number) {
    const start =
      index === 0
        ? farthestPointStart(distinct, mu, components)
        : randomStart(distinct, random.split("start", components, index), components);
    const run = expectationMaximization(sweep, { ...options, start });
    const [, largestKappa] = extent(unpack(run).map(({ kappa }) => kappa));
    const logLikelihood = run.logLikelihood + uniformLogLikelihood;
    const free = PER_COMPONENT * components - 1;
    // A single component has a bounded likelihood, however concentrated it is.
    const collapsed = run.degenerate || (components > 1 && largestKappa > maxKappa);
    const tightCluster =
      collapsed &&
      !run.degenerate &&
      unpack(run).some(
        ({ kappa, weight }) => kappa > maxKappa && weight * sample.n >= LEAST_CLUSTER,
      );
    const candidate = {
      components,
      logLikelihood,
      aic: 2 * free - 2 * logLikelihood,
      bic: Math.log(sample.n) * free - 2 * logLikelihood,
      largestKappa,
      converged: run.converged,
      collapsed,
      tightCluster,
    };
    return { run, candidate };
  }
  const bestOf = (rivals: readonly ReturnType<typeof attempt>[]) =>
    rivals
      .filter(({ candidate }) => Number.isFinite(candidate.logLikelihood))
      .sort(
        ({ candidate: a }, { candidate: b }) =>
          +a.collapsed - +b.collapsed || a[criterion] - b[criterion],
      )
      .at(0);

  // One component has one maximum, so a single start finds it.
  const attempts = sizes.map((components) =>
    Array.from({ length: components === 1 ? 1 : starts }, (_, i) => attempt(components, i)),
  );
  const finalists = attempts.map((rivals) => bestOf(rivals) ?? rivals[0]);
  const best = bestOf(finalists);
  if (!best) {
    throw new GyrestatError(
      "degenerate-sample",
      `${distinct.radians.length} distinct angles cannot support ${Math.min(...sizes)} components. Ask for fewer.`,
    );
  }

  const { run, candidate } = best;
  const { logLikelihood, aic, bic, collapsed, converged } = candidate;
  const parts = unpack(run);
  const laws = parts.map(vonMises);
  const warnings: string[] = [];
  if (collapsed) {
    warnings.push(
      "A component has collapsed onto a few angles. Ask for fewer components, or raise maxKappa.",
    );
  } else if (!converged) {
    warnings.push(`EM had not converged after ${run.iterations} iterations.`);
  }
  const rival = attempts
    .flat()
    .find(({ candidate: other }) => other.tightCluster && other[criterion] < candidate[criterion]);
  if (rival) {
    warnings.push(
      `A better fit with ${rival.candidate.components} components was passed over, as its κ exceeds ${maxKappa}. Raise maxKappa if the clusters are that tight.`,
    );
  }
  return asResult({
    kind: "von-mises-mixture",
    components: parts.map((part) => ({ ...part, mu: fromRadians(part.mu, sample.frame) })),
    distribution: circularMixture(laws, { weights: parts.map(({ weight }) => weight) }),
    logLikelihood,
    aic,
    bic,
    converged,
    collapsed,
    iterations: run.iterations,
    candidates: finalists.map((finalist) => finalist.candidate),
    trace: run.trace.map((value) => value + uniformLogLikelihood),
    ...factsOf(sample),
    warnings,
    memberships(at) {
      const radians = at === undefined ? sample.radians : readLocations(at, sample.frame);
      const logs = laws.map((law, m) =>
        radians.map((x) => Math.log(parts[m].weight) + law.logPdf(x)),
      );
      const totals = radians.map((_, i) => logSumExp(logs.map((column) => column[i])));
      return logs.map((column) => column.map((value, i) => Math.exp(value - totals[i])));
    },
  });
}
