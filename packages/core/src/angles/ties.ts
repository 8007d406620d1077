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
  const rows = sample.radians.slice();
  for (let i = 0; i < rows.length; i++) if (TWO_PI - rows[i] < TIE_TOLERANCE) rows[i] = 0;
  const sorted = rows.toSorted();
  const repeats = new Float64Array(sorted.length).fill(1);
  let count = 1;
  for (let i = 1; i < sorted.length; i++) {
    if (sorted[i] - sorted[count - 1] > TIE_TOLERANCE) sorted[count++] = sorted[i];
    else repeats[count - 1]++;
  }
  const radians = sorted.slice(0, count);
  let indexOfRow: Int32Array | undefined;
  const distinct = {
    radians,
    weights: repeats.slice(0, count),
    // Finding each row again costs more than the sort, and many callers never ask.
    get indexOfRow() {
      return (indexOfRow ??= new Int32Array(rows.length).map((_, i) =>
        floorIndex(radians, rows[i]),
      ));
    },
  };
  const { weights } = sample;
  if (weights) {
    distinct.weights.fill(0);
    distinct.indexOfRow.forEach((index, i) => (distinct.weights[index] += weights[i]));
  }
  return distinct;
}
