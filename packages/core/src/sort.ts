import { extent } from "./vectors.ts";

/** Under this many values the engine's own sort is as fast. */
const BUCKETS_FROM = 200;
/** A fuller bucket is sorted on its own, so that no insertion moves a value further than this. */
const FULLEST_BUCKET = 24;
/** Values that crowd one bucket after this many rounds are left to the engine. */
const MOST_ROUNDS = 3;

/**
 * A copy of finite values in ascending order. They are dealt into n equal buckets and finished by
 * insertion, which is O(n) for a sample from a smooth law, and at worst O(n log n).
 */
export function ascending(values: Float64Array, rounds: number = MOST_ROUNDS): Float64Array {
  const n = values.length;
  if (n < BUCKETS_FROM || rounds === 0) return values.toSorted();
  const [least, greatest] = extent(values);
  if (least === greatest) return values.slice();
  const scale = (n - 1) / (greatest - least);
  if (!(scale > 0 && scale < Infinity)) return values.toSorted();

  const next = new Int32Array(n + 1);
  for (let i = 0; i < n; i++) next[(((values[i] - least) * scale) | 0) + 1]++;
  const crowded: number[] = [];
  for (let bucket = 0; bucket < n; bucket++) {
    if (next[bucket + 1] > FULLEST_BUCKET) crowded.push(bucket);
    next[bucket + 1] += next[bucket];
  }
  const sorted = new Float64Array(n);
  for (let i = 0; i < n; i++) sorted[next[((values[i] - least) * scale) | 0]++] = values[i];
  for (const bucket of crowded) {
    const part = sorted.subarray(bucket > 0 ? next[bucket - 1] : 0, next[bucket]);
    part.set(ascending(part, rounds - 1));
  }
  insertionSort(sorted);
  return sorted;
}

function insertionSort(values: Float64Array): void {
  for (let i = 1; i < values.length; i++) {
    const value = values[i];
    let place = i;
    for (; place > 0 && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}
