import { logGamma } from "@gyrestat/core/internal";

/** A mixture of the N densities beta(j, N - j + 1): a polynomial on [0, 1] of degree N - 1. */
export interface BernsteinMixture {
  /** The weight of each beta density. */
  readonly masses: Float64Array;
  /** Order 0 is the density. */
  readonly derivative: (order: number) => (t: number) => number;
  /** Ψ of an even order ℓ: (-1)^(ℓ/2) times the integral of the squared derivative of order ℓ/2. */
  readonly functional: (order: number) => number;
}

/** The number of beta densities that Molanes López (2007) uses, section 2.3.3. */
export const BERNSTEIN_COMPONENTS = 14;

/** Binomial probabilities under this share of the greatest are left out. */
const NEGLIGIBLE = 1e-17;

const logChoose = (n: number, k: number) => logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1);

/** Visits the probabilities of a binomial law outwards from its mode, in O(√size). */
export function eachBinomial(
  size: number,
  p: number,
  visit: (k: number, probability: number) => void,
): void {
  if (p <= 0 || p >= 1) return visit(p <= 0 ? 0 : size, 1);
  const mode = Math.min(size, Math.floor((size + 1) * p));
  const peak = Math.exp(
    logChoose(size, mode) + mode * Math.log(p) + (size - mode) * Math.log1p(-p),
  );
  const odds = p / (1 - p);
  for (let k = mode, term = peak; term > NEGLIGIBLE * peak; k++) {
    visit(k, term);
    term *= (odds * (size - k)) / (k + 1);
  }
  for (let k = mode, term = peak; (term *= k / (odds * (size - k + 1))) > NEGLIGIBLE * peak;) {
    visit(--k, term);
  }
}

/** ∫ (Σ cᵢ Bᵢ)² over the Bernstein basis, whose Gram matrix falls away from its diagonal. */
function squaredNorm(c: Float64Array): number {
  const degree = c.length - 1;
  let total = 0;
  for (let i = 0, diagonal = 1 / (2 * degree + 1); i <= degree; i++) {
    let row = c[i] * diagonal;
    for (let j = i, entry = diagonal; j < degree && entry > NEGLIGIBLE * diagonal; j++) {
      entry *= ((degree - j) * (i + j + 1)) / ((j + 1) * (2 * degree - i - j));
      row += 2 * c[j + 1] * entry;
    }
    total += c[i] * row;
    diagonal *= ((degree - i) * (2 * i + 1)) / ((i + 1) * (2 * degree - 2 * i - 1));
  }
  return Math.max(0, total);
}

/**
 * The Bernstein density of a distribution function on [0, 1], given at 0, 1/N, ..., 1; Molanes López
 * (2007), eq. 2.32. Any mass at 0 goes to the first beta density, and the total is not rescaled.
 * Derivatives are finite differences of the weights.
 */
export function bernsteinMixture(cdf: Float64Array): BernsteinMixture {
  const masses = cdf.slice(1).map((value, j) => value - (j === 0 ? 0 : cdf[j]));
  const coefficients = (order: number): Float64Array => {
    if (order === 0) return masses.map((mass) => mass * masses.length);
    const lower = coefficients(order - 1);
    return lower.slice(1).map((value, j) => (lower.length - 1) * (value - lower[j]));
  };
  return {
    masses,
    derivative(order) {
      const c = coefficients(order);
      return (t) => {
        let total = 0;
        if (c.length > 0) eachBinomial(c.length - 1, t, (k, basis) => (total += c[k] * basis));
        return total;
      };
    },
    functional: (order) => (-1) ** (order / 2) * squaredNorm(coefficients(order / 2)),
  };
}
