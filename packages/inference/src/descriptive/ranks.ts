import { TWO_PI } from "@gyrestat/core";
import { collapseTies, floorIndex } from "@gyrestat/core/internal";

function ranksOfRows(indexOfRow: Int32Array, tied: Float64Array): Float64Array {
  let passed = 0;
  const ranks = tied.map((weight) => (passed += weight) - (weight - 1) / 2);
  return new Float64Array(indexOfRow).map((index) => ranks[index]);
}

/** The rank of each angle or arc from 0, ties sharing their mean rank. O(n log n). */
export function angleRanks(radians: Float64Array, weights?: Float64Array): Float64Array {
  const distinct = collapseTies({ radians, weights });
  return ranksOfRows(distinct.indexOfRow, distinct.weights);
}

/** The same for real numbers, which tie only when equal. */
export function valueRanks(values: Float64Array, weights?: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const indexOfRow = new Int32Array(values.length).map((_, i) => floorIndex(sorted, values[i]));
  const tied = new Float64Array(values.length);
  indexOfRow.forEach((index, i) => (tied[index] += weights ? weights[i] : 1));
  return ranksOfRows(indexOfRow, tied);
}

/** Uniform scores: the angles moved, in their order, to even spacing round the circle. */
export function uniformScores(
  radians: Float64Array,
  weights: Float64Array | undefined,
  n: number,
): Float64Array {
  return angleRanks(radians, weights).map((rank) => (TWO_PI * rank) / n);
}
