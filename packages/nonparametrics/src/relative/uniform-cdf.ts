import { floorIndex } from "@gyrestat/core/internal";

/**
 * The uniform-kernel estimate at ascending points, counting each value once. The window's sum of
 * distances is carried along, so neither an offset nor an outlier costs any digits.
 */
function sweep(sorted: Float64Array, h: number, at: Float64Array): Float64Array {
  const cdf = new Float64Array(at.length);
  let [first, end, distances] = [0, 0, 0];
  for (let i = 0; i < at.length; i++) {
    const x = at[i];
    const previous = i === 0 ? x : at[i - 1];
    while (first < end && x - sorted[first] >= h) distances -= previous - sorted[first++];
    distances = first === end ? 0 : distances + (end - first) * (x - previous);
    for (; end < sorted.length && sorted[end] - x < h; end++) {
      if (x - sorted[end] >= h) first++;
      else distances += x - sorted[end];
    }
    cdf[i] = (first + (end - first + distances / h) / 2) / sorted.length;
  }
  return cdf;
}

/** The estimate at the mirror images, about `wall`, of ascending points; in the points' order. */
function mirrored(sorted: Float64Array, h: number, at: Float64Array, wall: number): Float64Array {
  const images = new Float64Array(at.length);
  for (let i = 0; i < at.length; i++) images[at.length - 1 - i] = 2 * wall - at[i];
  return sweep(sorted, h, images).reverse();
}

/** The ends of a sample's support at which an estimate is reflected. */
export type Walls = "none" | "zero" | "unit";

/**
 * The distribution function of an ascending sample at ascending points, smoothed by the uniform
 * kernel on [-h, h]; Molanes López (2007), eq. 2.2. It is exact and O(n), for the inner loop of a
 * bootstrap. Between two walls h must be at most 1.
 */
export function uniformKernelCdf(
  sorted: Float64Array,
  h: number,
  at: Float64Array,
  walls: Walls,
): Float64Array {
  const cdf = sweep(sorted, h, at);
  if (walls !== "none") {
    const spilt = mirrored(sorted, h, at.subarray(0, floorIndex(at, h) + 1), 0);
    for (let i = 0; i < spilt.length; i++) cdf[i] -= spilt[i];
  }
  if (walls === "unit") {
    const from = floorIndex(at, 1 - h) + 1;
    const kept = mirrored(sorted, h, at.subarray(from), 1);
    for (let i = 0; i < kept.length; i++) cdf[from + i] += 1 - kept[i];
  }
  // Rounding must not take a value out of order, or out of [0, 1].
  for (let i = 0, least = 0; i < cdf.length; i++) {
    cdf[i] = least = Math.min(1, Math.max(least, cdf[i]));
  }
  return cdf;
}

/** The AMISE bandwidth of that estimate, for a density whose squared slope integrates to this. */
export function uniformCdfBandwidth(n: number, slopeRoughness: number): number {
  return Math.cbrt(3 / (n * slopeRoughness));
}
