import type { EmStep, Matrix } from "@gyrestat/core";
import { cholesky, matrixOf } from "@gyrestat/core/internal";
import { type Gaussian, gaussianOf, shareOut } from "../multivariate/gaussian.ts";

/** Rows whose columns have mean 0 and variance 1. */
export interface Standardised {
  readonly points: Matrix;
  readonly weights?: Float64Array;
  readonly n: number;
}

/** A component this thin, in its own terms or in the data's, has lost its variance to rounding. */
const LEAST_PIVOT = 1e-11;
const LEAST_VARIANCE = 1e-24;

/** The numbers that a component takes in a packed vector: its weight, mean and covariance. */
export const strideOf = (dimension: number): number => 1 + dimension + dimension * dimension;

/** The component at an offset of a packed vector, or null if it is no law. */
export function componentAt(packed: Float64Array, at: number, size: number): Gaussian | null {
  const covariance = matrixOf(size, size, (i, j) => packed[at + 1 + size + i * size + j]);
  const factor = cholesky(covariance, LEAST_PIVOT);
  const sound = (_: number, k: number) => covariance.values[k * (size + 1)] > LEAST_VARIANCE;
  const mean = packed.slice(at + 1, at + 1 + size);
  return factor && packed[at] > 0 && mean.every(sound)
    ? gaussianOf(packed[at], mean, covariance, factor)
    : null;
}

/** All the components, or null if one is no law. */
export function unpack(packed: Float64Array, size: number): Gaussian[] | null {
  const stride = strideOf(size);
  const parts = Array.from({ length: packed.length / stride }, (_, m) =>
    componentAt(packed, m * stride, size),
  );
  return parts.every((part) => part !== null) ? parts : null;
}

/**
 * The M step. `share` writes each component's share of a row. Moments are summed about `centres`,
 * near the new means, so that a tight component far from 0 keeps its variance.
 */
export function maximise(
  { points, weights, n }: Standardised,
  centres: readonly Float64Array[],
  share: (row: number, shares: Float64Array) => void,
): Float64Array {
  const { rows, columns: size, values } = points;
  const stride = strideOf(size);
  const sums = new Float64Array(centres.length * stride);
  const shares = new Float64Array(centres.length);
  const gap = new Float64Array(size);
  for (let row = 0; row < rows; row++) {
    share(row, shares);
    for (let m = 0, at = 0; m < shares.length; m++, at += stride) {
      const weight = weights ? weights[row] * shares[m] : shares[m];
      const centre = centres[m];
      sums[at] += weight;
      for (let i = 0; i < size; i++) {
        const moment = weight * (gap[i] = values[row * size + i] - centre[i]);
        sums[at + 1 + i] += moment;
        for (let j = 0; j <= i; j++) sums[at + 1 + size + i * size + j] += moment * gap[j];
      }
    }
  }
  centres.forEach((centre, m) => {
    const part = sums.subarray(m * stride, (m + 1) * stride);
    for (let i = 0; i < size; i++) {
      part[1 + i] = centre[i] + (gap[i] = part[1 + i] / part[0]);
      for (let j = 0; j <= i; j++) {
        const entry = part[1 + size + i * size + j] / part[0] - gap[i] * gap[j];
        part[1 + size + i * size + j] = part[1 + size + j * size + i] = entry;
      }
    }
    part[0] /= n;
  });
  return sums;
}

/** One EM sweep, in O(n × components × p²). A component that collapses makes `next` NaN. */
export function sweep(data: Standardised, packed: Float64Array): EmStep {
  const { points, weights } = data;
  const parts = unpack(packed, points.columns);
  if (!parts) return { logLikelihood: NaN, next: Float64Array.of(NaN) };
  const total = new Float64Array(1);
  const next = maximise(
    data,
    parts.map(({ mean }) => mean),
    (row, shares) => {
      total[0] +=
        (weights ? weights[row] : 1) * shareOut(parts, points.values, row * points.columns, shares);
    },
  );
  return { logLikelihood: total[0], next: unpack(next, points.columns) ? next : next.fill(NaN) };
}
