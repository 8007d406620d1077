import gammaln from "@stdlib/math-base-special-gammaln";
import { findRoot } from "../optimize/find-root.ts";
import { betaLogCdf, betaLogitQuantile, gammaTail } from "./log-tails.ts";

/** P(X ≤ x) for a gamma law of rate 1. */
export function gammaCdf(x: number, shape: number): number {
  return gammaTail(x, shape, false);
}

/** P(χ² > x), precise far into the tail. */
export function chiSquareTail(x: number, degreesOfFreedom: number): number {
  return gammaTail(x / 2, degreesOfFreedom / 2, true);
}

/** The x with P(χ² ≤ x) = p. */
export function chiSquareQuantile(p: number, degreesOfFreedom: number): number {
  if (p <= 0 || p >= 1) return p <= 0 ? 0 : Infinity;
  const shape = degreesOfFreedom / 2;
  const excess = (x: number) =>
    p < 0.5 ? gammaCdf(x, shape) - p : 1 - p - chiSquareTail(2 * x, degreesOfFreedom);
  // P(X ≤ x) is under xᵏ / Γ(k + 1), and no tail that a double can tell from 0 lies past the upper end.
  const range = {
    lower: (Math.log(p) + gammaln(shape + 1)) / shape - 1,
    upper: Math.log(shape + 10 * Math.sqrt(shape) + 50),
  };
  return 2 * Math.exp(findRoot((log) => excess(Math.exp(log)), range).x);
}

/** The x with P(X ≤ x) = p for a beta law. */
export function betaQuantile(p: number, a: number, b: number): number {
  return p <= 0 || p >= 1 ? Number(p >= 1) : 1 / (1 + Math.exp(-betaLogitQuantile(p, a, b)));
}

/** P(F > x) for Snedecor's law, precise far into the tail. */
export function fTail(x: number, numerator: number, denominator: number): number {
  if (x <= 0) return 1;
  const logit = Math.log(denominator / numerator / x);
  return Math.exp(betaLogCdf(logit, denominator / 2, numerator / 2));
}
