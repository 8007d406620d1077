import {
  type AngleInput,
  fromRadians,
  meanResultant,
  readSample,
  type SampleOptions,
} from "@gyrestat/core";

/**
 * The direction of the sum of the unit vectors, in the sample's frame; null when they cancel.
 * Oliveira (2013), eq. 1.1.
 *
 * @example
 * meanDirection(angles([350, 20], { unit: "degrees" })); // 5
 */
export function meanDirection(data: AngleInput, options: SampleOptions = {}): number | null {
  const sample = readSample(data, options);
  const { direction } = meanResultant(sample);
  return direction === null ? null : fromRadians(direction, sample.frame);
}

/** R̄, the length of the mean unit vector: 1 when all angles agree, near 0 when they are spread. */
export function resultantLength(data: AngleInput, options: SampleOptions = {}): number {
  return meanResultant(readSample(data, options)).length;
}
