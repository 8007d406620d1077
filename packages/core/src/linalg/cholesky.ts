import { type Matrix, matrixOf } from "./matrix.ts";

/**
 * The lower triangular L with LLᵀ = A, from the lower triangle of A. It is null unless every pivot
 * keeps more than `tolerance` of its diagonal entry, so unless A is positive definite. O(n³).
 */
export function cholesky({ rows: n, values: a }: Matrix, tolerance = 1e-13): Matrix | null {
  const factor = matrixOf(n, n);
  const l = factor.values;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = a[i * n + j];
      for (let k = 0; k < j; k++) rest -= l[i * n + k] * l[j * n + k];
      if (j < i) l[i * n + j] = rest / l[j * n + j];
      else if (rest > tolerance * Math.abs(a[i * n + i])) l[i * n + i] = Math.sqrt(rest);
      else return null;
    }
  }
  return factor;
}

/** The x with LLᵀx = b. O(n²). */
export function choleskySolve({ rows: n, values: l }: Matrix, b: ArrayLike<number>): Float64Array {
  const x = Float64Array.from(b);
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < i; k++) x[i] -= l[i * n + k] * x[k];
    x[i] /= l[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) x[i] -= l[k * n + i] * x[k];
    x[i] /= l[i * n + i];
  }
  return x;
}

/** The inverse of LLᵀ. O(n³). */
export function choleskyInverse(factor: Matrix): Matrix {
  const n = factor.rows;
  const inverse = matrixOf(n, n);
  for (let i = 0; i < n; i++) {
    inverse.values.set(choleskySolve(factor, new Float64Array(n).with(i, 1)), i * n);
  }
  return inverse;
}

/** The inverse of a lower triangular matrix, such as a Cholesky factor. O(n³). */
export function lowerInverse({ rows: n, values: l }: Matrix): Matrix {
  const inverse = matrixOf(n, n);
  const m = inverse.values;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = i === j ? 1 : 0;
      for (let k = j; k < i; k++) rest -= l[i * n + k] * m[k * n + j];
      m[i * n + j] = rest / l[i * n + i];
    }
  }
  return inverse;
}

/** The logarithm of the determinant of LLᵀ. */
export function choleskyLogDeterminant({ rows: n, values: l }: Matrix): number {
  let total = 0;
  for (let i = 0; i < n; i++) total += 2 * Math.log(l[i * n + i]);
  return total;
}
