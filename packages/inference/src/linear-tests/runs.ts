import type { NumericInput } from "@gyrestat/core";
import { checkOptions, rejectArgument } from "@gyrestat/core/internal";
import { smallSampleWarnings, testResult } from "../hypothesis/report.ts";
import { runsLaw } from "../laws/rank-laws.ts";
import type { ResampledTest } from "../resampling/resampled-test.ts";
import { PERMUTED_UP_TO } from "../resampling/rearrangements.ts";
import { byPermutation, poolSamples, SAME_LAW } from "./pooled.ts";
import { byExactLaw, byNormalLaw, type RankTestOptions } from "./rank-p-value.ts";
import { LINEAR_TEST_OPTIONS, takeRoute } from "../hypothesis/routes.ts";

const NORMAL_FROM = 10;

/** The mean number of runs over all orders within the groups of ties. */
function meanRuns(sizes: Int32Array, counts: Int32Array): number {
  let runs = 1;
  for (let g = 0, before = 0; g < sizes.length; g++) {
    const share = counts[g] / sizes[g];
    runs += 2 * counts[g] * (1 - share);
    if (g > 0) runs += before * (1 - share) + share * (1 - before);
    before = share;
  }
  return runs;
}

/**
 * The Wald-Wolfowitz test of two independent samples: in the pooled order, few runs of values from
 * one sample show a difference of any kind. The p-value is exact. With ties the statistic is the mean
 * number of runs over all ways to break them, and the p-value is by permutation up to 20,000 values.
 * O(N log N). Molanes López (2007), eq. 1.30.
 *
 * @example
 * runsTest(treated, control).pValue;
 */
export function runsTest(
  x: NumericInput,
  y: NumericInput,
  options: Omit<RankTestOptions, "alternative"> = {},
): ResampledTest {
  checkOptions(options, [...LINEAR_TEST_OPTIONS, "continuityCorrection"]);
  const pooled = poolSamples(x, y, options);
  const { n, m, sizes } = pooled;
  const tied = pooled.largestTie > 1;
  const statistic = meanRuns(sizes, pooled.counts);
  const approximate = n + m <= PERMUTED_UP_TO ? "permutation" : "asymptotic";
  const verdict = takeRoute(options, tied ? approximate : "exact", {
    exact() {
      if (tied) rejectArgument("pValueMethod", '"permutation" or "asymptotic" with ties', "exact");
      return byExactLaw(runsLaw({ n, m }), statistic, "less");
    },
    asymptotic() {
      const changes = (2 * n * m) / (n + m);
      const variance = (changes * (changes - 1)) / (n + m - 1);
      const found = byNormalLaw(statistic - 1 - changes, variance, "less", options);
      const warnings = smallSampleWarnings(
        found,
        Math.min(n, m),
        NORMAL_FROM,
        "the smaller sample",
      );
      if (tied)
        warnings.push(
          'Ties make this p-value too large. pValueMethod "permutation" allows for them.',
        );
      return { ...found, warnings };
    },
    permutation: () => byPermutation(pooled, (counts) => meanRuns(sizes, counts), options, "less"),
  });
  return testResult(pooled.facts, {
    test: "Wald-Wolfowitz runs",
    nullHypothesis: SAME_LAW,
    statistic,
    ...verdict,
  });
}
