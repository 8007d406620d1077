import { findRoot, gaussLegendre, normalCdf } from "@gyrestat/core";
import { betaCdf, logGamma } from "@gyrestat/core/internal";

/** The exact law of Rao's statistic costs O(n²), about 50 ms here. */
export const RAO_EXACT_UP_TO = 300;
/** Exact for the density's polynomial pieces up to n = 64, and to rounding beyond. */
const MOST_NODES = 32;

function logChoose(n: number, k: number): number {
  return logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1);
}

/**
 * P(U ≥ u), with U in turns. If j spacings are longer than 1/n, x = nU has the density
 * C(n, j) (n - 1)! xⁿ⁻ʲ⁻¹ φⱼ(x) / ((n - j - 1)! nⁿ⁻¹), where φⱼ is that of a sum of j uniforms.
 * The usual alternating sum for φⱼ is useless from n = 40; the B-spline recurrence used here adds
 * only positive terms, and gives φⱼ at x, x + 1, x + 2, ... together.
 */
function raoExactTail(n: number, u: number): number {
  const logFactors = Float64Array.from(
    { length: n },
    (_, j) => logChoose(n, j) + logGamma(n) - logGamma(n - j) - (n - 1) * Math.log(n),
  );
  const densitiesFrom = (first: number, fraction: number) => {
    const spline = new Float64Array(n).with(0, 1);
    const logs = spline.map((_, i) => Math.log(i + fraction));
    let total = 0;
    for (let j = 1; j < n; j++) {
      for (let i = j - 1; i >= 0; i--) {
        const x = i + fraction;
        if (j > 1) spline[i] = (x * spline[i] + (i > 0 ? (j - x) * spline[i - 1] : 0)) / (j - 1);
        if (i >= first) total += spline[i] * Math.exp(logFactors[j] + (n - j - 1) * logs[i]);
      }
    }
    return total;
  };
  const whole = Math.floor(n * u);
  const cut = n * u - whole;
  const count = Math.min(MOST_NODES, Math.ceil(n / 2));
  const piece = (first: number, lower: number, upper: number) => {
    if (lower === upper) return 0;
    const { nodes, weights } = gaussLegendre(count, { lower, upper });
    return nodes.reduce((total, node, i) => total + weights[i] * densitiesFrom(first, node), 0);
  };
  return piece(whole, cut, 1) + piece(whole + 1, 0, cut);
}

/** ∫₀¹ tᵐ exp(at) dt for m = 0, 1, 2. */
function exponentialMoments(a: number): number[] {
  const SERIES_TERMS = 20;
  if (Math.abs(a) > 1) {
    const zeroth = Math.expm1(a) / a;
    const first = (Math.exp(a) - zeroth) / a;
    return [zeroth, first, (Math.exp(a) - 2 * first) / a];
  }
  return [0, 1, 2].map((m) => {
    let total = 0;
    for (let k = 0, power = 1; k < SERIES_TERMS; power *= a / ++k) total += power / (k + m + 1);
    return total;
  });
}

/** Beyond these shares of the circle, the tail of U is 1 or 0 for any n past the exact range. */
const SADDLEPOINT_RANGE = [0.01, 0.99];
/** Closer than this to the mean, in standard deviations, the r* correction is 0/0. */
const CENTRE = 0.05;

/**
 * Skovgaard's saddlepoint formula, with a relative error of order 1/n. Spacings are exponentials E
 * given their sum; tilting (1 - E)₊ and (E - 1)₊ to the same mean u leaves one equation, in a.
 */
export function raoSaddlepointTail(n: number, u: number): number {
  if (u < SADDLEPOINT_RANGE[0] || u > SADDLEPOINT_RANGE[1]) return u < 0.5 ? 1 : 0;
  const roots = (mean: number) => {
    const excess = (a: number) => {
      const [g0, g1] = exponentialMoments(a);
      return g1 / (g0 + Math.sqrt(g1)) - mean;
    };
    const a = findRoot(excess, { lower: -200, upper: 200 }).x;
    const [g0, g1, g2] = exponentialMoments(a);
    const lambda = 1 / Math.sqrt(g1);
    const mass = g0 + 1 / lambda;
    const tilt = a - lambda;
    const determinant =
      (g2 / mass - mean ** 2) * (2 / (lambda ** 3 * mass) - mean ** 2) - mean ** 4;
    const w = Math.sign(tilt) * Math.sqrt(2 * n * Math.max(0, tilt * mean + 1 - Math.log(mass)));
    return { w, correction: Math.log((tilt * Math.sqrt(n * determinant)) / w) / w };
  };
  const { w, correction } = roots(u);
  const beside = () => roots(1 / Math.E + CENTRE / Math.sqrt(n)).correction;
  return normalCdf(-w - (Math.abs(w) < CENTRE ? beside() : correction));
}

/** P(U ≥ u) for Rao's spacing statistic of n uniform angles, with u in turns. */
export function raoSpacingTail(n: number, u: number): number {
  return n <= RAO_EXACT_UP_TO ? raoExactTail(n, u) : raoSaddlepointTail(n, u);
}

/**
 * With λ gaps expected, the alternating sum loses a factor exp(λ) to rounding, while the chance of
 * no gap is under exp(-λ). Here both errors are about 1e-7.
 */
const CERTAIN_FROM = 16;
/** Terms are under λᵏ/k!, which is then negligible. */
const MOST_GAPS = 100;

/** The chance that n uniform angles leave an empty arc of at least `gap` turns (Stevens, 1939). */
export function largestGapTail(n: number, gap: number): number {
  if (n * (1 - gap) ** (n - 1) > CERTAIN_FROM) return 1;
  let total = 0;
  for (let k = 1, logCount = 0; k <= Math.min(n, MOST_GAPS) && k * gap < 1; k++) {
    logCount += Math.log((n - k + 1) / k);
    total += (-1) ** (k - 1) * Math.exp(logCount + (n - 1) * Math.log1p(-k * gap));
  }
  return total;
}

/** The chance that some half circle holds at most `fewest` of n uniform angles (Ajne, 1968). */
export function emptiestHalfTail(n: number, fewest: number): number {
  const step = n - 2 * fewest;
  if (step <= 0) return 1;
  let total = 0;
  for (let k = fewest, term = 1; k >= 0 && term > Number.EPSILON * total; k -= step) {
    term = step * Math.exp(logChoose(n, k) - (n - 1) * Math.LN2);
    total += term;
  }
  return total;
}

/** The chance of at most `heads` heads in `tosses` tosses of a fair coin. */
export function fairCoinCdf(heads: number, tosses: number): number {
  if (heads < 0) return 0;
  return heads >= tosses ? 1 : betaCdf(0.5, tosses - heads, heads + 1);
}
