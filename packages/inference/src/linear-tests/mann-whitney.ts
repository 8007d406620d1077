import type { NumericInput } from "@gyrestat/core";
import { checkOptions } from "@gyrestat/core/internal";
import { readAlternative } from "../hypothesis/alternative.ts";
import { smallSampleWarnings, testResult } from "../hypothesis/report.ts";
import { mannWhitneyLaw, rankSumLaw } from "../laws/rank-laws.ts";
import { PERMUTED_UP_TO } from "../resampling/rearrangements.ts";
import { byPermutation, informativeSize, poolSamples, SAME_LAW } from "./pooled.ts";
import {
  byExactLaw,
  byNormalLaw,
  RANK_TEST_OPTIONS,
  type RankTestOptions,
} from "./rank-p-value.ts";
import { type SidedTest, takeRoute } from "../hypothesis/routes.ts";

export interface MannWhitneyTest extends SidedTest {
  /** U / nm, which estimates P(X > Y) + P(X = Y) / 2: the area under the ROC curve. */
  readonly estimate: number;
}

/** The exact law takes a few milliseconds for this many pairs. */
const EXACT_PAIRS = { tied: 2500, distinct: 10_000 };
const NORMAL_FROM = 10;

const SIDES = {
  "two-sided": "One sample tends to have the larger values.",
  less: "x tends to be smaller than y.",
  greater: "x tends to be larger than y.",
};

/**
 * The Wilcoxon-Mann-Whitney test of two independent samples. Its statistic U counts the pairs with
 * x > y, and half of those with x = y. It compares medians only if both laws are symmetric, or have
 * one shape. O(N log N). García-Portugués (2023), eq. 6.22.
 *
 * The p-value is exact up to nm = 10,000, or 2,500 with ties. Beyond, it is from the normal law with
 * corrections for ties and continuity, or by permutation if a sample is small or nearly all tied.
 *
 * @example
 * mannWhitneyTest(treated, control, { alternative: "greater" }).pValue;
 */
export function mannWhitneyTest(
  x: NumericInput,
  y: NumericInput,
  options: RankTestOptions = {},
): MannWhitneyTest {
  checkOptions(options, RANK_TEST_OPTIONS);
  const alternative = readAlternative(options);
  const pooled = poolSamples(x, y, options);
  const { n, m, sizes } = pooled;
  const total = n + m;
  const ranks = new Float64Array(sizes.length);
  let squares = 0;
  for (let g = 0, passed = 0; g < sizes.length; passed += sizes[g++]) {
    ranks[g] = passed + (sizes[g] + 1) / 2;
    squares += sizes[g] * (ranks[g] - (total + 1) / 2) ** 2;
  }
  const statisticOf = (counts: Int32Array) => {
    let rankSum = 0;
    for (let g = 0; g < ranks.length; g++) rankSum += counts[g] * ranks[g];
    return rankSum - (n * (n + 1)) / 2;
  };
  const statistic = statisticOf(pooled.counts);
  const size = informativeSize(pooled);
  const approximate = size < NORMAL_FROM && total <= PERMUTED_UP_TO ? "permutation" : "asymptotic";
  const ties = pooled.largestTie > 1 ? "tied" : "distinct";
  const verdict = takeRoute(options, n * m <= EXACT_PAIRS[ties] ? "exact" : approximate, {
    exact() {
      if (ties === "distinct") return byExactLaw(mannWhitneyLaw({ n, m }), statistic, alternative);
      const each = new Float64Array(total);
      ranks.forEach((rank, g) =>
        each.fill(rank, rank - (sizes[g] + 1) / 2, rank + (sizes[g] - 1) / 2),
      );
      return byExactLaw(rankSumLaw(each, n), statistic, alternative);
    },
    asymptotic() {
      const variance = (n * m * squares) / (total * (total - 1));
      return byNormalLaw(statistic - (n * m) / 2, variance, alternative, options);
    },
    permutation: () => byPermutation(pooled, statisticOf, options, alternative),
  });
  return testResult(pooled.facts, {
    test: "Mann-Whitney",
    nullHypothesis: SAME_LAW,
    alternative,
    alternativeHypothesis: SIDES[alternative],
    statistic,
    estimate: statistic / (n * m),
    ...verdict,
    warnings: smallSampleWarnings(verdict, size, NORMAL_FROM, "the smaller sample, ties aside,"),
  });
}
