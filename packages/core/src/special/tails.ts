import betainc from "@stdlib/math-base-special-betainc";
import betaincinv from "@stdlib/math-base-special-betaincinv";
import gammainc from "@stdlib/math-base-special-gammainc";
import gammaincinv from "@stdlib/math-base-special-gammaincinv";

/** P(X ≤ x) for a gamma law of rate 1. */
export function gammaCdf(x: number, shape: number): number {
  return x <= 0 ? 0 : x === Infinity ? 1 : gammainc(x, shape, true, false);
}

/** P(χ² > x), precise far into the tail. */
export function chiSquareTail(x: number, degreesOfFreedom: number): number {
  return x <= 0 ? 1 : x === Infinity ? 0 : gammainc(x / 2, degreesOfFreedom / 2, true, true);
}

/** The x with P(χ² ≤ x) = p. */
export function chiSquareQuantile(p: number, degreesOfFreedom: number): number {
  return 2 * gammaincinv(p, degreesOfFreedom / 2);
}

/** P(X ≤ x) for a beta law. */
export function betaCdf(x: number, a: number, b: number): number {
  return x <= 0 ? 0 : x >= 1 ? 1 : betainc(x, a, b);
}

/** The inverse of {@link betaCdf}. */
export function betaQuantile(p: number, a: number, b: number): number {
  return betaincinv(p, a, b);
}

/** P(F > x) for Snedecor's law, precise far into the tail. */
export function fTail(x: number, numerator: number, denominator: number): number {
  if (x <= 0) return 1;
  return betaCdf(denominator / (denominator + numerator * x), denominator / 2, numerator / 2);
}
