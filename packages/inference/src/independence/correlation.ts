import {
  type ConfidenceInterval,
  GyrestatError,
  type MissingOptions,
  normalQuantile,
  type NumericInput,
} from "@gyrestat/core";
import {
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
import { asymptotic, exact, smallSampleWarnings, testResult } from "../hypothesis/report.ts";
import {
  LINEAR_TEST_OPTIONS,
  type LinearTestOptions,
  type SidedTest,
  takeRoute,
} from "../hypothesis/routes.ts";
import { rowNumbers } from "../resampling/experiments.ts";
import { pairingsOf, rearrangementRoutes } from "../resampling/rearrangements.ts";
import { INFORMATIVE_FROM } from "./coefficient.ts";
import { kendall } from "./kendall.ts";
import { INDEPENDENT } from "./paired-points.ts";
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
    LinearTestOptions<"exact" | "asymptotic" | "permutation"> {
  /** Of the interval for Pearson's coefficient. Default 0.95. */
  readonly level?: number;
}

export interface LinearCorrelationTest extends CorrelationTest, SidedTest {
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

/** The most pairs whose orders can all be listed. */
const LISTED_PAIRS = 10;

const SIDES = {
  "two-sided": "The correlation is not 0.",
  less: "The correlation is negative.",
  greater: "The correlation is positive.",
};

/**
 * Tests independence against a linear (Pearson) or a monotone (Kendall, Spearman) relation.
 * García-Portugués (2023), section 6.3.1.
 *
 * Without ties the p-value is exact for Kendall under 50 pairs and for Spearman up to 12. With ties
 * it is by permutation under 50 pairs, or if nearly all values are equal. The `asymptotic` laws are
 * Student's t for Pearson and for Spearman with ties, an Edgeworth series for Spearman without, and a
 * normal with the tie-corrected variance for Kendall. `statistic` and `resampled` hold that t or z,
 * whichever route is taken.
 *
 * @example
 * correlationTest(height, weight, { method: "kendall", alternative: "greater" }).pValue;
 */
export function correlationTest(
  x: NumericInput,
  y: NumericInput,
  options: LinearCorrelationTestOptions = {},
): LinearCorrelationTest {
  checkOptions(options, [...LINEAR_TEST_OPTIONS, "method", "alternative", "level"]);
  const alternative = readAlternative(options);
  const level = checkNumber("level", options.level ?? 0.95, { above: 0, below: 1 });
  const { facts, coefficient, value } = prepare(x, y, options);
  requireSize(facts, 3, "A test of correlation");
  const {
    name,
    at,
    statisticOf,
    degreesOfFreedom,
    informative = Infinity,
    exact: law,
  } = coefficient;
  const permuted = rearrangementRoutes(pairingsOf(facts.n, at), options, alternative);
  const preferred =
    coefficient.preferred === "permutation" ? permuted.preferred : coefficient.preferred;
  const verdict = takeRoute(options, preferred, {
    exact() {
      if (law) return exact(sidedPValue(law(value), alternative));
      if (facts.n <= LISTED_PAIRS) return permuted.routes.exact();
      throw new GyrestatError(
        "invalid-argument",
        `An exact p-value needs at most ${LISTED_PAIRS} pairs or, without ties, 150 for Kendall or 16 for Spearman. Use pValueMethod "permutation".`,
      );
    },
    asymptotic() {
      const found = asymptotic(sidedPValue(coefficient.asymptotic(value), alternative));
      const warnings = smallSampleWarnings(
        found,
        informative,
        INFORMATIVE_FROM,
        "the sample, ties aside,",
      );
      return { ...found, ...(degreesOfFreedom && { degreesOfFreedom }), warnings };
    },
    permutation: permuted.routes.permutation,
  });
  const hasInterval = name === "Pearson" && facts.n > 3;
  return testResult(facts, {
    test: `${name} correlation`,
    nullHypothesis: INDEPENDENT,
    alternative,
    alternativeHypothesis: SIDES[alternative],
    correlation: value,
    ...(hasInterval && { interval: fisherInterval(value, facts.n, level, alternative) }),
    statistic: statisticOf(value),
    ...verdict,
    ...(verdict.resampled && { resampled: verdict.resampled.map(statisticOf) }),
  });
}
