import { type Matrix, matrixOf } from "./linalg/matrix.ts";
import { sum } from "./vectors.ts";

/** The mean, corrected in a second pass so that a constant sample gives its value exactly. */
export function meanOf(values: ArrayLike<number>, weights?: ArrayLike<number>): number {
  const total = weights ? sum(weights) : values.length;
  const shift = (from: number) => {
    let gap = 0;
    for (let i = 0; i < values.length; i++) gap += (weights ? weights[i] : 1) * (values[i] - from);
    return from + gap / total;
  };
  return shift(shift(values[0]));
}

/** The covariance matrix of columns, with divisor n - 1. Weights count as repeated rows. */
export function covarianceOf(
  columns: readonly ArrayLike<number>[],
  weights?: ArrayLike<number>,
): Matrix {
  const size = columns.length;
  const divisor = (weights ? sum(weights) : columns[0].length) - 1;
  const means = columns.map((column) => meanOf(column, weights));
  const covariance = matrixOf(size, size);
  for (let a = 0; a < size; a++) {
    for (let b = 0; b <= a; b++) {
      const [x, y] = [columns[a], columns[b]];
      let total = 0;
      for (let i = 0; i < x.length; i++) {
        total += (weights ? weights[i] : 1) * (x[i] - means[a]) * (y[i] - means[b]);
      }
      covariance.values[a * size + b] = covariance.values[b * size + a] = total / divisor;
    }
  }
  return covariance;
}

/** The standard deviation, with divisor n - 1. */
export function deviationOf(values: ArrayLike<number>, weights?: ArrayLike<number>): number {
  return Math.sqrt(covarianceOf([values], weights).values[0]);
}

/** The quantile of ascending values by linear interpolation: Hyndman and Fan's (1996) type 7. */
export function sortedQuantile(sorted: ArrayLike<number>, p: number): number {
  const position = p * (sorted.length - 1);
  const below = Math.floor(position);
  const share = position - below;
  return share === 0 ? sorted[below] : sorted[below] + share * (sorted[below + 1] - sorted[below]);
}
