import {
  type ConfidenceInterval,
  GyrestatError,
  type MissingOptions,
  normalQuantile,
  type NumericInput,
} from "@gyrestat/core";
import {
  checkChoice,
  checkNumber,
  checkOptions,
  choose,
  readColumns,
  requireSize,
} from "@gyrestat/core/internal";
import type { CorrelationTest } from "../correlation/association.ts";
import {
  type Alternative,
  type AlternativeOptions,
  readAlternative,
  sidedPValue,
} from "../hypothesis/alternative.ts";
import { P_VALUE_OPTIONS, type PValueOptions, testResult } from "../hypothesis/report.ts";
import { permutationOf, rowNumbers } from "../resampling/experiments.ts";
import { replicate } from "../resampling/replicate.ts";
import { byResamples } from "../resampling/resampled-test.ts";
import { kendall } from "./kendall.ts";
import { pearson } from "./pearson.ts";
import { spearman } from "./spearman.ts";

const COEFFICIENTS = { pearson, kendall, spearman };

export interface LinearCorrelationOptions extends MissingOptions {
  /** Default `pearson`. Kendall's is τ-b, and Spearman's ρ takes mid-ranks. */
  readonly method?: "pearson" | "kendall" | "spearman";
}

export interface LinearCorrelationTestOptions
  extends
    LinearCorrelationOptions,
    AlternativeOptions,
    PValueOptions<"exact" | "asymptotic" | "permutation"> {
  /** Of the interval for Pearson's coefficient. Default 0.95. */
  readonly level?: number;
}

export interface LinearCorrelationTest extends CorrelationTest {
  /** `greater` is a positive correlation. */
  readonly alternative: Alternative;
  /** The correlation under each permutation, if the p-value rests on any. */
  readonly resampled?: Float64Array;
  /** For Pearson's coefficient from four pairs on, by Fisher's z, which supposes normal data. */
  readonly interval?: ConfidenceInterval & { readonly level: number };
}

function prepare(x: NumericInput, y: NumericInput, options: LinearCorrelationOptions) {
  const make = choose("method", options.method ?? "pearson", COEFFICIENTS);
  const { columns, ...facts } = readColumns({ x, y }, options);
  for (const [name, values] of Object.entries(columns)) {
    if (values.some((value) => value !== values[0])) continue;
    throw new GyrestatError(
      "degenerate-sample",
      `${name} is ${values[0]} in every complete row, so it has no correlation with anything.`,
    );
  }
  const coefficient = make(columns.x, columns.y);
  return { facts, coefficient, value: coefficient.at(rowNumbers(facts.n)) };
}

/**
 * The correlation of two real variables: Pearson's in O(n), or Kendall's τ or Spearman's ρ in
 * O(n log n). García-Portugués (2023), eqs. 6.32 and 6.33.
 *
 * @example
 * correlation([1, 2, 3, 4], [1, 3, 2, 4], { method: "kendall" }); // 2/3
 */
export function correlation(
  x: NumericInput,
  y: NumericInput,
  options: LinearCorrelationOptions = {},
): number {
  checkOptions(options, ["method", "missing"]);
  return prepare(x, y, options).value;
}

function fisherInterval(value: number, n: number, level: number, alternative: Alternative) {
  const reach =
    normalQuantile(alternative === "two-sided" ? (1 + level) / 2 : level) / Math.sqrt(n - 3);
  return {
    lower: alternative === "less" ? -1 : Math.tanh(Math.atanh(value) - reach),
    upper: alternative === "greater" ? 1 : Math.tanh(Math.atanh(value) + reach),
    level,
  };
}

/**
 * Tests independence against a linear (Pearson) or a monotone (Kendall, Spearman) relation.
 * García-Portugués (2023), section 6.3.1.
 *
 * Without ties the p-value is exact for Kendall under 50 pairs and for Spearman up to 12. With ties
 * it is by permutation under 50 pairs. The `asymptotic` laws are Student's t for Pearson and for
 * Spearman with ties, an Edgeworth series for Spearman without, and a normal with the tie-corrected
 * variance for Kendall. `statistic` is that t or z, whichever route is taken.
 *
 * @example
 * correlationTest(height, weight, { method: "kendall", alternative: "greater" }).pValue;
 */
export function correlationTest(
  x: NumericInput,
  y: NumericInput,
  options: LinearCorrelationTestOptions = {},
): LinearCorrelationTest {
  checkOptions(options, ["method", "missing", "alternative", "level", ...P_VALUE_OPTIONS]);
  const alternative = readAlternative(options);
  const level = checkNumber("level", options.level ?? 0.95, { above: 0, below: 1 });
  const { facts, coefficient, value } = prepare(x, y, options);
  requireSize(facts, 3, "A test of correlation");
  const { name, at, exact, preferred } = coefficient;
  const { statistic, degreesOfFreedom, ...tails } = coefficient.asymptotic(value);

  const routes = {
    asymptotic: () => ({
      pValue: sidedPValue(tails, alternative),
      ...(degreesOfFreedom && { degreesOfFreedom }),
    }),
    exact() {
      if (exact) return { pValue: sidedPValue(exact(value), alternative) };
      throw new GyrestatError(
        "invalid-argument",
        'An exact p-value needs data without ties, and at most 150 pairs for Kendall or 16 for Spearman. Use pValueMethod "permutation".',
      );
    },
    permutation() {
      const draws = replicate(permutationOf(rowNumbers(facts.n), at), options);
      return byResamples("permutation", value, draws, options, alternative);
    },
  };
  const method = checkChoice("pValueMethod", options.pValueMethod ?? preferred, [
    "exact",
    "asymptotic",
    "permutation",
  ]);
  const hasInterval = name === "Pearson" && facts.n > 3;
  return testResult(facts, {
    test: `${name} correlation`,
    nullHypothesis: "The two variables are independent.",
    alternative,
    correlation: value,
    ...(hasInterval && { interval: fisherInterval(value, facts.n, level, alternative) }),
    statistic,
    ...routes[method](),
    method,
  });
}
