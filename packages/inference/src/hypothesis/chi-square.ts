import { extent } from "@gyrestat/core";
import { checkOptions, formatNumber } from "@gyrestat/core/internal";
import {
  classCounts,
  classProbabilities,
  classWidthField,
  GROUPED_OPTIONS,
  MOST_SIMULATED_CLASSES,
  resolutionOf,
} from "../input/classes.ts";
import { rejectSample } from "../input/directions.ts";
import { type GroupedInput, readAnyClasses } from "../input/grouped.ts";
import { classCountsOf } from "../resampling/experiments.ts";
import { monteCarlo } from "../resampling/replicate.ts";
import { type EdfTestOptions, readNullLaw } from "./edf-tests.ts";
import { byChiSquare, type GroupedTest, P_VALUE_OPTIONS, simulates, testResult } from "./report.ts";

/** The χ² law needs about this many observations to be expected in every class. */
const LEAST_EXPECTED = 5;

/**
 * Pearson's test that counts in classes are uniform, or follow a fully specified `distribution`. It
 * takes `groupedAngles` of any widths, or the midpoints of equal classes. It ignores their order, so
 * {@link watsonTest} has more power against smooth departures. The p-value is χ², or simulated if
 * some class expects under 5. O(n log n).
 *
 * @example
 * chiSquareTest(groupedAngles(casesByMonth, { period: 365, breaks: firstDayOfEachMonth }));
 */
export function chiSquareTest(data: GroupedInput, options: EdfTestOptions = {}): GroupedTest {
  checkOptions(options, [...GROUPED_OPTIONS, ...P_VALUE_OPTIONS, "distribution"]);
  const { law, nullHypothesis } = readNullLaw(options);
  const sample = readAnyClasses(data, options);
  const { distinct, classes, warnings } = resolutionOf(sample, options);
  if (!classes || classes.count > MOST_SIMULATED_CLASSES) {
    rejectSample(
      "The χ² test",
      "the midpoints of equal classes. Pass classWidth or groupedAngles, or use watsonTest",
    );
  }
  // A class that the law rules out still expects a trace, so that the statistic stays finite.
  const probabilities = classProbabilities(classes, law).map((p) => Math.max(p, Number.EPSILON));
  const expected = probabilities.map((p) => sample.n * p);
  const statisticOf = (counts: Float64Array) =>
    counts.reduce((total, count, j) => total + (count - expected[j]) ** 2 / expected[j], 0);
  const statistic = statisticOf(classCounts(distinct, classes));
  const [least] = extent(expected);
  const simulated = simulates(sample, options, "simulation", least < LEAST_EXPECTED);
  if (!simulated && least < LEAST_EXPECTED) {
    warnings.push(`The p-value is rough: one class expects only ${formatNumber(least, 2)}.`);
  }
  const experiment = classCountsOf(sample.n, probabilities, statisticOf);
  return testResult(sample, {
    test: "Pearson χ²",
    nullHypothesis,
    statistic,
    ...(simulated
      ? monteCarlo("simulation", statistic, experiment, options)
      : byChiSquare(statistic, classes.count - 1)),
    ...classWidthField(classes, sample.frame),
    warnings,
  });
}
