import {
  cycleOf,
  type RandomStream,
  randomStream,
  type Sample,
  type Seed,
  sum,
  wrap,
} from "@gyrestat/core";
import { formatNumber } from "@gyrestat/core/internal";
import { type ClassedSample, type Classes, resolutionOf } from "./classes.ts";
import { hasCounts, repeated } from "./weights.ts";

/** One row for each observation, moved to a uniformly random place in its class. */
export function spreadOverClasses(
  sample: Sample,
  classes: Classes,
  random: RandomStream,
): Float64Array {
  return repeated(sample.radians, sample.weights).map((theta) =>
    wrap(theta + classes.width * (random.uniform() - 0.5)),
  );
}

/** Says that a test has spread the angles. */
export function spreadingWarning({ frame }: Sample, { count }: Classes): string {
  return `The angles are rounded to ${formatNumber(cycleOf(frame) / count)}, so they were spread at random within their classes. That undoes the rounding, but the result varies with the seed.`;
}

/** Ties shift a rank score by up to about √n times the share of pairs that tie; less is harmless. */
const HARMLESS_SHIFT = 0.5;
/** Spreading lists every observation, which is too slow for more than this. */
const MOST_SPREAD = 1e6;

/**
 * Prepares a sample for ranks of distances from a centre. A centre between class midpoints moves
 * whole classes past each other, which such ranks take for evidence, so coarse classes are spread.
 */
export function spreadForRanks<T extends ClassedSample>(
  sample: T,
  seed: Seed,
): { sample: T; warnings: string[] } {
  const { n } = sample;
  const { distinct, classes } = resolutionOf(sample, {});
  const tiedPairs = sum(distinct.weights.map((weight) => weight * (weight - 1))) / (n * n);
  if (!classes || Math.sqrt(n) * tiedPairs < HARMLESS_SHIFT) return { sample, warnings: [] };
  if (!hasCounts(sample) || n > MOST_SPREAD) {
    const warning = `The angles fall in ${classes.count} classes, which makes the p-value too small.`;
    return { sample, warnings: [warning] };
  }
  const radians = spreadOverClasses(sample, classes, randomStream(seed));
  return {
    sample: { ...sample, radians, weights: undefined },
    warnings: [spreadingWarning(sample, classes)],
  };
}
