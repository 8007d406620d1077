import { extent, type MatrixInput, type MissingOptions, type RowFacts } from "@gyrestat/core";
import { completeRows, meanOf, readMatrixColumns, requireSameRows } from "@gyrestat/core/internal";

export const INDEPENDENT = "The two variables are independent.";

/** The columns of two random vectors, in the rows where both are complete. */
export interface PairedPoints extends RowFacts {
  readonly x: readonly Float64Array[];
  readonly y: readonly Float64Array[];
}

export function readPairedPoints(
  x: MatrixInput,
  y: MatrixInput,
  options: MissingOptions,
): PairedPoints {
  const left = readMatrixColumns("x", x, options).columns;
  const right = readMatrixColumns("y", y, options).columns;
  requireSameRows("x", left[0].length, "y", right[0].length);
  const { columns, ...facts } = completeRows("x", [...left, ...right]);
  return { ...facts, x: columns.slice(0, left.length), y: columns.slice(left.length) };
}

/** Centred, and divided by one common scale, so that no sum overflows or loses digits to an offset. */
export function normalize(columns: readonly Float64Array[]): {
  scale: number;
  columns: Float64Array[];
} {
  const scale = Math.max(...columns.map(extent).map(([least, greatest]) => greatest - least));
  const centre = (column: Float64Array) => {
    const mean = meanOf(column);
    const shifted = column.map((value) => (value - mean) / (scale || 1));
    // The mean of values with a large offset is itself rounded.
    const rest = meanOf(shifted);
    return shifted.map((value) => value - rest);
  };
  return { scale, columns: columns.map(centre) };
}
