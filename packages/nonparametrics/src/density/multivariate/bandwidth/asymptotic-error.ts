import type { Matrix } from "@gyrestat/core";
import { diagonalMatrix, matrixOf, symmetricEigen } from "@gyrestat/core/internal";
import { congruent } from "../cloud.ts";
import { multinomial } from "../multi-index.ts";
import type { CriterionValue, MatrixCriterion } from "./matrix-search.ts";

const binomial = (n: number, k: number) => multinomial([k, n - k]);

/** The jth cumulant of zᵀMz, for z standard normal, is this times tr Mʲ. */
const cumulantFactor = (j: number): number => (j === 1 ? 1 : 2 * (j - 1) * cumulantFactor(j - 1));

/** E (zᵀMz)ᵏ for k = 0, ..., order, with z standard normal, from the eigenvalues of M. */
export function quadraticMoments(eigenvalues: Float64Array, order: number): number[] {
  const moments = [1];
  for (let k = 1; k <= order; k++) {
    moments[k] = 0;
    for (let j = 1; j <= k; j++) {
      const trace = eigenvalues.reduce((total, value) => total + value ** j, 0);
      moments[k] += binomial(k - 1, j - 1) * cumulantFactor(j) * trace * moments[k - j];
    }
  }
  return moments;
}

/** The asymptotic integrated variance of the estimate of a derivative, with its gradient in H. */
export function integratedVariance(
  bandwidth: Matrix,
  n: number,
  derivative: number,
): CriterionValue {
  const { values, vectors } = symmetricEigen(bandwidth);
  const precisions = values.map((value) => 1 / value);
  const moments = quadraticMoments(precisions, derivative);
  const scale = precisions.reduce(
    (product, precision) => product * Math.sqrt(precision / (4 * Math.PI)),
    2 ** -derivative / n,
  );
  const slopes = precisions.map((precision) => {
    let slope = moments[derivative] / 2;
    for (let j = 1; j <= derivative; j++) {
      slope +=
        binomial(derivative, j) * moments[derivative - j] * cumulantFactor(j) * j * precision ** j;
    }
    return -scale * slope * precision;
  });
  return {
    value: scale * moments[derivative],
    gradient: congruent(vectors, diagonalMatrix(slopes)),
  };
}

/**
 * The AMISE, variance + ¼ Σ Hab Hcd Qabcd. `curvature` is Q as a p² × p² matrix: the integral of
 * ∂a∂b Dʳf · ∂c∂d Dʳf. For r = 0 this is García-Portugués (2023), Corollary 3.1.
 */
export function asymptoticError(curvature: Matrix, n: number, derivative: number): MatrixCriterion {
  const size = curvature.rows;
  return (bandwidth) => {
    const p = bandwidth.rows;
    const variance = integratedVariance(bandwidth, n, derivative);
    let value = variance.value;
    const gradient = matrixOf(p, p, (a, b) => {
      const row = a * p + b;
      let total = 0;
      for (let m = 0; m < size; m++)
        total += curvature.values[row * size + m] * bandwidth.values[m];
      value += (bandwidth.values[row] * total) / 4;
      return variance.gradient.values[row] + total / 2;
    });
    return Number.isFinite(value) ? { value, gradient } : null;
  };
}

/**
 * The c for which cI has the least AMISE under a normal law of this covariance. For the identity it
 * is the factor in García-Portugués (2023), eq. 3.18.
 */
export function normalScaleFactor(covariance: Matrix, n: number, derivative: number): number {
  const p = covariance.rows;
  const precisions = symmetricEigen(covariance).values.map((value) => 1 / value);
  const spherical = quadraticMoments(new Float64Array(p).fill(1), derivative)[derivative];
  const roughness = precisions.reduce(
    (product, precision) => product * Math.sqrt(precision),
    quadraticMoments(precisions, derivative + 2)[derivative + 2],
  );
  return (
    ((4 * (p + 2 * derivative) * spherical) / (n * roughness)) ** (2 / (p + 2 * derivative + 4))
  );
}
