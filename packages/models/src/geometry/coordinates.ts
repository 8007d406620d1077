import { extent, GyrestatError, type Matrix, matrixColumn } from "@gyrestat/core";
import {
  columnsOf,
  deviationOf,
  diagonalMatrix,
  lowerInverse,
  mapColumns,
  matrixOf,
  matrixOfColumns,
  sortedQuantile,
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
  const inverse = lowerInverse(factor);
  return {
    factor,
    to: (points) => matrixOfColumns(mapColumns(inverse, columnsOf(points), origin)),
    from(points) {
      const columns = mapColumns(factor, columnsOf(points));
      return matrixOf(points.rows, points.columns, (i, k) => columns[k][i] + origin[k]);
    },
  };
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

const NORMAL_QUARTILE_RANGE = 1.349;
/** A deviation this many times what the quartiles suggest is due to the tails. */
const INFLATED = 3;
/** The bulk is then the values within this many such deviations of the median. */
const BULK_REACH = 4;

/** The same, but of the bulk alone for a column whose deviation is due to outliers or heavy tails. */
export function bulkDeviations(facts: PointFacts): number[] {
  return columnDeviations(facts).map((deviation, k) => {
    const sorted = matrixColumn(facts.data, k).sort();
    const bulk =
      (sortedQuantile(sorted, 0.75) - sortedQuantile(sorted, 0.25)) / NORMAL_QUARTILE_RANGE;
    if (bulk === 0 || deviation <= INFLATED * bulk) return deviation;
    const median = sortedQuantile(sorted, 0.5);
    return (
      deviationOf(sorted.filter((x) => Math.abs(x - median) <= BULK_REACH * bulk)) || deviation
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
