import {
  besselRatio,
  besselRatioComplement,
  besselRatioDerivative,
  integrate,
  inverseBesselRatio,
  logScaledBesselI,
  normalCdf,
  normalPdf,
} from "@gyrestat/core";

/** Under this κ two terms of the rate's series are more precise than its definition. */
const SERIES_UP_TO = 1e-3;
/** Within this many standard deviations of 0 the symmetric law needs no correction. */
const CENTRE = 1e-2;
const RELATIVE_TOLERANCE = 1e-8;
/** Angles are resolved to about 1e-8 by their cosines, which caps κ and keeps p above 0. */
const LEAST_VARIANCE = Number.EPSILON;

/** κ A(κ) - ln I₀(κ): the mean of n uniform unit vectors reaches A(κ) with odds exp(-n rate). */
function rate(kappa: number): number {
  if (kappa < SERIES_UP_TO) return (kappa ** 2 / 4) * (1 - (3 * kappa ** 2) / 16);
  return -kappa * besselRatioComplement(kappa) - logScaledBesselI(0, kappa);
}

/** Outside this range of κ the next term has reached its limit, and its formula would cancel. */
const NEXT_TERM_RANGE = [0.01, 1000];

/** n times the relative error of the saddlepoint density, from the cumulants of (cos θ, sin θ). */
function nextTerm(tilt: number): number {
  const kappa = Math.min(NEXT_TERM_RANGE[1], Math.max(NEXT_TERM_RANGE[0], tilt));
  const a = besselRatio(kappa);
  const xx = besselRatioDerivative(kappa);
  const yy = a / kappa;
  const xyy = (xx - yy) / kappa;
  const xxx = -2 * a * xx - xyy;
  const xxyy = (xxx - 2 * xyy) / kappa;
  const xxxx = -2 * xx * xx - 2 * a * xxx - xxyy;
  const kurtosis = xxxx / xx ** 2 + (2 * xxyy) / (xx * yy) + (3 * xyy) / (kappa * yy ** 2);
  const along = xxx / xx ** 1.5;
  const across = xyy / (Math.sqrt(xx) * yy);
  return (kurtosis - (along + across) ** 2) / 8 - (along ** 2 + 3 * across ** 2) / 12;
}

/** P(R̄ ≥ length) for n uniform angles, from the normalised second-order saddlepoint density. */
export function rayleighSaddlepoint(n: number, length: number, variance: number): number {
  const unit = 1 / Math.sqrt(n);
  const logMassBeyond = (from: number) => {
    const base = rate(from);
    // The tail falls as a power of κ, so the integral runs over its logarithm.
    const step = 1 / (1 + Math.min(n * from * from, n));
    const density = (t: number) => {
      const kappa = (from + unit) * Math.exp(t * step) - unit;
      if (!(kappa > 0 && kappa < LEAST_VARIANCE ** -4)) return 0;
      const volume = kappa * besselRatio(kappa) * besselRatioDerivative(kappa);
      const exponent = nextTerm(kappa) / n - n * (rate(kappa) - base);
      return step * (kappa + unit) * Math.sqrt(volume) * Math.exp(exponent);
    };
    const range = { lower: 0, upper: Infinity, relativeTolerance: RELATIVE_TOLERANCE };
    return Math.log(integrate(density, { ...range, absoluteTolerance: 0 }).value) - n * base;
  };
  const kappa = inverseBesselRatio(length, Math.max(variance, LEAST_VARIANCE));
  return Math.exp(logMassBeyond(kappa) - logMassBeyond(0));
}

/** exp(-Z) for Z = nR̄², with two correction terms under 50 observations. */
export function rayleighSeries(n: number, length: number): number {
  const z = n * length * length;
  const first = (2 * z - z * z) / (4 * n);
  const second = (24 * z - 132 * z ** 2 + 76 * z ** 3 - 9 * z ** 4) / (288 * n * n);
  return Math.exp(-z) * (n < 50 ? 1 + first - second : 1);
}

/** P(C̄ ≥ c) for the mean cosine of n uniform angles, by Barndorff-Nielsen's r* formula. */
export function meanCosineSaddlepoint(n: number, c: number): number {
  const size = Math.min(Math.abs(c), 1 - LEAST_VARIANCE);
  const kappa = inverseBesselRatio(size);
  const w = Math.sqrt(2 * n * rate(kappa));
  const v = kappa * Math.sqrt(n * besselRatioDerivative(kappa));
  return normalCdf(-Math.sign(c) * (w < CENTRE ? w : w + Math.log(v / w) / w));
}

/** The same by two terms of the Edgeworth series in z = √(2n) C̄. */
export function meanCosineSeries(n: number, c: number): number {
  const z = Math.sqrt(2 * n) * c;
  const first = (3 * z - z ** 3) / (16 * n);
  const second = (15 * z + 305 * z ** 3 - 125 * z ** 5 + 9 * z ** 7) / (4608 * n * n);
  return normalCdf(-z) + normalPdf(z) * (first + second);
}
