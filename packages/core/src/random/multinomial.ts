import { drawBinomial } from "./binomial.ts";
import type { RandomStream } from "./stream.ts";

/** Draws the counts of n observations in classes, in O(classes) whatever n. It reuses its array. */
export function multinomialSampler(
  n: number,
  probabilities: Float64Array,
): (random: RandomStream) => Float64Array {
  let beyond = 0;
  // Each class's share of what it and the later ones hold; summing from the end avoids cancellation.
  const plain = probabilities
    .toReversed()
    .map((p) => (p > 0 ? p / (beyond += p) : 0))
    .reverse();
  const counts = new Float64Array(plain.length);
  return (random) => {
    const shares = random.samplers?.shares(probabilities) ?? plain;
    counts.fill(0);
    for (let j = 0, left = n; j < counts.length && left > 0; left -= counts[j++]) {
      if (shares[j] > 0) counts[j] = drawBinomial(random, left, shares[j]);
    }
    return counts;
  };
}
