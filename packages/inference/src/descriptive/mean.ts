import { fromRadians, type SampleOptions } from "@gyrestat/core";
import { checkOptions, meanResultant, SAMPLE_OPTIONS } from "@gyrestat/core/internal";
import { GROUPED_OPTIONS, type GroupedOptions, readClassWidth } from "../input/classes.ts";
import { type GroupedInput, readEqualClasses } from "../input/grouped.ts";
import { groupedResultant } from "./grouping.ts";

/**
 * The direction of the sum of the unit vectors, in the sample's frame; null when they cancel.
 * Oliveira (2013), eq. 1.1.
 *
 * @example
 * meanDirection(angles([350, 20], { unit: "degrees" })); // 5
 */
export function meanDirection(data: GroupedInput, options: SampleOptions = {}): number | null {
  checkOptions(options, SAMPLE_OPTIONS);
  const sample = readEqualClasses(data, options);
  const { direction } = meanResultant(sample);
  return direction === null ? null : fromRadians(direction, sample.frame);
}

/**
 * R̄, the length of the mean unit vector: 1 when all angles agree, near 0 when they are spread. With
 * a `classWidth` of h radians it is multiplied by (h/2) / sin(h/2), to undo the grouping.
 */
export function resultantLength(data: GroupedInput, options: GroupedOptions = {}): number {
  checkOptions(options, GROUPED_OPTIONS);
  const sample = readEqualClasses(data, options);
  return groupedResultant(sample, readClassWidth(options, sample)).length;
}
