import { extent, findRoot, integrate } from "@gyrestat/core";

/** The law of shift + Σ wⱼ χ²ⱼ, for independent terms of the same degrees of freedom. */
export interface WeightedChiSquare {
  /** Positive. */
  readonly weights: ArrayLike<number>;
  readonly degreesOfFreedom: number;
  /** The mean of the terms that a truncated series leaves out. */
  readonly shift: number;
}

/** The contour leaves the real axis at this angle, so that the integrand dies without ringing. */
const RAY = Math.PI / 3;
const RELATIVE_TOLERANCE = 1e-10;
/** A probability under e to this power underflows. */
const LOG_UNDERFLOW = -745;

/**
 * P(X > x), by inverting the moment generating function along a ray from its saddlepoint. Nothing
 * cancels there, so the far tail keeps about ten digits.
 */
export function weightedChiSquareTail(x: number, law: WeightedChiSquare): number {
  const [, largest] = extent(law.weights);
  // On this scale the generating function is Π (1 - rⱼ s)^(-shape), with its first pole at 1.
  const ratios = Float64Array.from(law.weights, (weight) => weight / largest);
  const shape = law.degreesOfFreedom / 2;
  const y = (x - law.shift) / (2 * largest);
  if (y <= 0) return 1;
  const slope = (s: number) => ratios.reduce((total, r) => total + (shape * r) / (1 - r * s), 0);
  const upperTail = y > slope(0);
  // The saddlepoint of M(s) exp(-sy) / s, on the side of 0 that gives the smaller tail.
  const terms = shape * ratios.length + 1;
  const { x: start } = findRoot(
    (s) => slope(s) - y - 1 / s,
    upperTail
      ? { lower: 0.5 / slope(0.5), upper: 1 - shape / (2 * y + 4 + 2 * slope(0.5)) }
      : { lower: (-2 * terms) / y, upper: -0.5 / y },
  );
  const logPeak = ratios.reduce((total, r) => total - shape * Math.log1p(-r * start), -start * y);
  if (logPeak < LOG_UNDERFLOW) return upperTail ? 0 : 1;
  const tilted = ratios.map((r) => r / (1 - r * start));
  const width = tilted.reduce((total, r) => total + shape * r * r, start ** -2) ** -0.5;

  const integrand = (t: number) => {
    const re = t * width * Math.cos(RAY);
    const im = t * width * Math.sin(RAY);
    let logSize = -re * y - Math.log(Math.hypot(start + re, im));
    let phase = RAY - im * y - Math.atan2(im, start + re);
    for (const r of tilted) {
      logSize -= (shape / 2) * Math.log((1 - r * re) ** 2 + (r * im) ** 2);
      phase += shape * Math.atan2(r * im, 1 - r * re);
    }
    return width * Math.exp(logSize) * Math.sin(phase);
  };
  const range = { lower: 0, upper: Infinity, relativeTolerance: RELATIVE_TOLERANCE };
  const signed = (Math.exp(logPeak) * integrate(integrand, range).value) / Math.PI;
  return upperTail ? signed : 1 + signed;
}

/** Terms kept of an infinite series. The rest have a variance under 1e-5 of the whole. */
const SERIES_TERMS = 80;

/** The law of Σ weight(k) χ²ₖ over all k from 1, given the sum of all the weights. */
export function chiSquareSeries(
  weight: (k: number) => number,
  totalWeight: number,
  degreesOfFreedom: number,
): WeightedChiSquare {
  const weights = Float64Array.from({ length: SERIES_TERMS }, (_, i) => weight(i + 1));
  const rest = weights.reduce((left, kept) => left - kept, totalWeight);
  return { weights, degreesOfFreedom, shift: degreesOfFreedom * rest };
}
