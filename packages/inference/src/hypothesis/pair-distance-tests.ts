import { circleGrid, TWO_PI } from "@gyrestat/core";
import { checkOptions, requireSize } from "@gyrestat/core/internal";
import {
  classProbabilities,
  classWidthField,
  coarseClasses,
  GROUPED_OPTIONS,
  resolutionOf,
} from "../input/classes.ts";
import { type GroupedInput, readEqualClasses } from "../input/grouped.ts";
import { chiSquareSeries, weightedChiSquareTail } from "../laws/weighted-chi-square.ts";
import { classCountsOf, sortedUniformsOf } from "../resampling/experiments.ts";
import { monteCarlo } from "../resampling/replicate.ts";
import type { UniformityOptions } from "./edf-tests.ts";
import {
  asymptotic,
  type GroupedTest,
  groupingWarnings,
  P_VALUE_OPTIONS,
  simulates,
  smallSampleWarnings,
  testResult,
  UNIFORM,
} from "./report.ts";

/** A test by scale × (1/n) Σᵢ Σⱼ [π/2 - dᵢⱼ - evenWeight (sin dᵢⱼ - 2/π)], for the arc distances dᵢⱼ. */
interface Kernel {
  readonly test: string;
  /** The weight of the even harmonics. */
  readonly evenWeight: number;
  readonly scale: number;
}

/** This weight gives one peak and two about equal power. */
const HERMANS_RASSON: Kernel = { test: "Hermans-Rasson", evenWeight: 2.895, scale: 1 };
const AJNE: Kernel = { test: "Ajne", evenWeight: 0, scale: 1 / TWO_PI };
const ASYMPTOTIC_FROM = 50;

/** The term of a pair at distance 0. */
const termAtZero = (evenWeight: number) => Math.PI / 2 + (2 * evenWeight) / Math.PI;

/**
 * Prepares the statistic of ascending angles for any weights. Each pair lies within the half circle
 * ahead of one of its members, and running sums over that half give all its arcs and sines. O(n).
 */
function statisticOf(
  { evenWeight, scale }: Kernel,
  sorted: Float64Array,
  n: number,
): (weights?: Float64Array) => number {
  const count = sorted.length;
  const atZero = termAtZero(evenWeight);
  const cos = sorted.map(Math.cos);
  const sin = sorted.map(Math.sin);
  return (weights) => {
    // Sums over the rows after i, up to but not including `end`.
    let mass = 0;
    let arcs = 0;
    let cosines = 0;
    let sines = 0;
    let total = 0;
    const move = (j: number, sign: number) => {
      const row = j < count ? j : j - count;
      const weight = sign * (weights ? weights[row] : 1);
      mass += weight;
      arcs += weight * (sorted[row] + (j < count ? 0 : TWO_PI));
      cosines += weight * cos[row];
      sines += weight * sin[row];
    };
    for (let i = 0, end = 0; i < count; i++) {
      // Both members decide by the same comparison, so an opposed pair counts exactly once.
      const ahead = (j: number) =>
        j < count ? sorted[j] - sorted[i] <= Math.PI : sorted[i] - sorted[j - count] > Math.PI;
      while (end < i + count && ahead(end)) move(end++, 1);
      move(i, -1);
      const distances = arcs - mass * sorted[i] + evenWeight * (sines * cos[i] - cosines * sin[i]);
      total += (weights ? weights[i] : 1) * ((n * atZero) / 2 - distances);
    }
    return (2 * scale * total) / n;
  };
}

/** In Fourier form the statistic is Σ cₖ nR̄ₖ², and each 2nR̄ₖ² tends to χ²₂. */
function limitTail({ evenWeight, scale }: Kernel, statistic: number): number {
  const half = (k: number) => (2 / Math.PI) * (k % 2 ? 1 / (k * k) : evenWeight / (k * k - 1));
  const weight = (k: number) => half(evenWeight > 0 ? k : 2 * k - 1);
  const law = chiSquareSeries(weight, termAtZero(evenWeight) / 2, 2);
  return weightedChiSquareTail(statistic / scale, law);
}

function pairDistanceTest(
  kernel: Kernel,
  data: GroupedInput,
  options: UniformityOptions,
): GroupedTest {
  checkOptions(options, [...GROUPED_OPTIONS, ...P_VALUE_OPTIONS]);
  const sample = readEqualClasses(data, options);
  const { n } = sample;
  requireSize(sample, 2, `The ${kernel.test} test`);
  const resolution = resolutionOf(sample, options);
  const coarse = coarseClasses(resolution, n);
  const statistic = statisticOf(
    kernel,
    resolution.distinct.radians,
    n,
  )(resolution.distinct.weights);
  const preferred = coarse !== undefined || n < ASYMPTOTIC_FROM;
  const simulated = simulates(sample, options, "simulation", preferred);
  const experiment = () =>
    coarse
      ? classCountsOf(
          n,
          classProbabilities(coarse),
          statisticOf(kernel, circleGrid(coarse.count), n),
        )
      : sortedUniformsOf(n, TWO_PI, (sorted) => statisticOf(kernel, sorted, n)());
  const significance = simulated
    ? monteCarlo("simulation", statistic, experiment(), options)
    : asymptotic(limitTail(kernel, statistic));
  return testResult(sample, {
    test: kernel.test,
    nullHypothesis: UNIFORM,
    statistic,
    ...significance,
    ...classWidthField(simulated ? coarse : undefined, sample.frame),
    warnings: [
      ...resolution.warnings,
      ...(coarse && !simulated ? groupingWarnings(coarse.count) : []),
      ...smallSampleWarnings(significance, n, ASYMPTOTIC_FROM),
    ],
  });
}

/**
 * The Hermans-Rasson test of uniformity, which has good power against one peak or several:
 * T = (1/n) Σᵢ Σⱼ [π/2 - dᵢⱼ - 2.895 (sin dᵢⱼ - 2/π)], for the arc distances dᵢⱼ. The p-value is
 * simulated under 50 observations and for angles in classes, and asymptotic otherwise. O(n log n).
 *
 * @example
 * hermansRassonTest(orientations).pValue; // sees two opposed peaks, unlike rayleighTest
 */
export function hermansRassonTest(
  data: GroupedInput,
  options: UniformityOptions = {},
): GroupedTest {
  return pairDistanceTest(HERMANS_RASSON, data, options);
}

/**
 * Ajne's test of uniformity: A = n/4 - Σ dᵢⱼ / (nπ), over the arc distances of all pairs i < j. It is
 * the mean of (N - n/2)² / n over all half circles, where N counts the angles in one, so opposed
 * peaks hide from it. The p-value is found as in {@link hermansRassonTest}. O(n log n).
 *
 * @example
 * ajneTest(headings).pValue;
 */
export function ajneTest(data: GroupedInput, options: UniformityOptions = {}): GroupedTest {
  return pairDistanceTest(AJNE, data, options);
}
