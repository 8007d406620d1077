/** One full turn, in radians. */
export const TWO_PI: number = 2 * Math.PI;

/** The equivalent of `angle` in [0, period). */
export function wrap(angle: number, period: number = TWO_PI): number {
  if (angle > 0 && angle < period) return angle;
  const remainder = angle % period;
  if (remainder > 0) return remainder;
  // A tiny negative remainder rounds up to the period itself, which is outside the range.
  return remainder + period === period ? 0 : remainder + period;
}

/** The equivalent of `angle` in (-π, π]. An angle already in that range keeps all its digits. */
export function wrapSigned(angle: number): number {
  if (angle > -Math.PI && angle <= Math.PI) return angle;
  const wrapped = wrap(angle);
  return wrapped > Math.PI ? wrapped - TWO_PI : wrapped;
}

/** The length of the shorter arc between two angles in radians, in [0, π]. */
export function arcDistance(a: number, b: number): number {
  return Math.abs(wrapSigned(a - b));
}

/** 1 - cos(angle), without the cancellation near 0. */
export function versine(angle: number): number {
  const half = Math.sin(angle / 2);
  return 2 * half * half;
}

/** `size` evenly spaced angles, from 0 up to but not including one period. */
export function circleGrid(size: number, period: number = TWO_PI): Float64Array {
  const grid = new Float64Array(size);
  for (let j = 0; j < size; j++) grid[j] = (period * j) / size;
  return grid;
}
