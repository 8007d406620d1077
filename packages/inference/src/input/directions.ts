import { cycleOf, type Frame, GyrestatError, type Sample, toRadians, TWO_PI } from "@gyrestat/core";
import { checkNumber, meanResultant } from "@gyrestat/core/internal";

/** Angles this close, in radians, are one angle. */
export const SAME_ANGLE = 1e-12;

/** A mean square of sines under this is rounding error: the angles lie on one diameter. */
export const ON_DIAMETER = 1e-26;

/** Under this nR̄², Rayleigh's test cannot tell a sample from a uniform one at 5%. */
export const WEAK_MEAN = 3;

/** An option that is a direction in the sample's frame, as radians. */
export function readDirection(name: string, value: unknown, frame: Frame): number {
  return toRadians(checkNumber(name, value), frame);
}

/** The length of an arc in the frame's unit. */
export function arcIn(radians: number, frame: Frame): number {
  return (radians * cycleOf(frame)) / TWO_PI;
}

/** Throws `degenerate-sample`: `method` needs something that the data lack. */
export function rejectSample(method: string, need: string): never {
  throw new GyrestatError("degenerate-sample", `${method} needs ${need}.`);
}

/** The mean resultant of a sample that has to have a mean direction. */
export function requireMean(
  sample: Sample,
  method: string,
): { direction: number; length: number; variance: number } {
  const { direction, length, variance } = meanResultant(sample);
  if (direction === null) rejectSample(method, "a mean direction, but the angles cancel out");
  return { direction, length, variance };
}

/** Throws if a circular variance shows that all angles are equal. */
export function requireSpread(variance: number, method: string): void {
  if (variance === 0) rejectSample(method, "some spread, but the angles are all equal");
}
