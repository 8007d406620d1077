/** The first index from which `holds` is true, of 0 to `length`. */
function firstWhere(length: number, holds: (i: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The rows of an ascending column within `reach` of x: from the first, up to but not the second. */
export function rowsWithin(sorted: Float64Array, x: number, reach: number): [number, number] {
  return [
    firstWhere(sorted.length, (i) => x - sorted[i] <= reach),
    firstWhere(sorted.length, (i) => sorted[i] - x > reach),
  ];
}

/** The k-th smallest distance from x to ascending values, counted from 1. O(log n). */
export function kthDistance(sorted: Float64Array, x: number, k: number): number {
  const first = firstWhere(sorted.length - k, (i) => x - sorted[i] <= sorted[i + k] - x);
  return Math.max(x - sorted[first], sorted[first + k - 1] - x);
}

/** That distance or, where ties make it 0, the distance to the nearest other value. */
export function neighborRadius(sorted: Float64Array, x: number, k: number): number {
  const radius = kthDistance(sorted, x, k);
  if (radius > 0) return radius;
  const [from, to] = rowsWithin(sorted, x, 0);
  return kthDistance(sorted, x, to - from + 1);
}
