import { polynomialValue } from "../../special/polynomial.ts";
import type { RandomStream } from "../stream.ts";

/** Ahrens and Dieter's (1972) algorithm SA: whole multiples of ln 2, and then a least uniform. */
export function exponential(random: RandomStream): number {
  let whole = 0;
  let u = 2 * random.uniform();
  for (; u <= 1; u *= 2) whole += Math.LN2;
  u -= 1;
  if (u <= Math.LN2) return whole + u;
  let least = random.uniform();
  // The number of uniforms is k with probability (ln 2)ᵏ / k!.
  for (let k = 2, mass = Math.LN2, total = mass; u > total && mass > 0; k++) {
    least = Math.min(least, random.uniform());
    total += mass *= Math.LN2 / k;
  }
  return whole + least * Math.LN2;
}

/** Ahrens and Dieter's (1974) algorithm GS: a power envelope up to 1, and an exponential one beyond. */
function smallShape(random: RandomStream, shape: number): number {
  const area = 1 + shape / Math.E;
  for (;;) {
    const u = area * random.uniform();
    const x = u < 1 ? Math.exp(Math.log(u) / shape) : -Math.log((area - u) / shape);
    if (exponential(random) >= (u < 1 ? x : (1 - shape) * Math.log(x))) return x;
  }
}

/** The logarithm of the ratio of the target to the normal density at 0, as a series in 1 / shape. */
const LOG_RATIO_AT_ZERO = [
  0, 0.04166669, 0.02083148, 0.00801191, 0.00144121, -0.00007388, 0.00024511, 0.0002424,
];
/** Under this deviate the target lies below the normal density, whatever the shape. */
const LEFT_CROSSING = -0.71874483771719;

/** The Laplace curve that covers the excess of the target over the normal density. */
function hatFor(shape: number, s: number): { centre: number; width: number; height: number } {
  if (shape <= 3.686) {
    return {
      centre: 0.463 + s + 0.178 * s * s,
      width: 1.235,
      height: 0.195 / s - 0.079 + 0.16 * s,
    };
  }
  if (shape <= 13.022) {
    return { centre: 1.654 + 0.0076 * s * s, width: 1.68 / s + 0.275, height: 0.062 / s + 0.024 };
  }
  return { centre: 1.77, width: 0.75, height: 0.1515 / s };
}

/** ln(target / normal) at the deviate t. */
function logRatio(shape: number, s: number, t: number): number {
  const atZero = polynomialValue(LOG_RATIO_AT_ZERO, 1 / shape);
  return atZero - s * t + (t * t) / 4 + 2 * s * s * Math.log1p(t / (2 * s));
}

/**
 * Ahrens and Dieter's (1982) algorithm GD. With s² = shape - ½, the t for which (s + t/2)² is gamma
 * is nearly normal. A normal t is kept where the target covers it, and else drawn from the excess.
 */
function largeShape(random: RandomStream, shape: number): number {
  const s = Math.sqrt(shape - 0.5);
  const first = random.normal();
  const root = s + first / 2;
  if (first >= 0) return root * root;
  const u = random.uniform();
  if ((4 * Math.SQRT2 - 12 * s) * u <= first * first * first) return root * root;
  if (root > 0 && Math.log(1 - u) <= logRatio(shape, s, first)) return root * root;

  const { centre, width, height } = hatFor(shape, s);
  for (;;) {
    const distance = exponential(random);
    const side = 2 * random.uniform() - 1;
    const t = centre + (side < 0 ? -width : width) * distance;
    if (t < LEFT_CROSSING) continue;
    const excess = Math.expm1(logRatio(shape, s, t)) * Math.exp(distance - (t * t) / 2);
    if (excess > 0 && height * Math.abs(side) <= excess) return (s + t / 2) ** 2;
  }
}

/** A gamma variate of rate 1, as R draws it. */
export function gamma(random: RandomStream, shape: number): number {
  return shape < 1 ? smallShape(random, shape) : largeShape(random, shape);
}
