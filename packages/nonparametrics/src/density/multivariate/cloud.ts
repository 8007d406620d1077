import {
  GyrestatError,
  type Matrix,
  type MatrixInput,
  type RowFacts,
  type SampleOptions,
  sum,
} from "@gyrestat/core";
import {
  checkWeights,
  cholesky,
  completeRows,
  floorIndex,
  matrixOf,
  multiply,
  orderOf,
  readMatrixColumns,
  readNumbers,
  requireSameRows,
  sortedQuantile,
  transpose,
} from "@gyrestat/core/internal";

/** Points by column. */
export interface Cloud {
  readonly columns: readonly Float64Array[];
  /** All positive; absent when each row counts once. */
  readonly weights?: Float64Array;
}

/** A checked, complete sample of points. */
export interface CloudSample extends Cloud, RowFacts {
  readonly names: readonly string[];
}

/** Checks points and their weights. Rows of weight 0 are left out. */
export function readCloud(data: MatrixInput, options: SampleOptions): CloudSample {
  const { names, columns } = readMatrixColumns("data", data, options);
  if (options.weights === undefined) return { names, ...completeRows("data", columns) };
  const given = readNumbers("weights", options.weights, options);
  requireSameRows("data", columns[0].length, "weights", given.length);
  const complete = completeRows("data", [given, ...columns]);
  const [weights, ...rest] = complete.columns;
  checkWeights(weights);
  const n = sum(weights);
  if (n === 0) {
    throw new GyrestatError("empty-input", "data has no complete row with a positive weight.");
  }
  const counted = subset({ columns: rest, weights }, (i) => weights[i] > 0);
  return { names, ...counted, n, missing: complete.missing };
}

/** The rows that pass a test. */
export function subset({ columns, weights }: Cloud, keep: (row: number) => boolean): Cloud {
  const rows: number[] = [];
  for (let i = 0; i < columns[0].length; i++) if (keep(i)) rows.push(i);
  const pick = (column: Float64Array) =>
    new Float64Array(rows.length).map((_, i) => column[rows[i]]);
  return { columns: columns.map(pick), weights: weights && pick(weights) };
}

/** AMAᵀ for a symmetric M, with no asymmetry from rounding. */
export function congruent(a: Matrix, m: Matrix): Matrix {
  const { rows, values } = multiply(multiply(a, m), transpose(a));
  return matrixOf(rows, rows, (i, j) => values[Math.max(i, j) * rows + Math.min(i, j)]);
}

export function diagonalOf({ rows, values }: Matrix): Float64Array {
  return new Float64Array(rows).map((_, k) => values[k * rows + k]);
}

export function scaled(matrix: Matrix, factor: number): Matrix {
  return { ...matrix, values: matrix.values.map((entry) => entry * factor) };
}

/**
 * The quantile function of some values, interpolated linearly. Whole weights count as repeated rows;
 * with others it is not interpolated.
 */
export function quantilesOf(values: Float64Array, weights?: Float64Array): (p: number) => number {
  if (!weights) {
    const sorted = values.toSorted();
    return (p) => sortedQuantile(sorted, p);
  }
  const order = orderOf(values);
  let total = 0;
  const starts = Float64Array.from(order, (i) => (total += weights[i]) - weights[i]);
  const at = (weight: number) => values[order[Math.max(0, floorIndex(starts, weight))]];
  if (!weights.every(Number.isInteger)) return (p) => at(p * total);
  return (p) => {
    const position = p * (total - 1);
    return sortedQuantile([at(position), at(position + 1)], position % 1);
  };
}

/** The lower Cholesky factor of a matrix that only rounding or overflow could have made singular. */
export function factorOf(matrix: Matrix): Matrix {
  const factor = cholesky(matrix, 0);
  if (factor) return factor;
  throw new GyrestatError(
    "degenerate-sample",
    "A covariance or bandwidth matrix is singular to working precision. Change the units, or leave out a nearly collinear column.",
  );
}
