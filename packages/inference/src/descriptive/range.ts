import { type AngleInput, fromRadians, type SampleOptions, TWO_PI } from "@gyrestat/core";
import { checkOptions, readSample, SAMPLE_OPTIONS } from "@gyrestat/core/internal";
import { arcIn } from "../input/directions.ts";

/** The longest empty arc among ascending angles, and the index of the angle that ends it. */
export function largestGap(sorted: Float64Array): { gap: number; next: number } {
  let gap = TWO_PI - (sorted[sorted.length - 1] - sorted[0]);
  let next = 0;
  for (let i = 1; i < sorted.length; i++) {
    if (sorted[i] - sorted[i - 1] > gap) [gap, next] = [sorted[i] - sorted[i - 1], i];
  }
  return { gap, next };
}

/**
 * The shortest arc that holds every angle: from `lower` on to `upper`, perhaps past 0, and `length`
 * long, all in the sample's frame. O(n log n).
 *
 * @example
 * circularRange(angles([350, 5, 40], { unit: "degrees" })); // { lower: 350, upper: 40, length: 50 }
 */
export function circularRange(
  data: AngleInput,
  options: SampleOptions = {},
): { lower: number; upper: number; length: number } {
  checkOptions(options, SAMPLE_OPTIONS);
  const { radians, frame } = readSample(data, options);
  const sorted = radians.toSorted();
  const { gap, next } = largestGap(sorted);
  return {
    lower: fromRadians(sorted[next], frame),
    upper: fromRadians(sorted[(next || sorted.length) - 1], frame),
    length: arcIn(TWO_PI - gap, frame),
  };
}
