import type { Matrix } from "@gyrestat/core";
import { cholesky, choleskyInverse, choleskySolve, matrixOf } from "@gyrestat/core/internal";
import { meanOf, type Weighting } from "../input/weights.ts";

export interface LeastSquaresFit {
  readonly coefficients: Float64Array;
  readonly residuals: Float64Array;
  /** The weighted sum of squared residuals. */
  readonly squares: number;
}

/** A design that has been factored once, to fit any number of responses. */
export interface LeastSquares {
  /** (XᵀWX)⁻¹: times the error variance, the covariance of the coefficients. */
  inverse(): Matrix;
  fit(response: Float64Array): LeastSquaresFit;
}

/** With a smaller pivot, the normal equations would leave under about five digits. */
const COLLINEAR_BELOW = 1e-11;

/** Weighted least squares on a few columns; null if they are collinear. O(n columns²). */
export function leastSquares(
  rows: Weighting,
  columns: readonly Float64Array[],
): LeastSquares | null {
  const size = columns.length;
  const total = (a: Float64Array, b: Float64Array) => rows.n * meanOf(rows, a, b);
  const gram = matrixOf(size, size, (i, j) => (j <= i ? total(columns[i], columns[j]) : 0));
  const factor = cholesky(gram, COLLINEAR_BELOW);
  if (!factor) return null;
  return {
    inverse: () => choleskyInverse(factor),
    fit(response) {
      const coefficients = choleskySolve(
        factor,
        columns.map((column) => total(column, response)),
      );
      const residuals = response.slice();
      columns.forEach((column, j) => {
        for (let i = 0; i < residuals.length; i++) residuals[i] -= coefficients[j] * column[i];
      });
      return { coefficients, residuals, squares: total(residuals, residuals) };
    },
  };
}
