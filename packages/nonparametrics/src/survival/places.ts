import { floorIndex } from "@gyrestat/core/internal";
import type { GradeTies } from "../relative/grades.ts";
import type { Grades } from "../relative/reflection.ts";

export interface TieOptions {
  /**
   * For comparison events at the time of a reference event. `spread` (default) spaces them over the
   * reference's jump there, so that equal laws give a flat curve on a coarse clock too. `upper` puts
   * them at the top of that jump, as Molanes López (2007) does.
   */
  readonly ties?: GradeTies;
}

/**
 * Places weighted events on a rising step function, which starts from 0 and has these `heights`.
 * The places ascend, and may repeat.
 */
export function placeEvents(
  scale: Readonly<Record<"times" | "heights", Float64Array>>,
  { times, events, weights }: Readonly<Record<"times" | "events" | "weights", Float64Array>>,
  ties: GradeTies,
): Grades {
  const places: number[] = [];
  const shares: number[] = [];
  times.forEach((time, k) => {
    const index = floorIndex(scale.times, time);
    const top = index < 0 ? 0 : scale.heights[index];
    const tied = ties === "spread" && scale.times[index] === time;
    const width = tied ? top - (scale.heights[index - 1] ?? 0) : 0;
    const count = tied ? events[k] : 1;
    for (let left = count - 0.5; left > 0; left--) {
      places.push(top - (width * left) / count);
      shares.push(weights[k] / count);
    }
  });
  return { values: Float64Array.from(places), weights: Float64Array.from(shares) };
}
