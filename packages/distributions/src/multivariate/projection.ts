import { logSumExp, type Matrix } from "@gyrestat/core";
import { cholesky, matrixOf, multiply, transpose } from "@gyrestat/core/internal";
import { type Gaussian, gaussianOf, logDensity } from "./gaussian.ts";

const block = ({ columns, values }: Matrix, rows: readonly number[], others: readonly number[]) =>
  matrixOf(rows.length, others.length, (i, j) => values[rows[i] * columns + others[j]]);

/** Any block or Schur complement of a positive definite matrix is one too. */
const factored = (weight: number, mean: Float64Array, covariance: Matrix) =>
  gaussianOf(weight, mean, covariance, cholesky(covariance, 0) as Matrix);

/** A component's law in some of its coordinates. */
export function marginalOf(
  { weight, mean, covariance }: Gaussian,
  kept: readonly number[],
): Gaussian {
  return factored(
    weight,
    Float64Array.from(kept, (k) => mean[k]),
    block(covariance, kept, kept),
  );
}

/**
 * The components of a mixture in the `free` coordinates, given `values` of the `known` ones. Those
 * whose weight underflows are left out.
 */
export function conditionalOf(
  parts: readonly Gaussian[],
  free: readonly number[],
  known: readonly number[],
  values: Float64Array,
): Gaussian[] {
  const margins = parts.map((part) => marginalOf(part, known));
  const logs = margins.map((margin) => logDensity(margin, values));
  const total = logSumExp(logs);
  return parts.flatMap(({ mean, covariance }, m) => {
    const weight = Math.exp(logs[m] - total);
    if (weight === 0) return [];
    const { whitener, mean: centre } = margins[m];
    const gaps = matrixOf(known.length, 1, (k) => values[k] - centre[k]);
    const cross = multiply(whitener, block(covariance, known, free));
    const shift = multiply(transpose(cross), multiply(whitener, gaps)).values;
    const rest = block(covariance, free, free);
    multiply(transpose(cross), cross).values.forEach((entry, at) => (rest.values[at] -= entry));
    return factored(
      weight,
      shift.map((value, k) => value + mean[free[k]]),
      rest,
    );
  });
}
