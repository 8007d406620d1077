import { normalQuantile } from "@gyrestat/core";

/** Ranks from 1, with ties given their average. `order` lists the values in ascending order. */
export function averageRanks(values: Float64Array, order: Int32Array): Float64Array {
  const ranks = new Float64Array(order.length);
  for (let from = 0, to = 0; from < order.length; from = to) {
    while (to < order.length && values[order[to]] === values[order[from]]) to++;
    for (let i = from; i < to; i++) ranks[order[i]] = (from + to + 1) / 2;
  }
  return ranks;
}

/**
 * Turns ranks r among `size` values into Blom's scores Φ⁻¹((r - 3/8) / (size + 1/4)), in place. Each
 * score is computed once, however many variables share it.
 */
export function normalScorer(size: number): (ranks: Float64Array) => Float64Array {
  const byTwiceRank = new Float64Array(size + 2);
  return (ranks) => {
    for (let i = 0; i < ranks.length; i++) {
      const mirrored = size + 1 - ranks[i];
      const lower = Math.min(ranks[i], mirrored);
      const score = (byTwiceRank[2 * lower] ||= normalQuantile((lower - 3 / 8) / (size + 1 / 4)));
      ranks[i] = ranks[i] > mirrored ? -score : score;
    }
    return ranks;
  };
}

/** The p-quantile of ascending values, interpolated (Hyndman and Fan's type 7). */
export function sortedQuantile(sorted: Float64Array, p: number): number {
  const position = p * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  const above = sorted[Math.ceil(position)];
  const share = position % 1;
  return below === above ? below : (1 - share) * below + share * above;
}
