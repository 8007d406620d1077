import { type RandomStream, sum } from "@gyrestat/core";
import { rejectArgument } from "@gyrestat/core/internal";

const BYTE_WRAP = 256;

/**
 * The nonparametric bootstrap. A resample is a vector of counts, so that an estimator reweights its
 * rows and nothing is copied or sorted again. `counts` says how often each row occurs in the sample
 * itself, which lets ties stay collapsed and a resample be resampled in turn. A resample has `size`
 * draws, by default as many as the sample, and costs O(size).
 *
 * @example
 * const resample = resampler([1, 1, 3]);
 * resample(randomStream(1)); // three counts that sum to 5
 */
export function resampler(
  counts: ArrayLike<number>,
  size: number = sum(counts),
): (random: RandomStream) => Float64Array {
  for (let row = 0; row < counts.length; row++) {
    if (!Number.isInteger(counts[row]) || counts[row] < 0) {
      rejectArgument("Each weight", "a whole number, to be resampled", counts[row]);
    }
  }
  const rowOf = new Int32Array(sum(counts));
  for (let row = 0, at = 0; row < counts.length; at += counts[row++]) {
    rowOf.fill(row, at, at + counts[row]);
  }
  return (random) => {
    const drawn = new Float64Array(counts.length);
    // A byte for each observation stays in the cache, where a million rows of doubles do not.
    const hits = new Uint8Array(rowOf.length);
    for (let i = 0; i < size; i++) {
      const observation = random.integer(rowOf.length);
      if (++hits[observation] === BYTE_WRAP) drawn[rowOf[observation]] += BYTE_WRAP;
    }
    for (let i = 0; i < hits.length; i++) drawn[rowOf[i]] += hits[i];
    return drawn;
  };
}
