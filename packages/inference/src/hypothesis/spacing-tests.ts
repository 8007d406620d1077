import { findRoot, randomStream, type Sample, type Seed, TWO_PI } from "@gyrestat/core";
import { checkCount, checkNumber, checkOptions, requireSize } from "@gyrestat/core/internal";
import { largestGap } from "../descriptive/range.ts";
import {
  classWidthField,
  GROUPED_OPTIONS,
  type GroupedOptions,
  resolutionOf,
} from "../input/classes.ts";
import { arcIn, readDirection, SAME_ANGLE } from "../input/directions.ts";
import { type GroupedInput, readEqualClasses } from "../input/grouped.ts";
import { spreadingWarning, spreadOverClasses } from "../input/spreading.ts";
import { repeated } from "../input/weights.ts";
import {
  emptiestHalfTail,
  fairCoinCdf,
  largestGapTail,
  RAO_EXACT_UP_TO,
  raoSpacingTail,
} from "../laws/spacing-laws.ts";
import {
  asymptotic,
  exact,
  type GroupedTest,
  type Significance,
  testResult,
  UNIFORM,
} from "./report.ts";

export interface SpacingOptions extends GroupedOptions {
  /** For spreading rounded angles over their classes. Default 1. */
  readonly seed?: Seed;
}

/**
 * Runs a test on the sorted observations. Rounded angles are first spread evenly at random over
 * their classes: a uniform sample is then exactly uniform again, so the exact law holds at any
 * resolution. Simulating the rounded statistic instead has no power once every class is occupied.
 */
function spacingTest(
  test: string,
  data: GroupedInput,
  options: SpacingOptions,
  compute: (sorted: Float64Array, sample: Sample) => Significance & { statistic: number },
): GroupedTest {
  const sample = readEqualClasses(data, options);
  requireSize(sample, 2, `The ${test} test`);
  const { classes, warnings } = resolutionOf(sample, options);
  const random = randomStream(options.seed ?? 1);
  const sorted = (
    classes ? spreadOverClasses(sample, classes, random) : repeated(sample.radians, sample.weights)
  ).toSorted();
  if (classes) warnings.push(`${spreadingWarning(sample, classes)} watsonTest needs no such step.`);
  return testResult(sample, {
    test,
    nullHypothesis: UNIFORM,
    ...compute(sorted, sample),
    ...classWidthField(classes, sample.frame),
    warnings,
  });
}

/**
 * Rao's spacing test of uniformity: U = ½ Σ |gapᵢ - cycle/n|, in the sample's unit. It sees any
 * number of clusters. The p-value is exact up to 300 observations, and a saddlepoint formula within
 * about 1e-4 of it beyond. Rounded angles are spread over their classes first. O(n log n).
 *
 * @example
 * raoSpacingTest(angles([20, 135, 145, 165, 170, 200], { unit: "degrees" })).statistic; // 175
 */
export function raoSpacingTest(data: GroupedInput, options: SpacingOptions = {}): GroupedTest {
  checkOptions(options, [...GROUPED_OPTIONS, "seed"]);
  return spacingTest("Rao spacing", data, options, (sorted, { n, frame }) => {
    let excess = 0;
    for (let i = 0, previous = sorted[n - 1] - TWO_PI; i < n; previous = sorted[i++]) {
      excess += Math.max(0, sorted[i] - previous - TWO_PI / n);
    }
    const pValue = raoSpacingTail(n, excess / TWO_PI);
    return {
      statistic: arcIn(excess, frame),
      ...(n <= RAO_EXACT_UP_TO ? exact(pValue) : asymptotic(pValue)),
    };
  });
}

/** Far finer than any table prints, in turns. */
const CRITICAL_TOLERANCE = 1e-10;

/**
 * The value, in radians, that Rao's U exceeds with probability `alpha` (default 0.05) in `n` uniform
 * angles.
 *
 * @example
 * (raoSpacingCriticalValue(20, { alpha: 0.05 }) * 180) / Math.PI; // 161.79
 */
export function raoSpacingCriticalValue(
  n: number,
  options: { readonly alpha?: number } = {},
): number {
  checkOptions(options, ["alpha"]);
  checkCount("n", n, 2);
  const alpha = checkNumber("alpha", options.alpha ?? 0.05, { min: 1e-12, max: 0.999 });
  const range = { lower: 0, upper: 1, tolerance: CRITICAL_TOLERANCE };
  return TWO_PI * findRoot((u) => raoSpacingTail(n, u) - alpha, range).x;
}

/**
 * The range test of uniformity. The statistic is the shortest arc that holds every angle, in the
 * sample's unit, and its exact p-value is small when that arc is short. O(n log n).
 *
 * @example
 * rangeTest(angles([350, 5, 20, 40], { unit: "degrees" })).pValue; // 4 (50/360)³
 */
export function rangeTest(data: GroupedInput, options: SpacingOptions = {}): GroupedTest {
  checkOptions(options, [...GROUPED_OPTIONS, "seed"]);
  return spacingTest("Range", data, options, (sorted, { n, frame }) => {
    const { gap } = largestGap(sorted);
    return { statistic: arcIn(TWO_PI - gap, frame), ...exact(largestGapTail(n, gap / TWO_PI)) };
  });
}

function fewestInHalfCircle(sorted: Float64Array): number {
  const n = sorted.length;
  let most = 0;
  for (let i = 0, end = 0; i < n; i++) {
    while (end < i + n && sorted[end % n] + (end < n ? 0 : TWO_PI) < sorted[i] + Math.PI) end++;
    most = Math.max(most, end - i);
  }
  return n - most;
}

/**
 * The Hodges-Ajne test of uniformity. The statistic is the fewest angles in any half circle. With a
 * `direction` chosen beforehand it is Batschelet's form: the number in the half that faces away from
 * it. Both p-values are exact, and conservative since a count is discrete. O(n log n).
 *
 * @example
 * hodgesAjneTest(headings).pValue;
 */
export function hodgesAjneTest(
  data: GroupedInput,
  options: SpacingOptions & { readonly direction?: number } = {},
): GroupedTest {
  checkOptions(options, [...GROUPED_OPTIONS, "seed", "direction"]);
  return spacingTest("Hodges-Ajne", data, options, (sorted, { n, frame }) => {
    if (options.direction === undefined) {
      const statistic = fewestInHalfCircle(sorted);
      return { statistic, ...exact(emptiestHalfTail(n, statistic)) };
    }
    const direction = readDirection("direction", options.direction, frame);
    const statistic = sorted.filter((theta) => Math.cos(theta - direction) < SAME_ANGLE).length;
    return { statistic, ...exact(fairCoinCdf(statistic, n)) };
  });
}
