import { type Matrix, matrixOf } from "./matrix.ts";

export interface Eigensystem {
  /** From the greatest down, by signed value. */
  readonly values: Float64Array;
  /** Orthonormal; column k belongs to `values[k]`. */
  readonly vectors: Matrix;
}

/** Convergence is quadratic, and takes under ten sweeps in practice. */
const MAX_SWEEPS = 60;

/** Turns two lines of a matrix, which start at `first` and `second`, through one plane rotation. */
function rotate(
  a: Float64Array,
  n: number,
  [first, second, stride]: readonly [number, number, number],
  cos: number,
  sin: number,
): void {
  for (let k = 0; k < n * stride; k += stride) {
    const u = a[first + k];
    a[first + k] = cos * u - sin * a[second + k];
    a[second + k] = sin * u + cos * a[second + k];
  }
}

/**
 * The eigenvalues and vectors of a symmetric matrix, by Jacobi's rotations. They keep small
 * eigenvalues accurate when the variables are on very different scales. O(n³).
 */
export function symmetricEigen({ rows: n, values }: Matrix): Eigensystem {
  const a = values.slice();
  const v = matrixOf(n, n, (i, j) => Number(i === j)).values;
  for (let sweep = 0, moved = true; moved && sweep < MAX_SWEEPS; sweep++) {
    moved = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const off = a[p * n + q];
        const scale = Math.sqrt(Math.abs(a[p * n + p])) * Math.sqrt(Math.abs(a[q * n + q]));
        if (!(Math.abs(off) > Number.EPSILON * scale)) continue;
        moved = true;
        const ratio = (a[q * n + q] - a[p * n + p]) / (2 * off);
        const tan = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.hypot(1, ratio));
        const cos = 1 / Math.sqrt(1 + tan * tan);
        rotate(a, n, [p * n, q * n, 1], cos, tan * cos);
        rotate(a, n, [p, q, n], cos, tan * cos);
        rotate(v, n, [p, q, n], cos, tan * cos);
        a[p * n + q] = a[q * n + p] = 0;
      }
    }
  }
  const order = Array.from({ length: n }, (_, k) => k).sort((i, j) => a[j * n + j] - a[i * n + i]);
  return {
    values: Float64Array.from(order, (k) => a[k * n + k]),
    vectors: matrixOf(n, n, (i, k) => v[i * n + order[k]]),
  };
}

/** The symmetric power of a positive definite matrix: 1/2 for its root, -1/2 to sphere data. */
export function symmetricPower(matrix: Matrix, power: number): Matrix {
  const n = matrix.rows;
  const { values, vectors } = symmetricEigen(matrix);
  const powers = values.map((value) => value ** power);
  const v = vectors.values;
  return matrixOf(n, n, (i, j) =>
    powers.reduce((total, value, k) => total + value * (v[i * n + k] * v[j * n + k]), 0),
  );
}
