import { GyrestatError, type Matrix } from "@gyrestat/core";
import { lowerInverse, matrixOf, multiply, transpose } from "@gyrestat/core/internal";
import { meanOf, type Weighting } from "../input/weights.ts";
import { type LeastSquares, leastSquares } from "../regression/least-squares.ts";

/** A column is aliased when earlier ones leave under this share of its spread, or only its rounding. */
const ALIASED_BELOW = 1e-9;
const ROUNDING = 16 * Number.EPSILON;

/** Under other weights a basis serves until a coefficient's variance is inflated by this. */
const MOST_INFLATION = 100;

/** An orthonormal basis of a design's columns, in which the normal equations lose no digits. */
export interface Basis {
  /** The columns of the design that are not combinations of earlier ones. */
  readonly kept: readonly number[];
  readonly columns: readonly Float64Array[];
  readonly solver: LeastSquares;
  /** Takes coefficients of the basis to those of the kept columns. */
  readonly toDesign: Matrix;
  /** The basis at other rows, from all the design's columns there. */
  at(columns: readonly Float64Array[]): Float64Array[];
}

function subtract(column: Float64Array, multiple: number, other: Float64Array): void {
  for (let i = 0; i < column.length; i++) column[i] -= multiple * other[i];
}

function shifted(column: Float64Array, origin: number): Float64Array {
  const copy = column.slice();
  for (let i = 0; i < copy.length; i++) copy[i] -= origin;
  return copy;
}

/** In place. */
function divide(column: Float64Array, length: number): Float64Array {
  for (let i = 0; i < column.length; i++) column[i] /= length;
  return column;
}

/** Modified Gram-Schmidt under weights. With an `intercept`, that is the first column. O(np²). */
export function orthonormalBasis(
  rows: Weighting,
  design: readonly Float64Array[],
  intercept: boolean,
): Basis {
  const norm = (column: Float64Array) => Math.sqrt(meanOf(rows, column, column));
  const kept: number[] = [];
  const columns: Float64Array[] = [];
  /** Row j holds the j-th kept column in terms of the basis. */
  const loadings: number[][] = [];
  /** Taken off first, and exactly, so that a huge offset costs no digits. */
  const origins = design.map((column, j) => (intercept && j > 0 ? meanOf(rows, column) : 0));
  design.forEach((column, j) => {
    const rest = shifted(column, origins[j]);
    const least = ALIASED_BELOW * norm(rest) + ROUNDING * Math.abs(origins[j]);
    const parts = columns.map((earlier) => {
      const part = meanOf(rows, earlier, rest);
      subtract(rest, part, earlier);
      return part;
    });
    const length = norm(rest);
    if (!(length > least)) return;
    kept.push(j);
    columns.push(divide(rest, length));
    loadings.push([...parts, length]);
  });
  const solver = kept.length > 0 && leastSquares(rows, columns);
  if (!solver)
    throw new GyrestatError(
      "degenerate-sample",
      "The predictors are all 0, so there is nothing to fit.",
    );

  const size = kept.length;
  const centred = transpose(lowerInverse(matrixOf(size, size, (j, k) => loadings[j][k] ?? 0)));
  const shift = matrixOf(size, size, (j, k) => (j === k ? 1 : j === 0 ? -origins[kept[k]] : 0));
  return {
    kept,
    columns,
    solver,
    toDesign: multiply(shift, centred),
    at(given) {
      const result: Float64Array[] = [];
      kept.forEach((j, place) => {
        const rest = shifted(given[j], origins[j]);
        result.forEach((earlier, k) => subtract(rest, loadings[place][k], earlier));
        result.push(divide(rest, loadings[place][place]));
      });
      return result;
    },
  };
}

/** The same basis under other weights, or null if it is then too far from orthonormal. */
export function reweighted(basis: Basis, rows: Weighting): Basis | null {
  const solver = leastSquares(rows, basis.columns);
  const sound = solver?.inverse().values.every((entry) => entry * rows.n < MOST_INFLATION);
  return solver && sound ? { ...basis, solver } : null;
}

/** Σ coefficients[j] columns[j]. */
export function combine(
  columns: readonly Float64Array[],
  coefficients: ArrayLike<number>,
): Float64Array {
  const total = new Float64Array(columns[0].length);
  columns.forEach((column, j) => subtract(total, -coefficients[j], column));
  return total;
}
