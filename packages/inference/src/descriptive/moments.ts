import { type AngleInput, GyrestatError, type Sample, type SampleOptions } from "@gyrestat/core";
import {
  checkCount,
  checkOptions,
  meanResultant,
  readSample,
  SAMPLE_OPTIONS,
  versine,
} from "@gyrestat/core/internal";

/** The weighted mean of a function of each angle's offset from `origin`. */
export function meanAbout(
  { radians, weights, n }: Sample,
  origin: number,
  f: (delta: number) => number,
): number {
  let total = 0;
  for (let i = 0; i < radians.length; i++)
    total += (weights ? weights[i] : 1) * f(radians[i] - origin);
  return total / n;
}

/** Mardia's standardised skewness and kurtosis, in versines so that a tight sample keeps its digits. */
export function shapeOf(
  sample: Sample,
  mean: number,
  variance: number,
): { skewness: number; kurtosis: number } {
  // sin 2δ = 2 sin δ - 2 sin δ vers δ, and the sines sum to 0 about the mean.
  const sine = -2 * meanAbout(sample, mean, (delta) => Math.sin(delta) * versine(delta));
  const squared = meanAbout(sample, mean, (delta) => versine(delta) ** 2);
  return {
    skewness: sine / variance ** 1.5,
    kurtosis: (2 * squared) / variance ** 2 - 6 + variance * (4 - variance),
  };
}

/**
 * The sample means of cos kθ and sin kθ, for k = `order` (default 1). With `central`, θ is measured
 * from the mean direction.
 *
 * @example
 * trigonometricMoment(headings, { order: 2, central: true }).sin; // 0 for a symmetric sample
 */
export function trigonometricMoment(
  data: AngleInput,
  options: SampleOptions & { readonly order?: number; readonly central?: boolean } = {},
): { cos: number; sin: number } {
  checkOptions(options, [...SAMPLE_OPTIONS, "order", "central"]);
  const sample = readSample(data, options);
  const order = checkCount("order", options.order ?? 1, 0);
  const origin = options.central ? meanResultant(sample).direction : 0;
  if (origin === null) {
    throw new GyrestatError(
      "degenerate-sample",
      "The sample has no mean direction to take a central moment about.",
    );
  }
  return {
    cos: meanAbout(sample, origin, (delta) => Math.cos(order * delta)),
    sin: meanAbout(sample, origin, (delta) => Math.sin(order * delta)),
  };
}
