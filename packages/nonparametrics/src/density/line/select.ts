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
export function scattered(i: number, length: number): number {
  const turns = i * GOLDEN_FRACTION;
  return Math.floor((turns - Math.floor(turns)) * length);
}

/** A copy of the values within some range, and the rank of the least of them. */
interface Part {
  readonly values: Float64Array;
  readonly below: number;
}

/** In one pass, the values from a to b and those from c to d. A part is empty if either overflows. */
function collect(values: Float64Array, limits: Float64Array, room: number): [Part, Part] {
  const a = limits[0];
  const b = limits[1];
  const c = limits[2];
  const d = limits[3];
  const lower = new Float64Array(room);
  const upper = new Float64Array(room);
  let lowerCount = 0;
  let upperCount = 0;
  let belowLower = 0;
  let belowUpper = 0;
  let i = 0;
  // Comparisons are added rather than branched on, since a processor cannot predict them.
  for (; i < values.length && lowerCount < room && upperCount < room; i++) {
    const value = values[i];
    const underLower = +(value < a);
    const underUpper = +(value < c);
    belowLower += underLower;
    belowUpper += underUpper;
    lower[lowerCount] = upper[upperCount] = value;
    lowerCount += +(value <= b) - underLower;
    upperCount += +(value <= d) - underUpper;
  }
  const complete = i === values.length;
  return [
    { values: lower.subarray(0, complete ? lowerCount : 0), below: belowLower },
    { values: upper.subarray(0, complete ? upperCount : 0), below: belowUpper },
  ];
}

/** For each quartile, a small part of the values that very likely holds it. */
function likelyParts(values: Float64Array): [Part, Part] {
  const probes = new Float64Array(PROBES);
  for (let i = 0; i < PROBES; i++) probes[i] = values[scattered(i, values.length)];
  const limits = Float64Array.of(0.25 - MARGIN, 0.25 + MARGIN, 0.75 - MARGIN, 0.75 + MARGIN).map(
    (p) => selectInPlace(probes, Math.floor(p * PROBES)),
  );
  return collect(values, limits, Math.ceil(3 * MARGIN * values.length));
}

/** The quartiles by Hyndman and Fan's (1996) type 7, in O(n) and without changing the values. */
export function quartilesOf(values: Float64Array): [lower: number, upper: number] {
  const parts = values.length > 4 * PROBES ? likelyParts(values) : undefined;
  const quantile = (p: number, likely?: Part) => {
    const position = p * (values.length - 1);
    const rank = Math.floor(position);
    const holds = likely && likely.below <= rank && rank + 1 < likely.below + likely.values.length;
    const part = holds ? likely : { values: values.slice(), below: 0 };
    const value = selectInPlace(part.values, rank - part.below);
    if (position === rank) return value;
    const [next] = extent(part.values.subarray(rank - part.below + 1));
    return value + (position - rank) * (next - value);
  };
  return [quantile(0.25, parts?.[0]), quantile(0.75, parts?.[1])];
}
