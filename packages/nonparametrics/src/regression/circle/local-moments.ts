import type { Harmonics, SeriesEvaluator } from "@gyrestat/core";
import { type KernelSeries, RELIABLE_SHARE } from "../../kernel/series.ts";
import type { KernelWindow } from "../../kernel/window.ts";
import type { KnotData } from "./design.ts";

/** The kernel-weighted means and covariances of s = sin(Θ - θ) and y, round one angle θ. */
export interface LocalMoments {
  /** Σ w exp(ν(cos u - 1)). */
  weight: number;
  meanSine: number;
  meanResponse: number;
  sineVariance: number;
  covariance: number;
}

const RESPONSE_SLOT = 1;

/** The moments of a centred window, in two passes so that nothing cancels. */
export function windowMoments(window: KernelWindow, { weights, means }: KnotData): LocalMoments {
  const { count, index, kernel, sine } = window;
  let total = 0;
  let meanSine = 0;
  let meanResponse = 0;
  for (let i = 0; i < count; i++) {
    const weight = weights[index[i]] * kernel[i];
    total += weight;
    meanSine += (weight / total) * (sine[i] - meanSine);
    meanResponse += (weight / total) * (means[index[i]] - meanResponse);
  }
  let sineVariance = 0;
  let covariance = 0;
  for (let i = 0; i < count; i++) {
    const lever = (weights[index[i]] * kernel[i] * (sine[i] - meanSine)) / total;
    sineVariance += lever * (sine[i] - meanSine);
    covariance += lever * (means[index[i]] - meanResponse);
  }
  return {
    weight: total * Math.exp(window.logScale),
    meanSine,
    meanResponse,
    sineVariance,
    covariance,
  };
}

/**
 * The moments at many points from five Fourier series. The function returned fills in those of one
 * point, or says false where the series has too few digits left.
 */
export function seriesMoments(
  points: SeriesEvaluator,
  kernel: KernelSeries,
  sums: { readonly weights: Harmonics; readonly responses: Harmonics },
): (point: number, into: LocalMoments) => boolean {
  const [t0, t1, s0, s1, s2] = points.evaluate(
    kernel.sum(sums.responses, 0, RESPONSE_SLOT),
    kernel.sum(sums.responses, 1, RESPONSE_SLOT),
    kernel.sum(sums.weights, 0),
    kernel.sum(sums.weights, 1),
    kernel.sum(sums.weights, 2),
  );
  const floor = RELIABLE_SHARE * sums.weights.cos[0];
  return (i, into) => {
    into.weight = s0[i];
    into.meanSine = s1[i] / s0[i];
    into.meanResponse = t0[i] / s0[i];
    into.sineVariance = s2[i] / s0[i] - into.meanSine * into.meanSine;
    into.covariance = t1[i] / s0[i] - into.meanSine * into.meanResponse;
    // A full window has a sine variance of about 1/ν.
    return s0[i] > floor && s0[i] * into.sineVariance * (1 + kernel.nu) > floor;
  };
}
