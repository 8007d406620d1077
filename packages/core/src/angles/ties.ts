import type { Sample } from "../input/sample.ts";
import { floorIndex } from "../vectors.ts";
import { TWO_PI } from "./wrap.ts";

/** The distinct angles of a sample, with the weight that falls on each. */
export interface DistinctAngles {
  /** Ascending, in [0, 2π). */
  readonly radians: Float64Array;
  readonly weights: Float64Array;
  /** For each row of the sample, the index of its angle. */
  readonly indexOfRow: Int32Array;
}

/** Closer angles are one angle: 2π printed to 15 digits must tie with 0. */
const TIE_TOLERANCE = 1e-12;

/** Sorts a sample and merges its ties, so that later sums run over distinct angles. O(n log n). */
export function collapseTies(sample: Pick<Sample, "radians" | "weights">): DistinctAngles {
  const snap = (angle: number) => (TWO_PI - angle < TIE_TOLERANCE ? 0 : angle);
  const sorted = sample.radians.map(snap).sort();
  let count = 1;
  for (let i = 1; i < sorted.length; i++) {
    if (sorted[i] - sorted[count - 1] > TIE_TOLERANCE) sorted[count++] = sorted[i];
  }
  const radians = sorted.slice(0, count);
  const weights = new Float64Array(count);
  const indexOfRow = new Int32Array(sorted.length);
  for (let i = 0; i < indexOfRow.length; i++) {
    indexOfRow[i] = floorIndex(radians, snap(sample.radians[i]));
    weights[indexOfRow[i]] += sample.weights ? sample.weights[i] : 1;
  }
  return { radians, weights, indexOfRow };
}
