import type { MatrixInput, MissingOptions, RowFacts } from "@gyrestat/core";
import { completeRows, readMatrixColumns, requireSameRows } from "@gyrestat/core/internal";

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
