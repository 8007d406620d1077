import type { MatrixInput } from "@gyrestat/core";
import { checkOptions, rejectArgument, requireSize } from "@gyrestat/core/internal";
import { type AlternativeOptions, readAlternative } from "../hypothesis/alternative.ts";
import { testResult } from "../hypothesis/report.ts";
import {
  LINEAR_TEST_OPTIONS,
  type LinearTestOptions,
  type SidedTest,
  takeRoute,
} from "../hypothesis/routes.ts";
import {
  checkStatistic,
  pairingsOf,
  rearrangementRoutes,
  STATISTIC_SIDES,
} from "../resampling/rearrangements.ts";
import { INDEPENDENT, readPairedPoints } from "./paired-points.ts";

export interface IndependenceTestOptions
  extends LinearTestOptions<"exact" | "permutation">, AlternativeOptions {
  /** Any function of the columns of x and those of y. It may change the arrays, but must not keep them. */
  readonly statistic: (x: readonly Float64Array[], y: readonly Float64Array[]) => number;
}

/**
 * Tests the independence of two variables or vectors with any statistic, by permuting the rows of y.
 * Up to 7 rows, with no `replicates` asked for, all orders are listed and the p-value is exact.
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
): SidedTest {
  if (typeof options?.statistic !== "function") {
    rejectArgument("statistic", "a function of the columns of x and of y", options?.statistic);
  }
  checkOptions(options, [...LINEAR_TEST_OPTIONS, "alternative", "statistic"]);
  const alternative = readAlternative(options);
  const sample = readPairedPoints(x, y, options);
  requireSize(sample, 3, "A test of independence");
  const [left, right] = [sample.x, sample.y].map((columns) => columns.map((one) => one.slice()));
  const paired = (order: Int32Array) => {
    left.forEach((column, k) => column.set(sample.x[k]));
    right.forEach((column, k) => order.forEach((row, i) => (column[i] = sample.y[k][row])));
    return checkStatistic(options.statistic(left, right));
  };
  const pairings = pairingsOf(sample.n, paired);
  const { routes, preferred } = rearrangementRoutes(pairings, options, alternative);
  return testResult(sample, {
    test: "Permutation test of independence",
    nullHypothesis: INDEPENDENT,
    alternative,
    alternativeHypothesis: STATISTIC_SIDES[alternative],
    statistic: pairings.observed,
    ...takeRoute(options, preferred, routes),
  });
}
