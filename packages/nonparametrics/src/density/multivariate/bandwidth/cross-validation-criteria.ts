import type { Matrix } from "@gyrestat/core";
import { matrixOf, symmetricEigen } from "@gyrestat/core/internal";
import { congruent } from "../cloud.ts";
import { hermitePlan, IndexTable, type MultiIndex, raised } from "../multi-index.ts";
import { integratedVariance } from "./asymptotic-error.ts";
import type { MatrixCriterion } from "./matrix-search.ts";
import type { PairFunctionals } from "./pair-functionals.ts";
import { derivativeAtZero } from "./pilots.ts";
import type { StandardSample } from "./standardize.ts";

// The gradients follow from the heat equation: the derivative of φ_H in H is half its Hessian in x.
// Both criteria are taken along the principal axes of H, where the kernel is a product.

/** Prepares a criterion for a sample, to be used with its pairs in any linear coordinates. */
export type CriterionMaker = (
  sample: StandardSample,
) => (pairs: PairFunctionals) => MatrixCriterion;

/** The share of all n² pairs that match a row with itself. Relative weights have Σw² = n. */
const ownShare = ({ n }: StandardSample): number => 1 / n;

/** The place in `table` of each second derivative of `index`, by rows of a p × p matrix. */
function hessianPlaces(table: IndexTable, index: MultiIndex): Matrix {
  return matrixOf(index.length, index.length, (a, b) => table.place(raised(index, a, b)));
}

/** ∫f̂² - 2n⁻¹ Σ f̂₋ᵢ(Xᵢ); García-Portugués (2023), section 3.4.2. */
export const leastSquares: CriterionMaker = (sample) => {
  const p = sample.columns.length;
  const own = ownShare(sample);
  const table = new IndexTable();
  table.place(raised(p));
  const places = hessianPlaces(table, raised(p)).values;
  const plan = hermitePlan(table.indices);
  return (pairs) => (bandwidth) => {
    const { values: variances, vectors: axes } = symmetricEigen(bandwidth);
    if (!(variances[p - 1] > pairs.leastVariance)) return null;
    const square = pairs.at(plan, { variances: variances.map((value) => 2 * value), axes });
    const leftOut = pairs
      .at(plan, { variances, axes })
      .map((psi, m) => (psi - own * derivativeAtZero(plan.indices[m], variances)) / (1 - own));
    const slopes = { ...bandwidth, values: places.map((m) => square[m] - leftOut[m]) };
    return { value: square[0] - 2 * leftOut[0], gradient: congruent(axes, slopes) };
  };
};

/**
 * The AMISE with the curvature of the estimate itself, less what each row adds with its own kernel.
 * In one dimension it is García-Portugués (2023), eq. 2.31.
 */
export const biased: CriterionMaker = (sample) => {
  const p = sample.columns.length;
  const own = ownShare(sample);
  const table = new IndexTable();
  const fourth = sample.columns.map((_, a) => hessianPlaces(table, raised(p, a, a)).values);
  const sixth = fourth.map((_, a) =>
    fourth.map((_, b) => hessianPlaces(table, raised(p, a, a, b, b)).values),
  );
  const plan = hermitePlan(table.indices);
  return (pairs) => (bandwidth) => {
    const { values: lambda, vectors: axes } = symmetricEigen(bandwidth);
    if (!(lambda[p - 1] > pairs.leastVariance)) return null;
    const variances = lambda.map((value) => 2 * value);
    const psi = pairs
      .at(plan, { variances, axes })
      .map((all, m) => all - own * derivativeAtZero(plan.indices[m], variances));
    const slopes = matrixOf(p, p);
    let bias = 0;
    for (let a = 0; a < p; a++) {
      fourth[a].forEach((place, m) => (slopes.values[m] += (lambda[a] * psi[place]) / 2));
      for (let b = 0; b < p; b++) {
        const weight = (lambda[a] * lambda[b]) / 4;
        bias += weight * psi[fourth[a][b * p + b]];
        sixth[a][b].forEach((place, m) => (slopes.values[m] += weight * psi[place]));
      }
    }
    const variance = integratedVariance(bandwidth, sample.n, 0);
    const values = congruent(axes, slopes).values.map(
      (slope, m) => slope + variance.gradient.values[m],
    );
    return { value: variance.value + bias, gradient: { ...bandwidth, values } };
  };
};
