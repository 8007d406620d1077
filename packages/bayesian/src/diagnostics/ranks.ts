import { normalQuantile } from "@gyrestat/core";

const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

/** Each double as two words whose unsigned order is that of the numbers, low word first. */
function sortKeys(values: Float64Array): Uint32Array[] {
  const view = new DataView(new ArrayBuffer(8));
  const low = new Uint32Array(values.length);
  const high = new Uint32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    view.setFloat64(0, values[i]);
    const sign = view.getInt32(0) >> 31;
    high[i] = view.getInt32(0) ^ (sign | 0x80000000);
    low[i] = view.getInt32(4) ^ sign;
  }
  return [low, high];
}

/**
 * The indices of the values in ascending order. A radix sort, O(n), since sorting indices through a
 * comparison function would take most of the time of all the diagnostics.
 */
export function ascendingOrder(values: Float64Array): Int32Array {
  const n = values.length;
  let order = new Int32Array(n);
  let spare = new Int32Array(n);
  for (let i = 0; i < n; i++) order[i] = i;
  const starts = new Int32Array(DIGIT_MASK + 2);
  for (const keys of sortKeys(values)) {
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      starts.fill(0);
      for (let i = 0; i < n; i++) starts[((keys[i] >>> shift) & DIGIT_MASK) + 1]++;
      for (let digit = 1; digit <= DIGIT_MASK; digit++) starts[digit] += starts[digit - 1];
      for (let i = 0; i < n; i++) {
        const index = order[i];
        spare[starts[(keys[index] >>> shift) & DIGIT_MASK]++] = index;
      }
      [order, spare] = [spare, order];
    }
  }
  return order;
}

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
