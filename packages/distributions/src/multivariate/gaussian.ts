import { GyrestatError, type Matrix, type MatrixInput, type NumericInput } from "@gyrestat/core";
import {
  choleskyInverse,
  choleskyLogDeterminant,
  lowerInverse,
  matrixOf,
  readCovariance,
  readNumbers,
} from "@gyrestat/core/internal";

/** One normal component, factored for evaluation. */
export interface Gaussian {
  readonly weight: number;
  readonly mean: Float64Array;
  readonly covariance: Matrix;
  /** The inverse of the covariance. */
  readonly precision: Matrix;
  /** The inverse of its lower Cholesky factor. */
  readonly whitener: Matrix;
  /** The logarithm of the weight times the density at the mean. */
  readonly logPeak: number;
}

/** The logarithm of a mixture's density at a point, with its derivatives. */
export interface LogDerivatives {
  readonly logPdf: number;
  readonly gradient: Float64Array;
  readonly hessian: Matrix;
  /** The components' precisions, averaged by their shares of the density. */
  readonly precision: Matrix;
}

/** A component from its covariance and the lower Cholesky factor of that. */
export function gaussianOf(
  weight: number,
  mean: Float64Array,
  covariance: Matrix,
  factor: Matrix,
): Gaussian {
  const logVolume = mean.length * Math.log(2 * Math.PI) + choleskyLogDeterminant(factor);
  return {
    weight,
    mean,
    covariance,
    precision: choleskyInverse(factor),
    whitener: lowerInverse(factor),
    logPeak: Math.log(weight) - logVolume / 2,
  };
}

/** Checks and factors a component. `prefix` starts the names in an error. */
export function readGaussian(
  prefix: string,
  weight: number,
  parameters: { readonly mean: NumericInput; readonly covariance: MatrixInput },
): Gaussian {
  const mean = readNumbers(`${prefix}mean`, parameters.mean);
  if (mean.length === 0) throw new GyrestatError("empty-input", `${prefix}mean is empty.`);
  const { matrix, factor } = readCovariance(
    `${prefix}covariance`,
    parameters.covariance,
    mean.length,
  );
  return gaussianOf(weight, mean, matrix, factor);
}

/** The logarithm of a component's weighted density at the point that starts at `offset`. */
export function logDensity(
  { mean, whitener, logPeak }: Gaussian,
  x: Float64Array,
  offset = 0,
): number {
  const size = mean.length;
  const { values } = whitener;
  let squares = 0;
  for (let i = 0; i < size; i++) {
    let z = 0;
    for (let j = 0; j <= i; j++) z += values[i * size + j] * (x[offset + j] - mean[j]);
    squares += z * z;
  }
  return logPeak - squares / 2;
}

/** Writes each component's share of the density at a point, and returns the log density. */
export function shareOut(
  parts: readonly Gaussian[],
  x: Float64Array,
  offset: number,
  shares: Float64Array,
): number {
  let largest = -Number.MAX_VALUE;
  for (let m = 0; m < parts.length; m++) {
    shares[m] = logDensity(parts[m], x, offset);
    if (shares[m] > largest) largest = shares[m];
  }
  let total = 0;
  for (let m = 0; m < parts.length; m++) total += shares[m] = Math.exp(shares[m] - largest);
  for (let m = 0; m < parts.length && total > 0; m++) shares[m] /= total;
  return largest + Math.log(total);
}

/** ln f and its derivatives, which stay finite where f underflows. O(components × p²). */
export function logDerivatives(parts: readonly Gaussian[], x: Float64Array): LogDerivatives {
  const size = x.length;
  const shares = new Float64Array(parts.length);
  const logPdf = shareOut(parts, x, 0, shares);
  const gradient = new Float64Array(size);
  const pull = new Float64Array(size);
  const precision = matrixOf(size, size);
  const hessian = matrixOf(size, size);
  parts.forEach(({ mean, precision: { values } }, m) => {
    if (shares[m] === 0) return;
    pull.fill(0);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) pull[i] += values[i * size + j] * (mean[j] - x[j]);
      gradient[i] += shares[m] * pull[i];
    }
    for (let i = 0, at = 0; i < size; i++) {
      for (let j = 0; j < size; j++, at++) {
        precision.values[at] += shares[m] * values[at];
        hessian.values[at] += shares[m] * (pull[i] * pull[j] - values[at]);
      }
    }
  });
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) hessian.values[i * size + j] -= gradient[i] * gradient[j];
  }
  return { logPdf, gradient, hessian, precision };
}
