import { findRoot } from "@gyrestat/core";
import { floorIndex } from "@gyrestat/core/internal";
import { kernelDensity } from "../density/line/kernel-density.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { hazardVariances, type LifetimeLaw, stepFunction } from "./risk-table.ts";

/**
 * A smoothed product-limit law as the mean of n terms Vᵢ(η), equations 4.3 and 4.4 of Molanes López
 * (2007). Tied events share one value, and a censored row has 0.
 */
export interface SmoothedMean {
  readonly cdf: (eta: number) => number;
  readonly pdf: (eta: number) => number;
  /** Where `cdf` is p or, if it never is, the end of the span on that side. */
  readonly quantile: (p: number) => number;
  /** -2 ln of the empirical likelihood ratio for this mean of the terms; ∞ outside their hull. */
  readonly deviance: (eta: number, mean: number) => number;
  /** u, the variance of the terms, and v, n times that of their mean, which their dependence lowers. */
  readonly variances: (eta: number, mean: number) => { u: number; v: number };
}

/** The deviance is stationary in λ, so its error is the square of this. */
const MULTIPLIER_TOLERANCE = 1e-8;
/** Terms this close to their target are equal to it but for rounding. */
const ROUNDING = 1e-12;
/** A window that holds less of an event than this is empty: η is on the edge of a flat stretch. */
const EMPTY_WINDOW = 1e-6;

/** 2 Σ c ln(1 + λe), at the λ for which Σ c e / (1 + λe) = 0. */
function meanDeviance(errors: Float64Array, counts: Float64Array, size: number, n: number): number {
  let [least, greatest, total] = [Infinity, -Infinity, 0];
  for (let i = 0; i < size; i++) {
    least = Math.min(least, errors[i]);
    greatest = Math.max(greatest, errors[i]);
    total += counts[i] * errors[i];
  }
  if (Math.abs(total) <= ROUNDING * n) return 0;
  if (least >= 0 || greatest <= 0) return Infinity;
  // No weight 1 / (n (1 + λe)) can be as much as 2, which brackets λ clear of the poles.
  const end = (0.5 / n - 1) / (total > 0 ? least : greatest);
  const pole = -1 / (total > 0 ? least : greatest);
  const score = (share: number) => {
    const lambda = share * end;
    let value = 0;
    for (let i = 0; i < size; i++) value += (counts[i] * errors[i]) / (1 + lambda * errors[i]);
    // Dividing out the nearest pole leaves a function that is almost straight.
    return value * (1 - lambda / pole);
  };
  const lambda = end * findRoot(score, { lower: 0, upper: 1, tolerance: MULTIPLIER_TOLERANCE }).x;
  let deviance = 0;
  for (let i = 0; i < size; i++) deviance += 2 * counts[i] * Math.log1p(lambda * errors[i]);
  return Math.max(0, deviance);
}

/** Prepares one sample of n rows for the empirical likelihood. */
export function smoothedMean(law: LifetimeLaw, n: number, kernel: Kernel, h: number): SmoothedMean {
  const { times, jumps, events } = law;
  const reach = kernel.reach * h;
  const weighted = { weights: jumps, normalize: false, computation: "exact", gridSize: 2 } as const;
  const { cdf, pdf, quantile } = kernelDensity(times, { ...weighted, kernel, bandwidth: h });
  const [errors, counts] = [0, 1].map(() => new Float64Array(times.length + 1));
  /** Fills the arrays with the distinct terms less their target, and says how many there are. */
  function fill(eta: number, mean: number): number {
    let [size, zeros] = [floorIndex(times, eta + reach) + 1, n];
    for (let k = 0; k < size; k++) {
      errors[k] = ((n * jumps[k]) / events[k]) * kernel.cdf((eta - times[k]) / h) - mean;
      zeros -= counts[k] = events[k];
    }
    if (zeros > 0) [errors[size], counts[size++]] = [-mean, zeros];
    return size;
  }
  const [lower, upper] = [times[0] - reach, times[times.length - 1] + reach];
  const hazardVariance = stepFunction(times, hazardVariances(law));
  return {
    cdf,
    pdf: (eta) => (pdf(eta) * h * n > EMPTY_WINDOW ? pdf(eta) : 0),
    quantile: (p) => (p <= cdf(lower) ? lower : p >= cdf(upper) ? upper : quantile(p)),
    deviance: (eta, mean) => meanDeviance(errors, counts, fill(eta, mean), n),
    variances(eta, mean) {
      let squares = 0;
      for (let k = fill(eta, mean) - 1; k >= 0; k--) squares += counts[k] * errors[k] ** 2;
      return { u: squares / n, v: (1 - mean) ** 2 * n * hazardVariance(eta) };
    },
  };
}
