import { GyrestatError, type Sample } from "@gyrestat/core";
import { checkCount, checkOptions, meanResultant, versine } from "@gyrestat/core/internal";
import { GROUPED_OPTIONS, type GroupedOptions, readClassWidth } from "../input/classes.ts";
import { type GroupedInput, readEqualClasses } from "../input/grouped.ts";
import { groupingFactor } from "./grouping.ts";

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

/** Fisher's circular dispersion, (1 - ā₂) / 2R̄²: n times the variance of the mean direction. */
export function dispersionOf(sample: Sample, mean: number, length: number): number {
  return meanAbout(sample, mean, (delta) => Math.sin(delta) ** 2) / (length * length);
}

/**
 * Mardia's standardised skewness and kurtosis, in versines so that a tight sample keeps its digits.
 * `variance` must already be corrected for classes `width` radians wide.
 */
export function shapeOf(
  sample: Sample,
  mean: number,
  variance: number,
  width: number,
): { skewness: number; kurtosis: number } {
  const [first, second] = [groupingFactor(width), groupingFactor(width, 2)];
  // sin 2δ = 2 sin δ - 2 sin δ vers δ, and the sines sum to 0 about the mean.
  const sine = -2 * meanAbout(sample, mean, (delta) => Math.sin(delta) * versine(delta));
  // vers² δ = 3/2 - 2 cos δ + (cos 2δ)/2, and each harmonic has its own correction.
  const gain = (delta: number) =>
    ((second - 1) * Math.cos(2 * delta)) / 2 - 2 * (first - 1) * Math.cos(delta);
  const squared = meanAbout(sample, mean, (delta) => versine(delta) ** 2 + (width && gain(delta)));
  return {
    skewness: (second * sine) / variance ** 1.5,
    kurtosis: (2 * squared) / variance ** 2 - 6 + variance * (4 - variance),
  };
}

/**
 * The sample means of cos kθ and sin kθ, for k = `order` (default 1). With `central`, θ is measured
 * from the mean direction. A `classWidth` of h radians multiplies both by (kh/2) / sin(kh/2).
 *
 * @example
 * trigonometricMoment(headings, { order: 2, central: true }).sin; // 0 for a symmetric sample
 */
export function trigonometricMoment(
  data: GroupedInput,
  options: GroupedOptions & { readonly order?: number; readonly central?: boolean } = {},
): { cos: number; sin: number } {
  checkOptions(options, [...GROUPED_OPTIONS, "order", "central"]);
  const sample = readEqualClasses(data, options);
  const order = checkCount("order", options.order ?? 1, 0);
  const origin = options.central ? meanResultant(sample).direction : 0;
  if (origin === null) {
    throw new GyrestatError(
      "degenerate-sample",
      "The sample has no mean direction to take a central moment about.",
    );
  }
  const factor = groupingFactor(readClassWidth(options, sample), order);
  return {
    cos: factor * meanAbout(sample, origin, (delta) => Math.cos(order * delta)),
    sin: factor * meanAbout(sample, origin, (delta) => Math.sin(order * delta)),
  };
}
