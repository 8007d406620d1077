import type { MatrixInput, MissingOptions } from "@gyrestat/core";
import { checkOptions, rejectArgument, requireSize } from "@gyrestat/core/internal";
import {
  type Alternative,
  type AlternativeOptions,
  readAlternative,
} from "../hypothesis/alternative.ts";
import { testResult } from "../hypothesis/report.ts";
import { permutationOf, rowNumbers } from "../resampling/experiments.ts";
import { replicate } from "../resampling/replicate.ts";
import {
  byResamples,
  RESAMPLED_TEST_OPTIONS,
  type ResampledTest,
  type ResampledTestOptions,
} from "../resampling/resampled-test.ts";
import { readPairedPoints } from "./paired-points.ts";

export interface IndependenceTestOptions
  extends MissingOptions, AlternativeOptions, ResampledTestOptions {
  /** Any function of the columns of x and those of y. It may change the arrays, but must not keep them. */
  readonly statistic: (x: readonly Float64Array[], y: readonly Float64Array[]) => number;
}

export interface IndependenceTest extends ResampledTest {
  readonly alternative: Alternative;
}

/**
 * Tests the independence of two variables or vectors with any statistic, by permuting the rows of y.
 * The two-sided p-value is twice the smaller tail: for a statistic that is large under any
 * dependence, pass `alternative: "greater"`. García-Portugués (2023), section 6.3.3.
 *
 * @example
 * independenceTest(dose, response, {
 *   statistic: ([x], [y]) => correlation(x, y.map(Math.abs), { method: "spearman" }),
 * });
 */
export function independenceTest(
  x: MatrixInput,
  y: MatrixInput,
  options: IndependenceTestOptions,
): IndependenceTest {
  if (typeof options?.statistic !== "function") {
    rejectArgument("statistic", "a function of the columns of x and of y", options?.statistic);
  }
  checkOptions(options, ["statistic", "missing", "alternative", ...RESAMPLED_TEST_OPTIONS]);
  const alternative = readAlternative(options);
  const sample = readPairedPoints(x, y, options);
  requireSize(sample, 3, "A test of independence");
  const [left, right] = [sample.x, sample.y].map((columns) => columns.map((one) => one.slice()));
  const paired = (order: Int32Array) => {
    left.forEach((column, k) => column.set(sample.x[k]));
    right.forEach((column, k) => order.forEach((row, i) => (column[i] = sample.y[k][row])));
    const value = options.statistic(left, right);
    if (typeof value === "number" && !Number.isNaN(value)) return value;
    return rejectArgument("The statistic", "a number for every permutation", value);
  };
  const rows = rowNumbers(sample.n);
  const statistic = paired(rows);
  const resampled = replicate(permutationOf(rows, paired), options);
  return testResult(sample, {
    test: "Permutation test of independence",
    nullHypothesis: "The two variables are independent.",
    alternative,
    statistic,
    ...byResamples("permutation", statistic, resampled, options, alternative),
    warnings: resampled.every((value) => value === statistic)
      ? ["Every permutation has the same statistic, so the test can find nothing."]
      : [],
  });
}
