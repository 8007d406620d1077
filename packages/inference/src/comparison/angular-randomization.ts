import {
  checkOptions,
  collapseTies,
  rejectArgument,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { meanDistances } from "../descriptive/median.ts";
import { arcIn } from "../input/directions.ts";
import { pool, readGroups, type Samples, type SamplesOptions } from "../input/samples.ts";
import { permutationOf } from "../resampling/experiments.ts";
import { monteCarlo, RESAMPLING_OPTIONS, type ResamplingOptions } from "../resampling/replicate.ts";
import { comparisonResult, type ComparisonTest } from "./comparison.ts";

/** From this ratio of sizes, the sum mostly measures how outlying the smaller sample is. */
const UNBALANCED_FROM = 1.5;

/**
 * The angular randomisation test that two samples share one distribution. The statistic is the sum
 * of the arc distances from each angle of one sample to each of the other, in the first sample's
 * unit, and the p-value is by permutation. It is best against a shift, and can miss a smaller sample
 * that is tighter than the larger. O(n) a permutation, after one sort.
 *
 * @example
 * angularRandomizationTest({ control, shifted }).pValue;
 */
export function angularRandomizationTest(
  samples: Samples,
  options: SamplesOptions & ResamplingOptions = {},
): ComparisonTest {
  checkOptions(options, [...SAMPLE_OPTIONS, ...RESAMPLING_OPTIONS]);
  const groups = readGroups(samples, options, "The angular randomisation test");
  if (groups.length > 2) {
    rejectArgument("The number of samples", "2 (watsonWheelerTest takes more)", groups.length);
  }
  const pooled = pool(groups, true);
  const { radians, weights: tied, indexOfRow } = collapseTies(pooled);
  const weights = new Float64Array(radians.length);
  const totalOf = (labels: Int32Array) => {
    weights.fill(0);
    for (let i = 0; i < labels.length; i++) if (labels[i] === 0) weights[indexOfRow[i]]++;
    const toFirst = meanDistances({ radians, weights }, 1);
    return toFirst.reduce((total, distance, j) => total + (tied[j] - weights[j]) * distance, 0);
  };
  const total = totalOf(pooled.labels);
  const unbalanced = Math.max(...pooled.sizes) >= UNBALANCED_FROM * Math.min(...pooled.sizes);
  return comparisonResult(groups, 1, {
    test: "Angular randomisation",
    nullHypothesis: "The samples come from one distribution.",
    statistic: arcIn(total, pooled.frame),
    ...monteCarlo("permutation", total, permutationOf(pooled.labels, totalOf), options),
    warnings: unbalanced
      ? [
          "The sizes differ, so this test can miss a smaller sample that is tighter. watsonTwoSampleTest does not.",
        ]
      : [],
  });
}
