import {
  besselRatioComplement,
  findRoot,
  inverseBesselRatio,
  logScaledBesselI,
  type Resultant,
} from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkOptions,
  chiSquareQuantile,
  factsOf,
  requireSize,
} from "@gyrestat/core/internal";
import { groupedResultant } from "../descriptive/grouping.ts";
import { GROUPED_OPTIONS, type GroupedOptions, readClassWidth } from "../input/classes.ts";
import { rejectSample } from "../input/directions.ts";
import { type GroupedInput, readEqualClasses } from "../input/grouped.ts";
import { bootstrapOf } from "../resampling/experiments.ts";
import { replicate, RESAMPLING_OPTIONS } from "../resampling/replicate.ts";
import {
  type IntervalEstimate,
  type IntervalEstimateOptions,
  percentiles,
  percentileWarnings,
  readLevel,
} from "./interval.ts";

export interface ConcentrationOptions extends GroupedOptions {
  /** Whether to apply Best and Fisher's (1981) correction, which matters under about 20 angles. */
  readonly biasCorrection?: boolean;
}

function estimateOf({ length, variance }: Resultant, n: number, corrected = false): number {
  const kappa = inverseBesselRatio(length, variance);
  if (!corrected) return kappa;
  return kappa < 2 ? Math.max(0, kappa - 2 / (n * kappa)) : ((n - 1) ** 3 * kappa) / (n ** 3 + n);
}

/**
 * The von Mises concentration κ by maximum likelihood; Infinity if all angles are equal. With
 * `biasCorrection` it is max(0, κ - 2/(nκ)) under 2, and (n - 1)³κ / (n³ + n) from there. O(n).
 *
 * @example
 * vonMisesConcentration(eightBearings, { biasCorrection: true });
 */
export function vonMisesConcentration(
  data: GroupedInput,
  options: ConcentrationOptions = {},
): number {
  checkOptions(options, [...GROUPED_OPTIONS, "biasCorrection"]);
  const sample = readEqualClasses(data, options);
  if (options.biasCorrection) requireSize(sample, 2, "The bias correction");
  const resultant = groupedResultant(sample, readClassWidth(options, sample));
  return estimateOf(resultant, sample.n, options.biasCorrection);
}

/** The κ whose likelihood I₀(κR) / I₀(κ)ⁿ, from the law of R alone, is near enough its peak. */
function likelihoodLimits({ length, variance }: Resultant, n: number, level: number): number[] {
  const r = n * length;
  const logLikelihood = (kappa: number) =>
    logScaledBesselI(0, kappa * r) - n * (logScaledBesselI(0, kappa) + kappa * variance);
  const score = (kappa: number) =>
    besselRatioComplement(kappa) - length * besselRatioComplement(kappa * r) - variance;
  const usual = inverseBesselRatio(length, variance);
  // The score is 0 at κ = 0 as well, so the search starts just clear of it.
  const least = usual * 1e-3;
  const best = score(least) > 0 ? findRoot(score, { lower: least, upper: 2 * usual }).x : 0;
  const floor = logLikelihood(best) - chiSquareQuantile(level, 1) / 2;
  const above = (kappa: number) => logLikelihood(kappa) - floor;
  let far = usual + 1;
  while (above(far) > 0) far *= 2;
  return [
    above(0) >= 0 ? 0 : findRoot(above, { lower: 0, upper: best }).x,
    findRoot(above, { lower: best, upper: far }).x,
  ];
}

/**
 * The von Mises concentration with a confidence interval. `likelihood` (the default) inverts the
 * likelihood ratio of the resultant length, which does not involve μ and so holds its level in small
 * samples. `bootstrap` takes percentiles of resampled estimates, and needs a large sample. O(n).
 *
 * @example
 * const { estimate, lower, upper } = concentrationInterval(headings, { biasCorrection: true });
 */
export function concentrationInterval(
  data: GroupedInput,
  options: ConcentrationOptions & IntervalEstimateOptions<"likelihood" | "bootstrap"> = {},
): IntervalEstimate {
  checkOptions(options, [
    ...GROUPED_OPTIONS,
    ...RESAMPLING_OPTIONS,
    "biasCorrection",
    "level",
    "method",
  ]);
  const level = readLevel(options);
  const method = checkChoice("method", options.method ?? "likelihood", ["likelihood", "bootstrap"]);
  const sample = readEqualClasses(data, options);
  const name = "An interval for the concentration";
  requireSize(sample, 2, name);
  const width = readClassWidth(options, sample);
  const resultant = groupedResultant(sample, width);
  if (resultant.variance === 0)
    rejectSample(name, "angles that differ by more than their rounding");
  const estimate = (drawn = sample) =>
    estimateOf(groupedResultant(drawn, width), sample.n, options.biasCorrection);
  const draws = method === "bootstrap" ? replicate(bootstrapOf(sample, estimate), options) : null;
  const [lower, upper] = draws
    ? percentiles(draws, level)
    : likelihoodLimits(resultant, sample.n, level);
  return asResult({
    kind: "interval-estimate",
    parameter: "von Mises concentration",
    estimate: estimate(),
    lower,
    upper,
    level,
    method,
    ...(draws && { replicates: draws.length }),
    ...factsOf(sample),
    warnings: draws ? percentileWarnings(sample.n) : [],
  });
}
