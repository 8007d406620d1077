import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import erfcx from "@stdlib/math-base-special-erfcx";
import { TWO_PI } from "../angles/wrap.ts";
import { integrate } from "../calculus/integrate.ts";

/** The standard normal density φ(z). */
export function normalPdf(z: number): number {
  return Math.exp(-0.5 * z * z) / Math.sqrt(TWO_PI);
}

/** ln φ(z). */
export function normalLogPdf(z: number): number {
  return -0.5 * (z * z + Math.log(TWO_PI));
}

/** The standard normal distribution function Φ(z), precise in the lower tail. */
export function normalCdf(z: number): number {
  return 0.5 * erfc(-z * Math.SQRT1_2);
}

/** ln Φ(z), finite where Φ itself underflows. */
export function normalLogCdf(z: number): number {
  if (z > 0) return Math.log1p(-normalCdf(-z));
  return Math.log(0.5 * erfcx(-z * Math.SQRT1_2)) - 0.5 * z * z;
}

/** The standard normal quantile Φ⁻¹(p). */
export function normalQuantile(p: number): number {
  return -Math.SQRT2 * erfcinv(2 * p);
}

/** Owen's T(h, a) = (1/2π) ∫₀ᵃ exp(-h²(1 + x²)/2) / (1 + x²) dx, to about 1e-15 absolute. */
export function owensT(h: number, a: number): number {
  if (a < 0) return -owensT(h, -a);
  if (a > 1) {
    // Owen's reflection keeps the integrand smooth on a short interval.
    const tail = normalCdf(-Math.abs(h));
    const scaledTail = normalCdf(-Math.abs(a * h));
    return (tail + scaledTail) / 2 - tail * scaledTail - owensT(a * h, 1 / a);
  }
  const integrand = (x: number) => Math.exp(-0.5 * h * h * (1 + x * x)) / (1 + x * x);
  return integrate(integrand, { lower: 0, upper: a, absoluteTolerance: 1e-15 }).value / TWO_PI;
}
