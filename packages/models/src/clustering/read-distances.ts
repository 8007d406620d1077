import { GyrestatError, type Matrix, type Stored } from "@gyrestat/core";
import { matrixOf, quote, rejectArgument } from "@gyrestat/core/internal";

/** The distances between n items: a symmetric matrix with a zero diagonal, or its rows. */
export type DistancesInput = Stored<Matrix> | readonly ArrayLike<number>[];

/** Distances that were computed twice may differ by this share. */
const ASYMMETRY = 1e-9;

/** Checks distances, and copies them into an exactly symmetric matrix. */
export function readDistances(distances: DistancesInput): Matrix {
  const rows = Array.isArray(distances) ? (distances as ArrayLike<number>[]) : undefined;
  const flat = distances as Stored<Matrix>;
  const n = rows?.length ?? flat?.rows;
  const square = rows ? rows.every((row) => row?.length === n) : flat?.columns === n;
  if (!(n > 0 && square)) rejectArgument("distances", "a square matrix, or its rows", distances);
  const entry = (i: number, j: number) => (rows ? rows[i][j] : flat.values[i * n + j]);
  const reject = (i: number, j: number, rule: string): never => {
    throw new GyrestatError(
      "invalid-value",
      `distances[${i}][${j}] is ${quote(entry(i, j))}, but must be ${rule}.`,
    );
  };
  const matrix = matrixOf(n, n);
  for (let i = 0; i < n; i++) {
    if (entry(i, i) !== 0) reject(i, i, "0, as it is on the diagonal");
    for (let j = 0; j < i; j++) {
      const value = entry(i, j);
      if (!(Number.isFinite(value) && value >= 0)) reject(i, j, "finite and not negative");
      if (!(Math.abs(entry(j, i) - value) <= ASYMMETRY * value))
        reject(j, i, `${value}, by symmetry`);
      matrix.values[i * n + j] = matrix.values[j * n + i] = value;
    }
  }
  return matrix;
}
