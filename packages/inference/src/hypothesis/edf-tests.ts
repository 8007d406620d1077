import { type DistinctAngles, TWO_PI } from "@gyrestat/core";
import { checkOptions, rejectArgument, requireSize } from "@gyrestat/core/internal";
import type { CircularDistribution } from "@gyrestat/distributions";
import {
  classCounts,
  classProbabilities,
  classWidthField,
  coarseClasses,
  GROUPED_OPTIONS,
  type GroupedOptions,
  resolutionOf,
} from "../input/classes.ts";
import { rejectSample } from "../input/directions.ts";
import { type GroupedInput, readAnyClasses } from "../input/grouped.ts";
import { kuiperTail, watsonTail } from "../laws/edf-laws.ts";
import { classCountsOf, sortedUniformsOf } from "../resampling/experiments.ts";
import { monteCarlo } from "../resampling/replicate.ts";
import { type EdfStatistics, edfStatistics, groupedEdfStatistics } from "./edf-statistics.ts";
import {
  asymptotic,
  type GroupedTest,
  groupingWarnings,
  P_VALUE_OPTIONS,
  type PValueOptions,
  simulates,
  smallSampleWarnings,
  testResult,
  UNIFORM,
} from "./report.ts";

export interface UniformityOptions
  extends GroupedOptions, PValueOptions<"asymptotic" | "simulation"> {}

export interface EdfTestOptions extends UniformityOptions {
  /** The law to test against, in radians; by default uniform. It must not be fitted to the data. */
  readonly distribution?: CircularDistribution;
}

export interface EdfTest extends GroupedTest {
  /** V or U², before Stephens's modification for the sample size. */
  readonly unmodified: number;
}

/** Stephens's modified statistics follow their limit laws from this size. */
const ASYMPTOTIC_FROM = 8;

const TESTS = {
  kuiper: {
    test: "Kuiper",
    modify: (v: number, n: number) => v * (Math.sqrt(n) + 0.155 + 0.24 / Math.sqrt(n)),
    tail: kuiperTail,
  },
  watson: {
    test: "Watson",
    modify: (u: number, n: number) => (u - 0.1 / n + 0.1 / (n * n)) * (1 + 0.8 / n),
    tail: watsonTail,
  },
};

/** The distances of sorted angles from a law; by default the uniform one. */
export function distancesFrom(
  { radians, weights }: Pick<DistinctAngles, "radians"> & { readonly weights?: Float64Array },
  law?: CircularDistribution,
): EdfStatistics {
  return edfStatistics(
    radians.map((theta) => (law ? law.cdf(theta) : theta / TWO_PI)),
    weights,
  );
}

/** Checks the `distribution` option, and puts it into words. */
export function readNullLaw(options: EdfTestOptions): {
  law?: CircularDistribution;
  nullHypothesis: string;
} {
  const law = options.distribution;
  if (law !== undefined && typeof law?.cdf !== "function") {
    rejectArgument("distribution", "a circular distribution, such as vonMises({ mu, kappa })", law);
  }
  return {
    law,
    nullHypothesis: law ? `The distribution is the given ${law.family} law.` : UNIFORM,
  };
}

function edfTest(name: keyof typeof TESTS, data: GroupedInput, options: EdfTestOptions): EdfTest {
  checkOptions(options, [...GROUPED_OPTIONS, ...P_VALUE_OPTIONS, "distribution"]);
  const { test, modify, tail } = TESTS[name];
  const { law, nullHypothesis } = readNullLaw(options);
  const sample = readAnyClasses(data, options);
  const { n } = sample;
  requireSize(sample, 2, `The ${test} test`);
  const resolution = resolutionOf(sample, options);
  const coarse = coarseClasses(resolution, n, law);
  const preferred = coarse !== undefined || n < ASYMPTOTIC_FROM;
  const simulated = simulates(sample, options, "simulation", preferred);
  if (coarse?.limits && !simulated) {
    rejectSample(
      `With unequal classes, the ${test} test`,
      "whole counts and a p-value by simulation. chiSquareTest does not",
    );
  }
  const classes = simulated ? coarse : undefined;

  const prepare = () => {
    if (!classes) {
      const unmodified = distancesFrom(resolution.distinct, law)[name];
      const experiment = () => sortedUniformsOf(n, 1, (sorted) => edfStatistics(sorted)[name]);
      return { unmodified, experiment };
    }
    const probabilities = classProbabilities(classes, law);
    const distance = (counts: Float64Array) => groupedEdfStatistics(counts, probabilities)[name];
    const unmodified = distance(classCounts(resolution.distinct, classes));
    return { unmodified, experiment: () => classCountsOf(n, probabilities, distance) };
  };
  const { unmodified, experiment } = prepare();
  const statistic = modify(unmodified, n);
  const significance = simulated
    ? monteCarlo("simulation", unmodified, experiment(), options)
    : asymptotic(tail(statistic));
  return testResult(sample, {
    test,
    nullHypothesis,
    statistic,
    ...significance,
    unmodified,
    ...classWidthField(classes, sample.frame),
    warnings: [
      ...resolution.warnings,
      ...(coarse && !simulated ? groupingWarnings(coarse.count) : []),
      ...smallSampleWarnings(significance, n, ASYMPTOTIC_FROM),
    ],
  });
}

/**
 * Kuiper's test of uniformity, or of any fully specified `distribution`. The statistic is
 * V (√n + 0.155 + 0.24/√n), after Stephens (1970). For angles in classes, V is taken at the class
 * boundaries and its law is simulated; so is it under 8 observations. O(n log n).
 *
 * @example
 * kuiperTest(headings, { distribution: vonMises({ mu: 0, kappa: 2 }) }).pValue;
 */
export function kuiperTest(data: GroupedInput, options: EdfTestOptions = {}): EdfTest {
  return edfTest("kuiper", data, options);
}

/**
 * Watson's test of uniformity, or of any fully specified `distribution`. The statistic is
 * (U² - 0.1/n + 0.1/n²)(1 + 0.8/n), after Stephens (1970). Classes and small samples are treated as
 * in {@link kuiperTest}. For a fitted von Mises law use {@link vonMisesFitTest}. O(n log n).
 *
 * @example
 * watsonTest(angles(wind, { unit: "degrees" })).classWidth; // 10, if it was recorded so
 */
export function watsonTest(data: GroupedInput, options: EdfTestOptions = {}): EdfTest {
  return edfTest("watson", data, options);
}
