import {
  type AngleInput,
  angles,
  arcDistance,
  GyrestatError,
  type Matrix,
  type MissingOptions,
  wrapSigned,
} from "@gyrestat/core";
import { checkOptions, choose, matrixOf, reorient, versine } from "@gyrestat/core/internal";
import { arcIn, readDirection, SAME_ANGLE } from "../input/directions.ts";
import { radiansByRow } from "../input/rows.ts";

/**
 * The signed turn from `from` to each angle, in the unit and sense of `data`, within half a cycle
 * either way; an exact half turn is positive. `from` is one angle of that frame, or a sample with a
 * row for each row. Rows that were dropped as missing give NaN, so the result lines up with a table.
 *
 * @example
 * angleDifferences(angles([10, 340], { unit: "degrees" }), 350); // 20, -10
 */
export function angleDifferences(
  data: AngleInput,
  from: AngleInput | number,
  options: MissingOptions = {},
): Float64Array {
  checkOptions(options, ["missing"]);
  const sample = angles(data, { ...options, name: "data" });
  const ends = radiansByRow(sample);
  let starts: Float64Array;
  if (typeof from === "number") {
    starts = new Float64Array(ends.length).fill(readDirection("from", from, sample.frame));
  } else {
    const other = angles(from, { ...options, name: "from" });
    starts = radiansByRow(other).map((theta) => reorient(theta, other.frame, sample.frame));
  }
  if (starts.length !== ends.length) {
    throw new GyrestatError(
      "length-mismatch",
      `data has ${ends.length} rows but from has ${starts.length}. Give one of each per row.`,
    );
  }
  return ends.map((end, row) => {
    const turn = wrapSigned(end - starts[row]);
    return arcIn(turn < SAME_ANGLE - Math.PI ? Math.PI : turn, sample.frame);
  });
}

export interface DistanceOptions {
  /** The angles of the columns. Default: those of the rows. */
  readonly to?: AngleInput;
  /** `arc` (the default) in the sample's unit, `chord` on the unit circle, or `cosine`, 1 - cos. */
  readonly metric?: "arc" | "chord" | "cosine";
}

/** A gibibyte of distances. */
const MOST_ENTRIES = 2 ** 27;

/**
 * The distance between every two angles, as a matrix with a row for each angle of `data`. O(n²).
 *
 * @example
 * matrixRows(pairwiseDistances(angles([350, 20], { unit: "degrees" }))); // [[0, 30], [30, 0]]
 */
export function pairwiseDistances(data: AngleInput, options: DistanceOptions = {}): Matrix {
  checkOptions(options, ["to", "metric"]);
  const { radians: rows, frame } = angles(data, { name: "data" });
  const other = angles(options.to ?? data, { name: "to" });
  const columns = other.radians.map((theta) => reorient(theta, other.frame, frame));
  const measure = choose("metric", options.metric ?? "arc", {
    arc: (arc: number) => arcIn(arc, frame),
    chord: (arc: number) => 2 * Math.sin(arc / 2),
    cosine: versine,
  });
  if (rows.length * columns.length > MOST_ENTRIES) {
    throw new GyrestatError(
      "invalid-argument",
      `${rows.length} × ${columns.length} distances need more than a gibibyte. Pass a block of rows at a time, with all the angles as "to".`,
    );
  }
  return matrixOf(rows.length, columns.length, (i, j) => measure(arcDistance(rows[i], columns[j])));
}
