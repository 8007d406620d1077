import {
  besselRatios,
  type HypothesisTest,
  inverseBesselRatio,
  randomStream,
  type Sample,
  type SampleOptions,
  sum,
  wrap,
  wrapSigned,
} from "@gyrestat/core";
import {
  checkNumber,
  checkOptions,
  choose,
  meanResultant,
  rejectArgument,
  requireSize,
  SAMPLE_OPTIONS,
  versine,
} from "@gyrestat/core/internal";
import type { CircularDistribution } from "@gyrestat/distributions";
import { medianOf } from "../descriptive/median.ts";
import { meanAbout } from "../descriptive/moments.ts";
import { angleRanks } from "../descriptive/ranks.ts";
import { readDirection, rejectSample, requireSpread, SAME_ANGLE } from "../input/directions.ts";
import { type GroupedInput, readEqualClasses } from "../input/grouped.ts";
import { spreadForRanks } from "../input/spreading.ts";
import { hasCounts, repeated } from "../input/weights.ts";
import { bootstrapOf } from "../resampling/experiments.ts";
import { monteCarlo } from "../resampling/replicate.ts";
import {
  byNormal,
  exact,
  P_VALUE_OPTIONS,
  type PValueOptions,
  resamples,
  smallSampleWarnings,
  testResult,
} from "./report.ts";

export type SymmetryMethod = "pewsey" | "batschelet" | "wilcoxon";

export interface SymmetryOptions extends SampleOptions, PValueOptions<"asymptotic" | "bootstrap"> {
  /** Default `pewsey`. */
  readonly method?: SymmetryMethod;
  /** For `wilcoxon`: the centre, in the sample's frame, if it is known beforehand. */
  readonly median?: number;
}

/** Under this size the default p-value is not the normal one. */
const NORMAL_FROM = 50;
/** With an estimated median the normal law hardly ever rejects, so ranks are resampled for longer. */
const RANKS_RESAMPLED_UNDER = 2000;
/** Sorting makes a resample of ranks this many times as costly as one of moments. */
const RANK_COST = 10;
/** From here the von Mises variance of b̄₂ loses more to cancellation than its limit 6/κ³ does. */
const LIMIT_FROM_KAPPA = 1e5;
/** A b̄₂ this small beside the spread is rounding error, and so may its variance be. */
const ZERO_SKEW = 1e-10;

/** The variance of √n b̄₂ under symmetry, given the sample's mean resultant. */
type SkewVariance = (sample: Sample, mean: number, length: number, variance: number) => number;

/** Pewsey's formula is the mean square of sin 2δ - (2ā₂/R̄) sin δ, which does not cancel. */
const pewseyVariance: SkewVariance = (sample, mean, length, variance) => {
  const pivot = (meanAbout(sample, mean, (delta) => versine(2 * delta)) - variance) / length;
  return meanAbout(sample, mean, (delta) => (2 * Math.sin(delta) * (pivot - versine(delta))) ** 2);
};

/** Jin (2020), eq. 5.14, shortened by the recurrence of the Bessel functions. */
const vonMisesVariance: SkewVariance = (_sample, _mean, length, variance) => {
  const kappa = inverseBesselRatio(length, variance);
  if (kappa > LIMIT_FROM_KAPPA) return 6 / kappa ** 3;
  const [, a1, a2, a3] = besselRatios(kappa, 3);
  return (a1 + 3 * a3 - (4 * a2 * a2) / a1) / kappa;
};

function standardisedSkew(sample: Sample, varianceOf: SkewVariance): number {
  const { direction, length, variance } = meanResultant(sample);
  if (direction === null || variance === 0) return 0;
  const skew = -2 * meanAbout(sample, direction, (delta) => Math.sin(delta) * versine(delta));
  if (Math.abs(skew) < ZERO_SKEW * variance ** 1.5) return 0;
  return skew / Math.sqrt(varianceOf(sample, direction, length, variance) / sample.n);
}

