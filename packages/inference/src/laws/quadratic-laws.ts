import { integrate } from "@gyrestat/core";
import { checkCount, checkOptions, polynomialValue } from "@gyrestat/core/internal";
import type { Tails } from "../hypothesis/alternative.ts";
import { continuousLaw, fromLower, fromUpper, type NullLaw } from "./null-law.ts";

export interface QuadraticLawOptions {
  /** The sample size, for a correction that is good from about n = 8. Default: the limit. */
  readonly n?: number;
}

const NEGLIGIBLE = 1e-17;
/** Enough for the sharpest integrand whose tail does not underflow. */
const CHEBYSHEV_NODES = 128;

/**
 * P(Σ χ²ⱼ / γⱼ > x) by Smirnov's integrals of exp(-xy/2) / (y √|D(y)|) between the zeros γ₁ and γ₂,
 * γ₃ and γ₄, ... of D(y) = Π (1 - y / γⱼ). They alternate and fall fast, so a far tail is the first
 * alone. Gauss-Chebyshev quadrature absorbs the root at each end.
 */
function smirnovTail(
  x: number,
  zero: (j: number) => number,
  determinant: (y: number) => number,
): number {
  for (let j = 1, total = 0, sign = 1; ; j += 2, sign = -sign) {
    const [from, to] = [zero(j), zero(j + 1)];
    let term = 0;
    for (let node = 0.5; node < CHEBYSHEV_NODES; node++) {
      const y = from + (to - from) * Math.sin((node * Math.PI) / (2 * CHEBYSHEV_NODES)) ** 2;
      const roots = Math.sqrt(((y - from) * (to - y)) / Math.abs(determinant(y)));
      term += (Math.exp((-x * y) / 2) * roots) / (y * CHEBYSHEV_NODES);
    }
    total += sign * term;
    if (term <= NEGLIGIBLE * total) return total;
  }
}

/** exp(-z) K(z) for a Bessel function of small order, by the trapezoidal rule on its integral. */
function dampedBesselK(order: number, z: number): number {
  const step = Math.min(0.2, 0.5 / Math.sqrt(z));
  for (let t = step, total = 0.5; ; t += step) {
    const term = Math.exp(-2 * z * Math.sinh(t / 2) ** 2) * Math.cosh(order * t);
    total += term;
    if (!(term > NEGLIGIBLE * total)) return step * total * Math.exp(-2 * z);
  }
}

/** Σ term(k) Γ(k + 1/2) / k!, for terms that fall like exp(-2k² / x). */
function besselSeries(x: number, term: (k: number) => number): number {
  let total = 0;
  for (let k = 0, weight = Math.sqrt(Math.PI); k < 2 + 5 * Math.sqrt(x); k++) {
    total += weight * term(k);
    weight *= (k + 0.5) / (k + 1);
  }
  return total;
}

/** Near the medians, under which the lower tail is the one to compute. */
const CRAMER_MIDDLE = 0.15;
const ANDERSON_MIDDLE = 0.8;
/** Under this both lower tails underflow. */
const VANISHING = 1e-4;

function cramerLimit(x: number): Tails {
  if (x < VANISHING) return fromLower(0);
  if (x > CRAMER_MIDDLE) {
    const determinant = (y: number) => Math.sin(Math.sqrt(y)) / Math.sqrt(y);
    return fromUpper(smirnovTail(x, (j) => (j * Math.PI) ** 2, determinant));
  }
  const term = (k: number) =>
    Math.sqrt(4 * k + 1) * dampedBesselK(0.25, (4 * k + 1) ** 2 / (16 * x));
  return fromLower(besselSeries(x, term) / (Math.PI ** 1.5 * Math.sqrt(x)));
}

/** The coefficient of 1/n in P(W² ≤ x): Csörgő and Faraway (1996). */
function cramerCorrection(x: number, limitCdf: number): number {
  const cylinderFunctions = (j: number) => {
    const y = j / (2 * Math.sqrt(x));
    const [k1, k3, k5] = [0.25, 0.75, 1.25].map((order) => dampedBesselK(order, (y * y) / 4));
    return {
      second: Math.sqrt(y ** 3 / (8 * Math.PI)) * (k1 + k3) * x ** -0.75,
      third: Math.sqrt(y ** 5 / (32 * Math.PI)) * (2 * k1 + 3 * k3 - k5) * x ** -1.25,
    };
  };
  const series = besselSeries(x, (k) => {
    const [a, b, c] = [1, 3, 5].map((j) => cylinderFunctions(4 * k + j));
    const rest = b.second / 9 + ((2 * k + 3) * c.third) / 12 + (7 * (a.second + c.second)) / 144;
    return a.third / 72 + (2 * k + 1) * rest;
  });
  return limitCdf / 12 - series / Math.PI;
}

