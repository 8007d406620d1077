import { arcDistance, randomStream, type Sample, wrapSigned } from "@gyrestat/core";
import { checkOptions, quote } from "@gyrestat/core/internal";
import { medianOf } from "../descriptive/median.ts";
import { angleRanks, uniformScores } from "../descriptive/ranks.ts";
import { whiten, whitenAngles } from "../hypothesis/scores.ts";
import { readDirection, rejectSample, requireMean, SAME_ANGLE } from "../input/directions.ts";
import { byGroup, type PerGroup, readGroups, type Samples } from "../input/samples.ts";
import { spreadForRanks } from "../input/spreading.ts";
import { meanOf } from "../input/weights.ts";
import {
  COMPARISON_OPTIONS,
  type ComparisonOptions,
  type ComparisonTest,
  scoreTest,
} from "./comparison.ts";

/**
 * The Watson-Wheeler (Mardia's uniform scores) test that samples share one distribution:
 * W = 2 Σ (Cᵢ² + Sᵢ²) / nᵢ for the resultants of the ranks set round a circle, times (n - 1)/n for two
 * samples. Ties share their mean rank, and W then uses the covariance that those scores really have.
 * The p-value is χ², or by permutation if a group has under 10 observations. O(n log n).
 *
 * @example
 * watsonWheelerTest({ control, shifted }).pValue;
 */
export function watsonWheelerTest(
  samples: Samples,
  options: ComparisonOptions = {},
): ComparisonTest {
  checkOptions(options, COMPARISON_OPTIONS);
  const groups = readGroups(samples, options, "The Watson-Wheeler test");
  return scoreTest(groups, options, {
    test: "Watson-Wheeler",
    nullHypothesis: "The samples come from one distribution.",
    scores: (all) => whitenAngles(all, uniformScores(all.radians, all.weights, all.n)),
    scale: (n) => (groups.length === 2 ? (n - 1) / n : 1),
  });
}

export interface WallraffOptions extends ComparisonOptions {
  /**
   * Where distances are measured from, in the first sample's frame: one direction, such as that of
   * home, or one for each sample. Default: each sample's own mean direction.
   */
  readonly reference?: number | PerGroup<number>;
}

/**
 * Wallraff's test of equal spread: the Kruskal-Wallis test, with ties allowed for, of the arc
 * distances from a reference direction. The p-value is χ², or by permutation if a group has under 10
 * observations. Unless all share one `reference`, coarsely rounded samples are first spread at random
 * over their classes. O(n log n).
 *
 * @example
 * wallraffTest({ control, anosmic }, { reference: 149 }).pValue;
 */
export function wallraffTest(samples: Samples, options: WallraffOptions = {}): ComparisonTest {
  checkOptions(options, [...COMPARISON_OPTIONS, "reference"]);
  const { reference } = options;
  const read = readGroups(samples, options, "The Wallraff test", reference === undefined ? 3 : 1);
  const random = randomStream(options.seed ?? 1);
  // Distances from one given direction tie in the same way in every sample.
  const prepared = read.map((sample, g) =>
    typeof reference === "number"
      ? { sample, warnings: [] }
      : spreadForRanks(sample, random.split("classes", g)),
  );
  const groups = prepared.map(({ sample }) => sample);
  const names = groups.map((group) => group.name);
  const given = typeof reference === "object" ? byGroup("reference", reference, names) : undefined;
  const centres = groups.map((group, g) =>
    reference === undefined
      ? requireMean(group, `In sample ${quote(group.name)}, the Wallraff test`).direction
      : readDirection("reference", given ? given[g] : reference, group.frame),
  );
  return scoreTest(groups, options, {
    test: "Wallraff",
    nullHypothesis: "The samples are equally spread about their reference directions.",
    scores(all) {
      const distances = all.radians.map((theta, i) => arcDistance(theta, centres[all.labels[i]]));
      return whiten(all, [angleRanks(distances, all.weights)]);
    },
    scale: (n) => (n - 1) / n,
    warnings: [...new Set(prepared.flatMap(({ warnings }) => warnings))],
  });
}

/**
 * For each row, 1 if it lies in the half circle behind the median and 0 if ahead. Ties at the median
 * stand for a class that it cuts, and take the share that puts half of the sample on either side.
 */
function sharesBehind(sample: Sample, median: number): Float64Array {
  const offsets = sample.radians.map((theta) => wrapSigned(theta - median));
  const marked = (holds: (offset: number) => boolean) => offsets.map((at) => Number(holds(at)));
  const behind = marked((offset) => offset < -SAME_ANGLE && offset > SAME_ANGLE - Math.PI);
  const tied = marked((offset) => Math.sin(Math.abs(offset)) <= SAME_ANGLE);
  const tiedShare = meanOf(sample, tied);
  // The middle observation of an odd sample is not behind, as in Fisher's formula.
  if (Math.round(sample.n * tiedShare) <= 1) return behind;
  const share = Math.min(1, Math.max(0, (0.5 - meanOf(sample, behind)) / tiedShare));
  return behind.map((mark, i) => mark + share * tied[i]);
}

/**
 * Fisher's test that samples share a median direction. It compares the shares of each sample that lie
 * in the half circle behind the pooled median; so it cannot tell a median from its opposite. Ties
 * at the median are shared between the halves. The p-value is χ², or by permutation if a group has
 * under 10 observations. O(n log n).
 *
 * @example
 * commonMedianTest(splitBy(headings, sites)).pValue;
 */
export function commonMedianTest(
  samples: Samples,
  options: ComparisonOptions = {},
): ComparisonTest {
  checkOptions(options, COMPARISON_OPTIONS);
  const name = "The common median test";
  return scoreTest(readGroups(samples, options, name), options, {
    test: "Common median",
    nullHypothesis: "The samples have the same median direction.",
    scores(all) {
      const median =
        medianOf(all).median ??
        rejectSample(name, "a pooled median, but opposed angles tie for it");
      return whiten(all, [sharesBehind(all, median)]);
    },
    scale: () => 1,
  });
}
