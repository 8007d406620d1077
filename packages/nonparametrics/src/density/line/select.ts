import { extent } from "@gyrestat/core";

/** A long sample is first narrowed down with the help of this many of its rows. */
const PROBES = 8192;
/** The share of the probes kept on each side of a quartile: four standard errors of its rank. */
const MARGIN = 0.02;

/**
 * Rearranges the values so that entry k is the one that sorting would put there, with none greater
 * before it and none less after it. Hoare's (1961) selection, in O(n) on average.
 */
function selectInPlace(values: Float64Array, k: number): number {
  let left = 0;
  let right = values.length - 1;
  for (let round = 1; left < right; round++) {
    const pivot = values[left + scattered(round, right - left + 1)];
    let i = left;
    let j = right;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < k) left = i;
    if (k < i) right = j;
  }
  return values[k];
}

const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

/** The ith of a sequence of indices that no order or period in the rows lines up with. */
function scattered(i: number, length: number): number {
  const turns = i * GOLDEN_FRACTION;
  return Math.floor((turns - Math.floor(turns)) * length);
}

/** The values from `low` to `high`, unless they overflow `room`, and how many lie below them. */
function between(values: Float64Array, low: number, high: number, room: number) {
  const kept = new Float64Array(room + 1);
  let count = 0;
  let below = 0;
  // Comparisons are added rather than branched on, since a processor cannot predict them.
  for (let i = 0; i < values.length && count <= room; i++) {
    const value = values[i];
    kept[count] = value;
    below += +(value < low);
    count += +(value >= low) & +(value <= high);
  }
  return { part: kept.subarray(0, count > room ? 0 : count), below };
}

/** A copy of a part of the values that holds those of two ranks, and the rank at which it starts. */
function narrowed(values: Float64Array, p: number, first: number, last: number) {
  if (values.length > 4 * PROBES) {
    const probes = new Float64Array(PROBES);
    for (let i = 0; i < PROBES; i++) probes[i] = values[scattered(i, values.length)];
    const [low, high] = [p - MARGIN, p + MARGIN].map((q) =>
      selectInPlace(probes, Math.floor(q * PROBES)),
    );
    const found = between(values, low, high, Math.ceil(4 * MARGIN * values.length));
    if (found.below <= first && last < found.below + found.part.length) return found;
  }
  return { part: values.slice(), below: 0 };
}

/** The quartiles by Hyndman and Fan's (1996) type 7, in O(n) and without changing the values. */
export function quartilesOf(values: Float64Array): [lower: number, upper: number] {
  const quantile = (p: number) => {
    const position = p * (values.length - 1);
    const rank = Math.floor(position);
    const { part, below } = narrowed(values, p, rank, Math.ceil(position));
    const value = selectInPlace(part, rank - below);
    if (position === rank) return value;
    const [next] = extent(part.subarray(rank - below + 1));
    return value + (position - rank) * (next - value);
  };
  return [quantile(0.25), quantile(0.75)];
}
