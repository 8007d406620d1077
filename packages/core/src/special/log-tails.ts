import betainc from "@stdlib/math-base-special-betainc";
import gammainc from "@stdlib/math-base-special-gammainc";
import { findRoot } from "../optimize/find-root.ts";
import { logBeta, logPoissonMass } from "./log-gamma.ts";
import { normalLogCdf } from "./normal.ts";

/** Under this, a tail is taken from its continued fraction, in logarithms. */
const FAR_TAIL = 1e-100;
/**
 * So are all tails from this shape on. stdlib's gamma tails go wrong soon after it, and are a fifth
 * out at 2,000. Its beta tails lose digits once both shapes pass 1e5, and are an eighth out at 1e9.
 */
const LARGE_SHAPE = 100;
/** stdlib's beta tails also lose digits when just one shape is past this. */
const LOPSIDED_SHAPE = 1e6;
/** From this shape on, a gamma variate's cube root is normal to rounding, within so many deviations. */
const NORMAL_ROOT = { shape: 1e12, reach: 8 };
/** A fraction takes most terms at the centre of a law: some thousands for a shape of 1e10. */
const MAX_TERMS = 1e6;

/** first + a₁ / (b₁ + a₂ / (b₂ + ...)), by Lentz's method. */
function continuedFraction(first: number, term: (k: number) => [a: number, b: number]): number {
  let value = first;
  for (let k = 1, c = first, d = 0; k <= MAX_TERMS; k++) {
    const [a, b] = term(k);
    d = 1 / (b + a * d);
    c = b + a / c;
    value *= c * d;
    if (Math.abs(c * d - 1) <= Number.EPSILON) break;
  }
  return value;
}

/** ln(1 - eᵗ) for t ≤ 0. */
const logComplement = (t: number) =>
  t < -Math.LN2 ? Math.log1p(-Math.exp(t)) : Math.log(-Math.expm1(t));

/** ln of the tail of a gamma law that lies on x's side of shape + 1. */
function gammaFraction(x: number, shape: number): number {
  if (shape >= NORMAL_ROOT.shape) {
    // Wilson and Hilferty (1931). The fraction would take millions of terms, and then lose count.
    const root = Math.expm1(Math.log1p((x - shape) / shape) / 3);
    const z = 3 * Math.sqrt(shape) * (root + 1 / (9 * shape));
    if (Math.abs(z) < NORMAL_ROOT.reach) return normalLogCdf(x < shape + 1 ? z : -z);
  }
  const fraction =
    x < shape + 1
      ? continuedFraction(shape, (k) => [
          k % 2 ? -(shape + (k - 1) / 2) * x : (k / 2) * x,
          shape + k,
        ])
      : continuedFraction(x + 1 - shape, (k) => [k * (shape - k), x + 2 * k + 1 - shape]);
  return logPoissonMass(shape, x) + Math.log(shape / fraction);
}

/** P(X ≤ x), or P(X > x) if `upper`, for a gamma law of rate 1. */
export function gammaTail(x: number, shape: number, upper: boolean): number {
  if (x <= 0 || x === Infinity) return Number(upper === x <= 0);
  if (shape < LARGE_SHAPE) return gammainc(x, shape, true, upper);
  const log = gammaFraction(x, shape);
  return upper === x >= shape + 1 ? Math.exp(log) : -Math.expm1(log);
}

/** The logarithm of {@link gammaTail}, finite where that underflows. */
export function gammaLogTail(x: number, shape: number, upper: boolean): number {
  const p = gammaTail(x, shape, upper);
  const far = p <= FAR_TAIL && x > 0 && x < Infinity && upper === x >= shape + 1;
  return far ? gammaFraction(x, shape) : Math.log(p);
}

const suitsStdlib = (a: number, b: number) =>
  Math.min(a, b) < LARGE_SHAPE && Math.max(a, b) < LOPSIDED_SHAPE;

/** ln(1 + eᵗ), without overflow. */
export function softplus(t: number): number {
  return Math.max(t, 0) + Math.log1p(Math.exp(-Math.abs(t)));
}

/**
 * ln of the lower tail of a beta law, at a logit that is not much past the mean's. The fraction is
 * DiDonato and Morris's (1992), in which nothing cancels when one shape dwarfs the other.
 */
function betaFraction(t: number, a: number, b: number): number {
  const x = 1 / (1 + Math.exp(-t));
  const y = 1 / (1 + Math.exp(t));
  const n = a + b;
  const gap = a * y - b * x + 1;
  const fraction = continuedFraction(gap / (a + 1), (k) => {
    const rise = (k * (b - k) * x) / (a + (2 * k - 1));
    const numerator = (rise * x * (a + (k - 1)) * (n + (k - 1))) / (a + (2 * k - 1));
    const denominator = k + rise + ((a + k) * (gap + k * (1 + y))) / (a + 2 * k + 1);
    return [k === 1 ? numerator / a : numerator, denominator];
  });
  // ln(xᵃ yᵇ / a B(a, b)). As a binomial mass it is free of cancellation, unless x or y underflows.
  const front =
    Math.min(x, y) > FAR_TAIL
      ? logPoissonMass(a, n * x) + logPoissonMass(b, n * y) - logPoissonMass(n, n) + Math.log(b / n)
      : -a * softplus(-t) - b * softplus(t) - logBeta(a, b) - Math.log(a);
  return front - Math.log(fraction);
}

/**
 * ln P(logit X ≤ t) for a beta law; the other tail is at (-t, b, a). The logit keeps the digits of
 * both x and 1 - x, which the t and F laws need.
 */
export function betaLogCdf(t: number, a: number, b: number): number {
  if (!Number.isFinite(t)) return Math.min(t, 0);
  const nearer = 1 / (1 + Math.exp(Math.abs(t)));
  if (suitsStdlib(a, b) && nearer > FAR_TAIL) {
    const p = t <= 0 ? betainc(nearer, a, b) : betainc(nearer, b, a, true, true);
    if (p > FAR_TAIL) return Math.log(p);
  }
  const below = t <= Math.log((a + 1) / (b + 1));
  return below ? betaFraction(t, a, b) : logComplement(betaFraction(-t, b, a));
}

/** P(X ≤ x) for a beta law. */
export function betaCdf(x: number, a: number, b: number): number {
  if (x <= 0 || x >= 1) return Number(x >= 1);
  if (suitsStdlib(a, b)) return betainc(x, a, b);
  return Math.exp(betaLogCdf(Math.log(x / (1 - x)), a, b));
}

/** The logit of a beta law's quantile, for p in (0, 1). */
export function betaLogitQuantile(p: number, a: number, b: number): number {
  if (p > 0.5) return -betaLogitQuantile(1 - p, b, a);
  const excess = (t: number) => betaLogCdf(t, a, b) - Math.log(p);
  const centre = Math.log(a / b);
  let reach = Math.sqrt(1 / a + 1 / b);
  while (excess(centre - reach) > 0 || excess(centre + reach) < 0) reach *= 2;
  const range = { lower: centre - reach, upper: centre + reach, tolerance: Number.EPSILON };
  return findRoot(excess, range).x;
}
