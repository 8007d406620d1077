import gammaln from "@stdlib/math-base-special-gammaln";
import { polynomialValue } from "./polynomial.ts";

const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360];
/** From here on, those terms leave under 1e-17. */
const SERIES_FROM = 15;
const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

/** What Stirling's formula leaves out: ln Γ(x) - (x - ½) ln x + x - ln √(2π), for x > 0. */
export function stirlingRemainder(x: number): number {
  if (x >= SERIES_FROM) return polynomialValue(STIRLING, 1 / (x * x)) / x;
  return gammaln(x) - (x - 0.5) * Math.log(x) + x - LOG_ROOT_TWO_PI;
}

/** ln B(a, b), free of the cancellation between ln Γ of two large arguments. */
export function logBeta(a: number, b: number): number {
  const small = Math.min(a, b);
  const large = Math.max(a, b);
  const rest = stirlingRemainder(large) - stirlingRemainder(a + b);
  return (
    gammaln(small) +
    rest -
    (large - 0.5) * Math.log1p(small / large) +
    small * (1 - Math.log(a + b))
  );
}

/** ln(λᵏ exp(-λ) / Γ(k + 1)) for real k ≥ 0, in Loader's (2000) form, which is precise for large k. */
export function logPoissonMass(k: number, mean: number): number {
  if (k === 0) return -mean;
  const excess = (mean - k) / k;
  const logRatio = Math.abs(excess) < 0.5 ? Math.log1p(excess) : Math.log(mean) - Math.log(k);
  return k * logRatio - (mean - k) - stirlingRemainder(k) - LOG_ROOT_TWO_PI - Math.log(k) / 2;
}
