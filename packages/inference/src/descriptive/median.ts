import {
  type DistinctAngles,
  extent,
  fromRadians,
  type Sample,
  type SampleOptions,
  TWO_PI,
} from "@gyrestat/core";
import { checkOptions, collapseTies, meanResultant, SAMPLE_OPTIONS } from "@gyrestat/core/internal";
import { type GroupedInput, readEqualClasses } from "../input/grouped.ts";

/** Mean distances this close are the same minimum, apart from rounding. */
const TIE_TOLERANCE = 1e-12;

/** The mean arc distance from each of the ascending angles to all of them, in one sweep. */
export function meanDistances(
  { radians, weights }: Pick<DistinctAngles, "radians" | "weights">,
  n: number,
): Float64Array {
  const count = radians.length;
  const unrolled = (j: number) => (j < count ? radians[j] : radians[j - count] + TWO_PI);
  // Running totals over two turns give the weight and first moment of any arc.
  const mass = new Float64Array(2 * count + 1);
  const moment = new Float64Array(2 * count + 1);
  for (let j = 0; j < 2 * count; j++) {
    const weight = weights[j < count ? j : j - count];
    mass[j + 1] = mass[j] + weight;
    moment[j + 1] = moment[j] + weight * unrolled(j);
  }
  const distances = new Float64Array(count);
  for (let i = 0, opposite = 0; i < count; i++) {
    const theta = radians[i];
    const end = i + count;
    while (opposite < end && unrolled(opposite) <= theta + Math.PI) opposite++;
    const ahead = moment[opposite] - moment[i] - theta * (mass[opposite] - mass[i]);
    const behind = (theta + TWO_PI) * (mass[end] - mass[opposite]) - moment[end] + moment[opposite];
    distances[i] = Math.max(0, ahead + behind) / n;
  }
  return distances;
}

/** The median in radians and the mean arc distance from it. */
export function medianOf(sample: Sample): { median: number | null; meanDeviation: number } {
  const distinct = collapseTies(sample);
  const distances = meanDistances(distinct, sample.n);
  // A resample keeps the rows that it did not draw, with no weight.
  for (let i = 0; i < distances.length; i++) if (distinct.weights[i] === 0) distances[i] = Infinity;
  const [meanDeviation] = extent(distances);
  const best: number[] = [];
  for (let i = 0; i < distances.length; i++) {
    if (distances[i] <= meanDeviation + TIE_TOLERANCE) best.push(distinct.radians[i]);
  }
  const { direction } = meanResultant({
    ...sample,
    radians: Float64Array.from(best),
    weights: undefined,
    n: best.length,
  });
  return { median: direction, meanDeviation };
}

/**
 * The median direction, in the sample's frame: the observed angle with the least mean arc distance
 * to the others. Distinct angles that tie are averaged, and null means that they cancel out.
 * O(n log n).
 *
 * @example
 * medianDirection(angles([350, 0, 20], { unit: "degrees" })); // 0
 */
export function medianDirection(data: GroupedInput, options: SampleOptions = {}): number | null {
  checkOptions(options, SAMPLE_OPTIONS);
  const sample = readEqualClasses(data, options);
  const { median } = medianOf(sample);
  return median === null ? null : fromRadians(median, sample.frame);
}