/** Beyond this the correction drowns in rounding; its share of the tail grows as x² there. */
const CORRECTED_UP_TO = 4;
/** The correction is the start of an exponential, which it follows once it takes this much of a tail. */
const LINEAR_SHARE = 0.5;

function cramerFinite(x: number, n: number): Tails {
  const { lower, upper } = cramerLimit(x);
  if (lower === 0) return fromLower(0);
  const at = Math.min(x, CORRECTED_UP_TO);
  const { lower: lowerAt, upper: upperAt } = at === x ? { lower, upper } : cramerLimit(at);
  const correction = cramerCorrection(at, lowerAt) / n;
  const kept = (share: number) =>
    share <= LINEAR_SHARE ? 1 - share : (1 - LINEAR_SHARE) * Math.exp(LINEAR_SHARE - share);
  return x > CRAMER_MIDDLE
    ? fromUpper(upper * kept((correction / upperAt) * (x / at) ** 2))
    : fromLower(lower * kept(-correction / lower));
}

/**
 * The law of W², the Cramér-von Mises statistic of a continuous law: in the limit Σ χ²ⱼ / (jπ)², whose
 * tails keep about twelve digits. With `n` it has the 1/n term of Csörgő and Faraway (1996), damped
 * where that would make a tail negative. García-Portugués (2023), eq. 6.6.
 *
 * @example
 * cramerVonMisesLaw().quantile(0.95); // 0.4614
 */
export function cramerVonMisesLaw(options: QuadraticLawOptions = {}): NullLaw {
  checkOptions(options, ["n"]);
  if (options.n === undefined) return continuousLaw("Cramér-von Mises", [0, Infinity], cramerLimit);
  const n = checkCount("n", options.n);
  return continuousLaw(`Cramér-von Mises, n = ${n}`, [1 / (12 * n), n / 3], (x) =>
    cramerFinite(x, n),
  );
}

function andersonLimit(x: number): Tails {
  if (x < VANISHING) return fromLower(0);
  if (x > ANDERSON_MIDDLE) {
    const determinant = (y: number) => Math.cos(Math.PI * Math.sqrt(y + 0.25)) / (Math.PI * y);
    return fromUpper(smirnovTail(x, (j) => j * (j + 1), determinant));
  }
  // Anderson and Darling's (1954) series, whose third term is under 1e-50 here.
  const [first, second] = [1, 5].map((j) => {
    const rate = (j * Math.PI) ** 2 / (8 * x);
    const integrand = (t: number) => Math.exp(x / (8 * (1 + (t * t) / rate)) - t * t);
    return Math.exp(-rate) * integrate(integrand, { lower: 0, upper: Infinity }).value;
  });
  return fromLower((4 * first - 2 * second) / Math.sqrt(Math.PI * x));
}

/** Marsaglia and Marsaglia's (2004) fit to P(A² ≤ x) minus its limit p. */
function andersonCorrection(p: number, n: number): number {
  const turn = 0.01265 + 0.1757 / n;
  if (p > 0.8) {
    return polynomialValue([-130.2137, 745.2337, -1705.091, 1950.646, -1116.36, 255.7844], p) / n;
  }
  if (p < turn) {
    const t = p / turn;
    const size = polynomialValue([0, 0.00006, 0.00078, 0.0037], 1 / n);
    return Math.sqrt(t) * (1 - t) * (49 * t - 102) * size;
  }
  const shape = [-0.00022633, 6.54034, -14.6538, 14.458, -8.259, 1.91864];
  return (polynomialValue(shape, (p - turn) / (0.8 - turn)) * (0.04213 + 0.01365 / n)) / n;
}

/** The fit does not vanish with the upper tail, which it would hold over 0.0006 / n for ever. */
const FITTED_DOWN_TO = 1e-4;

function andersonFinite(x: number, n: number): Tails {
  const { lower, upper } = andersonLimit(x);
  if (x <= ANDERSON_MIDDLE) return fromLower(lower + andersonCorrection(lower, n));
  const at = Math.max(upper, FITTED_DOWN_TO);
  return fromUpper(upper * (1 - andersonCorrection(1 - at, n) / at));
}

/**
 * The law of A², the Anderson-Darling statistic of a continuous law: in the limit Σ χ²ⱼ / (j (j + 1)),
 * whose tails keep about twelve digits. With `n` it has the correction of Marsaglia and Marsaglia
 * (2004), which for upper tails under 1e-4 is kept as a ratio. García-Portugués (2023), eq. 6.8.
 *
 * @example
 * andersonDarlingLaw().quantile(0.95); // 2.4924
 */
export function andersonDarlingLaw(options: QuadraticLawOptions = {}): NullLaw {
  checkOptions(options, ["n"]);
  const support = [0, Infinity] as const;
  if (options.n === undefined) return continuousLaw("Anderson-Darling", support, andersonLimit);
  const n = checkCount("n", options.n);
  return continuousLaw(`Anderson-Darling, n = ${n}`, support, (x) => andersonFinite(x, n));
}
