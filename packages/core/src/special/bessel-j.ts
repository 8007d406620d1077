import { checkNumber, rejectArgument } from "../input/check.ts";

/** The recurrence costs one step for each unit of order or argument. */
const LARGEST = 1e6;
/** Under this the second term of the power series is lost to rounding. */
const SMALL_ARGUMENT = 1e-9;
const RESCALE_ABOVE = 1e200;

/**
 * J₀(x), ..., J_order(x), by Miller's downward recurrence from an order at which J is negligible,
 * scaled so that J₀ + 2 (J₂ + J₄ + ...) = 1. O(order + |x|).
 */
export function besselJs(order: number, x: number): Float64Array {
  const values = new Float64Array(order + 1);
  if (Math.abs(x) < SMALL_ARGUMENT) {
    for (let p = 0, term = 1; p <= order; term *= x / (2 * ++p)) values[p] = term;
    return values;
  }
  const reach = Math.max(order, Math.abs(x));
  let [above, current, total] = [0, 1, 0];
  for (let p = Math.ceil(reach + 20 + 12 * Math.cbrt(reach)); p > 0; p--) {
    if (p <= order) values[p] = current;
    if (p % 2 === 0) total += 2 * current;
    [above, current] = [current, ((2 * p) / x) * current - above];
    if (Math.abs(current) > RESCALE_ABOVE) {
      [above, current, total] = [above, current, total].map((one) => one / RESCALE_ABOVE);
      for (let q = p; q <= order && values[q] !== 0; q++) values[q] /= RESCALE_ABOVE;
    }
  }
  values[0] = current;
  return values.map((value) => value / (total + current));
}

/**
 * The Bessel function of the first kind, for any whole order, to about 1e-15 absolute.
 *
 * @example
 * besselJ(1, 1); // 0.44005...
 */
export function besselJ(order: number, x: number): number {
  if (!Number.isInteger(order) || Math.abs(order) > LARGEST) {
    rejectArgument("order", `a whole number within ±${LARGEST}`, order);
  }
  checkNumber("x", x, { min: -LARGEST, max: LARGEST });
  return besselJs(Math.abs(order), order < 0 ? -x : x)[Math.abs(order)];
}