/** Signed ranks of the offsets from a centre. Angles on its diameter have no sign, and drop out. */
function signedRanks(sample: Sample, centre: number) {
  const offsets = sample.radians.map((theta) => wrapSigned(theta - centre));
  const sizes = offsets.map(Math.abs);
  const weights = sizes.map((size, i) =>
    Math.min(size, Math.PI - size) < SAME_ANGLE ? 0 : (sample.weights?.[i] ?? 1),
  );
  const ranks = angleRanks(sizes, weights);
  const total = sum(ranks.map((rank, i) => weights[i] * rank * Math.sign(offsets[i])));
  const variance = sum(ranks.map((rank, i) => weights[i] * rank * rank));
  return { ranks, weights, total, z: variance === 0 ? 0 : total / Math.sqrt(variance) };
}

/** P(|Σ ±rankᵢ| ≥ |total|) over all signs. Doubled ranks are whole even with ties. O(n³). */
function signedRankTail({ ranks, weights, total }: ReturnType<typeof signedRanks>): number {
  const steps = repeated(ranks, weights).map((rank) => 2 * rank);
  const top = sum(steps);
  const mass = new Float64Array(top + 1).with(0, 1);
  for (const step of steps) {
    for (let s = top; s >= 0; s--) mass[s] = (mass[s] + (s >= step ? mass[s - step] : 0)) / 2;
  }
  return sum(mass.filter((_, s) => Math.abs(s - top / 2) >= Math.abs(total)));
}

const meanDirectionOf = (sample: Sample) => meanResultant(sample).direction;
const medianDirectionOf = (sample: Sample) => medianOf(sample).median;

const METHODS = {
  pewsey: {
    test: "Pewsey symmetry",
    centre: "mean",
    centreOf: meanDirectionOf,
    z: (sample: Sample) => standardisedSkew(sample, pewseyVariance),
  },
  batschelet: {
    test: "Batschelet symmetry",
    centre: "mean",
    centreOf: meanDirectionOf,
    z: (sample: Sample) => standardisedSkew(sample, vonMisesVariance),
  },
  wilcoxon: {
    test: "Wilcoxon symmetry",
    centre: "median",
    centreOf: medianDirectionOf,
    z: (sample: Sample) => signedRanks(sample, medianDirectionOf(sample) ?? 0).z,
  },
};

function testAboutKnownCentre(
  sample: Sample,
  options: SymmetryOptions,
  warnings: string[],
): HypothesisTest {
  if (options.method !== "wilcoxon") {
    rejectArgument("method", '"wilcoxon" when median is given', options.method ?? "pewsey");
  }
  if (options.pValueMethod === "bootstrap") {
    rejectArgument("pValueMethod", "left out when median is given", options.pValueMethod);
  }
  const signed = signedRanks(sample, readDirection("median", options.median, sample.frame));
  const small = sum(signed.weights) < NORMAL_FROM && hasCounts(sample) && !options.pValueMethod;
  return testResult(sample, {
    test: METHODS.wilcoxon.test,
    nullHypothesis: `The distribution is symmetric about ${options.median}.`,
    statistic: signed.z,
    ...(small ? exact(signedRankTail(signed)) : byNormal(signed.z)),
    warnings,
  });
}

/** Resamples of the data with each angle reflected about `centre` at the toss of a coin. */
function reflectedBootstrap(sample: Sample, centre: number, z: (sample: Sample) => number) {
  const radians = repeated(sample.radians, sample.weights);
  const weights = new Float64Array(2 * radians.length).fill(1);
  const mirrored = weights.map((_, i) =>
    i % 2 === 0 ? radians[i / 2] : wrap(2 * centre - radians[(i - 1) / 2]),
  );
  return bootstrapOf({ ...sample, radians: mirrored, weights }, (drawn) => Math.abs(z(drawn)));
}

