import {
  type AngleInput,
  fromRadians,
  type HypothesisTest,
  type SampleOptions,
} from "@gyrestat/core";
import {
  checkChoice,
  checkOptions,
  meanResultant,
  readSample,
  rejectArgument,
  requireSize,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { requireSpread } from "../input/directions.ts";
import { withoutWeights } from "../input/weights.ts";
import { chiSquareSeries, weightedChiSquareTail } from "../laws/weighted-chi-square.ts";
import { permutationOf, rowNumbers } from "../resampling/experiments.ts";
import { monteCarlo } from "../resampling/replicate.ts";
import {
  asymptotic,
  P_VALUE_OPTIONS,
  type PValueOptions,
  resamples,
  smallSampleWarnings,
  testResult,
} from "./report.ts";
import { whitenAngles } from "./scores.ts";

export interface ChangePointOptions
  extends SampleOptions, PValueOptions<"asymptotic" | "permutation"> {
  /** Default: `likelihood` up to 2,000 observations, and `score` beyond. */
  readonly method?: "likelihood" | "score";
}

export interface ChangePointTest extends HypothesisTest {
  /** How many observations come before the likeliest change. Dropped rows are not counted. */
  readonly before: number;
  readonly meanBefore: number | null;
  readonly meanAfter: number | null;
}

const LIKELIHOOD_UP_TO = 2000;
const ASYMPTOTIC_FROM = 100;

/** What a cut after k rows gains, from the sums of two columns up to it. */
type Gain = (x: number, y: number, k: number) => number;

/** The largest and the mean gain over all cuts of the rows in a given order. O(n). */
function scan([xs, ys]: readonly Float64Array[], gain: Gain, order: Int32Array) {
  let [largest, before, total] = [-Infinity, 0, 0];
  for (let k = 1, x = 0, y = 0; k < order.length; k++) {
    x += xs[order[k - 1]];
    if (ys) y += ys[order[k - 1]];
    const value = gain(x, y, k);
    total += value;
    if (value > largest) [largest, before] = [value, k];
  }
  return { largest, before, mean: total / (order.length - 1) };
}

/**
 * Tests for one change along a series of otherwise independent angles, and locates it.
 *
 * - `likelihood`: the largest R₁ + R₂ - R over all cuts, which is the von Mises likelihood ratio for
 *   a change of mean direction at known κ. The p-value is by permutation.
 * - `score`: Hotelling's statistic between the unit vectors before and after, averaged over all
 *   cuts. It also sees a change of concentration, and tends to Σ χ²₂ / (j(j + 1)) for any law.
 *
 * O(n) a permutation. Serial correlation, as in hourly winds, looks like a change to both.
 *
 * @example
 * const { pValue, before } = changePointTest(dailyHeadings);
 */
export function changePointTest(
  data: AngleInput,
  options: ChangePointOptions = {},
): ChangePointTest {
  checkOptions(options, [...SAMPLE_OPTIONS, ...P_VALUE_OPTIONS, "method"]);
  const sample = withoutWeights(readSample(data, options));
  const { n, radians, frame } = sample;
  requireSize(sample, 4, "A change-point test");
  const { direction, length, variance } = meanResultant(sample);
  requireSpread(variance, "A change-point test");
  const usual =
    n > LIKELIHOOD_UP_TO || options.pValueMethod === "asymptotic" ? "score" : "likelihood";
  const byScore =
    checkChoice("method", options.method ?? usual, ["likelihood", "score"]) === "score";
  const permuted = resamples(options, "permutation", !byScore || n < ASYMPTOTIC_FROM);
  if (!permuted && !byScore) {
    rejectArgument("pValueMethod", '"permutation" for the likelihood method', options.pValueMethod);
  }

  const r = n * length;
  const columns = byScore
    ? whitenAngles(sample, radians)
    : [Math.cos, Math.sin].map((f) => radians.map((theta) => f(theta - (direction ?? 0))));
  const gain: Gain = byScore
    ? (x, y, k) => ((x * x + y * y) * (n - 1)) / (k * (n - k))
    : (x, y) => Math.sqrt(x * x + y * y) + Math.sqrt((r - x) ** 2 + y * y) - r;
  const summary = byScore ? "mean" : "largest";
  const order = rowNumbers(n);
  const { [summary]: statistic, before } = scan(columns, gain, order);
  const reordered = permutationOf(order, (moved) => scan(columns, gain, moved)[summary]);
  const limit = chiSquareSeries((j) => 1 / (j * (j + 1)), 1, columns.length);
  const significance = permuted
    ? monteCarlo("permutation", statistic, reordered, options)
    : asymptotic(weightedChiSquareTail(statistic, limit));
  const meanOf = (part: Float64Array) => {
    const mean = meanResultant({ ...sample, radians: part, n: part.length }).direction;
    return mean === null ? null : fromRadians(mean, frame);
  };
  return testResult(sample, {
    test: `Change point (${byScore ? "score" : "likelihood"})`,
    nullHypothesis: "The distribution is the same all along the series.",
    statistic,
    ...significance,
    before,
    meanBefore: meanOf(radians.subarray(0, before)),
    meanAfter: meanOf(radians.subarray(before)),
    warnings: smallSampleWarnings(significance, n, ASYMPTOTIC_FROM),
  });
}
