import { extent, type RandomStream } from "@gyrestat/core";
import { checkOptions, collapseTies, rejectArgument } from "@gyrestat/core/internal";
import { asymptotic } from "../hypothesis/report.ts";
import { pool, readGroups, type Samples } from "../input/samples.ts";
import { watsonTail } from "../laws/edf-laws.ts";
import { permutationOf } from "../resampling/experiments.ts";
import { monteCarlo } from "../resampling/replicate.ts";
import {
  COMPARISON_OPTIONS,
  type ComparisonOptions,
  comparisonResult,
  type ComparisonTest,
  permutes,
} from "./comparison.ts";

const ASYMPTOTIC_FROM = 18;
/** The limit law changes once one angle holds this share of the pooled sample. */
const HEAVY_TIE = 0.1;

/** Σ pⱼ (dⱼ - d̄)², for the running totals d of `steps`. */
function varianceOfTotals(steps: Float64Array, shares: Float64Array): number {
  let mean = 0;
  let meanSquare = 0;
  for (let j = 0, total = 0; j < steps.length; j++) {
    total += steps[j];
    mean += shares[j] * total;
    meanSquare += shares[j] * total * total;
  }
  return Math.max(0, meanSquare - mean * mean);
}

/** One draw of the limit of U² under ties: a Brownian bridge, seen only where the ties end. */
function tiedLimit(shares: Float64Array, random: RandomStream): number {
  let total = 0;
  const steps = shares.map((share) => Math.sqrt(share) * random.normal());
  for (const step of steps) total += step;
  return varianceOfTotals(
    steps.map((step, j) => step - shares[j] * total),
    shares,
  );
}

/**
 * Watson's U² test that two samples share one distribution: (n₁n₂/n²) Σ tⱼ (dⱼ - d̄)², where d is the
 * difference of their distribution functions at each distinct angle, and t the number tied there.
 * The p-value is by permutation if a sample has under 18 observations. Otherwise it comes from the
 * limit law, which is simulated when one angle holds a tenth of the data. O(n log n).
 *
 * @example
 * watsonTwoSampleTest([control, shifted]).pValue;
 */
export function watsonTwoSampleTest(
  samples: Samples,
  options: ComparisonOptions = {},
): ComparisonTest {
  checkOptions(options, COMPARISON_OPTIONS);
  const groups = readGroups(samples, options, "Watson's two-sample test");
  if (groups.length > 2) {
    rejectArgument("The number of samples", "2 (watsonWheelerTest takes more)", groups.length);
  }
  const permuted = permutes(groups, options, ASYMPTOTIC_FROM);
  const pooled = pool(groups, permuted);
  const { n, sizes, weights } = pooled;
  const { weights: tied, indexOfRow } = collapseTies(pooled);
  const shares = tied.map((weight) => weight / n);
  const steps = new Float64Array(shares.length);
  const step = [1 / sizes[0], -1 / sizes[1]];
  const statisticOf = (labels: Int32Array) => {
    steps.fill(0);
    for (let i = 0; i < labels.length; i++) {
      steps[indexOfRow[i]] += (weights ? weights[i] : 1) * step[labels[i]];
    }
    return ((sizes[0] * sizes[1]) / n) * varianceOfTotals(steps, shares);
  };
  const statistic = statisticOf(pooled.labels);
  const limit = { cost: shares.length, draw: (random: RandomStream) => tiedLimit(shares, random) };
  const significance = () => {
    if (permuted) {
      return monteCarlo(
        "permutation",
        statistic,
        permutationOf(pooled.labels, statisticOf),
        options,
      );
    }
    return extent(shares)[1] > HEAVY_TIE && options.pValueMethod === undefined
      ? monteCarlo("simulation", statistic, limit, options)
      : asymptotic(watsonTail(statistic));
  };
  return comparisonResult(groups, ASYMPTOTIC_FROM, {
    test: "Watson two-sample",
    nullHypothesis: "The samples come from one distribution.",
    statistic,
    ...significance(),
  });
}