/**
 * Tests reflective symmetry. The statistic is a z score and the p-value is two-sided.
 *
 * - `pewsey`: b̄₂, the mean of sin 2(θ - θ̄), over its distribution-free standard error
 *   (Pewsey, 2002).
 * - `batschelet`: b̄₂ over its standard error under the fitted von Mises law; Jin (2020), eq. 5.15.
 * - `wilcoxon`: the signed ranks of the offsets from the median. About a given `median` the p-value
 *   is exact under 50 observations. About the sample's own, the normal one is far too large.
 *   Coarsely rounded angles are first spread at random over their classes.
 *
 * Under 50 observations (2,000 for ranks) the default p-value is a bootstrap from the sample joined
 * with its mirror image. O(n), or O(n log n) for ranks.
 *
 * @example
 * symmetryTest(groupedAngles(counts, { unit: "degrees" })).pValue;
 */
export function symmetryTest(data: GroupedInput, options: SymmetryOptions = {}): HypothesisTest {
  checkOptions(options, [...SAMPLE_OPTIONS, ...P_VALUE_OPTIONS, "method", "median"]);
  const { test, centre, centreOf, z } = choose("method", options.method ?? "pewsey", METHODS);
  const given = readEqualClasses(data, options);
  const byRank = centre === "median";
  const { sample, warnings } = byRank
    ? spreadForRanks(given, randomStream(options.seed ?? 1).split("classes"))
    : { sample: given, warnings: [] };
  if (options.median !== undefined) return testAboutKnownCentre(sample, options, warnings);
  requireSize(sample, 3, "A test of symmetry");
  requireSpread(meanResultant(sample).variance, "A test of symmetry");
  const axis =
    centreOf(sample) ?? rejectSample(test, `a ${centre} direction, but the angles cancel out`);
  const statistic = z(sample);
  const small = sample.n < (byRank ? RANKS_RESAMPLED_UNDER : NORMAL_FROM);
  const cost = sample.n * (byRank ? RANK_COST : 1);
  const bootstrap = () => ({ ...reflectedBootstrap(sample, axis, z), cost });
  const significance = resamples(options, "bootstrap", small && hasCounts(sample))
    ? monteCarlo("bootstrap", Math.abs(statistic), bootstrap(), options)
    : byNormal(statistic);
  warnings.push(...smallSampleWarnings(significance, sample.n, NORMAL_FROM));
  if (byRank && significance.method === "asymptotic") {
    warnings.push(
      'The median is estimated, which makes this p-value too large. Pass { pValueMethod: "bootstrap" }.',
    );
  }
  return testResult(sample, {
    test,
    nullHypothesis: `The distribution is symmetric about its ${centre} direction.`,
    statistic,
    ...significance,
    warnings,
  });
}

/**
 * The large-sample mean and variance of b̄₂ in samples of `n` from any law with a mean direction,
 * from its central moments αₖ and βₖ: Pewsey (2002), as in Jin (2020), eqs. 5.10 and 5.11. The last
 * term of the mean is 2α₂β₂/ρ², as the delta method and simulation give; eq. 5.10 prints ρ⁴.
 *
 * @example
 * secondSineMomentLaw(vonMises({ mu: 0, kappa: 1 }), { n: 50 }); // mean 0
 */
export function secondSineMomentLaw(
  distribution: CircularDistribution,
  options: { readonly n: number },
): { mean: number; variance: number } {
  checkOptions(options, ["n"]);
  const n = checkNumber("n", options.n, { above: 0 });
  const { meanDirection: mu, resultantLength: rho } = distribution;
  if (typeof mu !== "number") {
    return rejectArgument("distribution", "a law with a mean direction", distribution);
  }
  const { cos, sin } = distribution.moments(4);
  const [, , a2, a3, a4] = cos.map((c, k) => c * Math.cos(k * mu) + sin[k] * Math.sin(k * mu));
  const [, , b2, b3] = sin.map((s, k) => s * Math.cos(k * mu) - cos[k] * Math.sin(k * mu));
  return {
    mean: b2 + (-b3 / rho + (b2 * (2 * a2 - 1)) / rho ** 2) / n,
    variance:
      ((1 - a4) / 2 - 2 * a2 - b2 * b2 + ((2 * a2) / rho) * (a3 + (a2 * (1 - a2)) / rho)) / n,
  };
}
