import { extent, GyrestatError, type Matrix, matrixColumn } from "@gyrestat/core";
import {
  deviationOf,
  lowerInverse,
  matrixOf,
  multiply,
  sortedQuantile,
  transpose,
} from "@gyrestat/core/internal";
import type { PointFacts } from "./point-set.ts";

/** An affine change of coordinates, z = L⁻¹(x - origin), applied to the rows of a matrix. */
export interface Coordinates {
  /** L, lower triangular. */
  readonly factor: Matrix;
  to(points: Matrix): Matrix;
  from(points: Matrix): Matrix;
}

const MEDIAN_ROWS = 101;

/** A point amid the data that no outlier moves: the medians of some evenly spaced rows. */
function middleOf({ rows, columns, values }: Matrix): Float64Array {
  const count = Math.min(rows, MEDIAN_ROWS);
  return new Float64Array(columns).map((_, k) => {
    const entry = (_: number, i: number) => values[Math.floor((i * rows) / count) * columns + k];
    return sortedQuantile(new Float64Array(count).map(entry).sort(), 0.5);
  });
}

/** Coordinates in which LLᵀ is the identity. Their origin is amid the data, so offsets cost no digits. */
export function coordinatesOf(data: Matrix, factor: Matrix): Coordinates {
  const origin = middleOf(data);
  const [forward, backward] = [lowerInverse(factor), factor].map(transpose);
  const shifted = ({ rows, columns, values }: Matrix, sign: number) =>
    matrixOf(rows, columns, (i, k) => values[i * columns + k] + sign * origin[k]);
  return {
    factor,
    to: (points) => multiply(shifted(points, -1), forward),
    from: (points) => shifted(multiply(points, backward), 1),
  };
}

export function diagonalMatrix(entries: ArrayLike<number>): Matrix {
  return matrixOf(entries.length, entries.length, (i, j) => (i === j ? entries[i] : 0));
}

/** The standard deviation of each column, none of which may be constant. */
export function columnDeviations({ data, names }: PointFacts): number[] {
  return names.map((name, k) => {
    const deviation = deviationOf(matrixColumn(data, k));
    if (deviation > 0 && deviation < Infinity) return deviation;
    throw new GyrestatError(
      "degenerate-sample",
      `Column ${name} has no spread to divide by. Leave it out, or pass { standardize: false }.`,
    );
  });
}

/** Euclidean coordinates in which no squared distance overflows or vanishes: a power of two is their unit. */
export function euclideanCoordinates(data: Matrix): Coordinates {
  let widest = 0;
  for (let k = 0; k < data.columns; k++) {
    const [low, high] = extent(matrixColumn(data, k));
    widest = Math.max(widest, high - low);
  }
  const unit = widest > 0 ? 2 ** Math.floor(Math.log2(widest)) : 1;
  return coordinatesOf(data, diagonalMatrix(new Float64Array(data.columns).fill(unit)));
}
