import { type Matrix, TWO_PI } from "@gyrestat/core";
import { normalDerivative, symmetricEigen } from "@gyrestat/core/internal";
import { scaled } from "../cloud.ts";
import {
  evenIndices,
  laplacianTerms,
  type MultiIndex,
  multinomial,
  raised,
} from "../multi-index.ts";
import { normalDerivatives } from "../normal-derivatives.ts";
import { quadraticMoments } from "./asymptotic-error.ts";

/**
 * How the plug-in rule chooses the two scalar bandwidths for its functionals.
 *
 * - `isotropic` cancels the leading bias of their average over all directions, so a full matrix follows
 *   any linear map of the data. In one dimension this is the usual direct plug-in rule.
 * - `summed-error` minimises the sum of their asymptotic squared errors (SAMSE; Duong and Hazelton,
 *   2003). It is the same on the line, but a full matrix changes a little with the units of the columns.
 * - `laplacian` is the scalar rule of R's ks, whose constants undersmooth smooth densities.
 * - `ks-compatible` gives the default of ks 1.14: `summed-error` on the line, the same with three of
 *   its four sixth-order functionals misplaced for a density in the plane, and otherwise `laplacian`.
 */
export type PlugInPilot = "isotropic" | "summed-error" | "laplacian" | "ks-compatible";

export interface PilotProblem {
  readonly n: number;
  readonly derivative: number;
  /** Of the standardised sample. */
  readonly covariance: Matrix;
  /** Estimates these functionals with the kernel of covariance g²I, and looks them up. */
  readonly estimate: (indices: readonly MultiIndex[], g: number) => Functionals;
}

export type Functionals = (index: MultiIndex) => number;
type PilotRule = (problem: PilotProblem) => [first: number, second: number];

/** The g at which x = 1 / (n gᵉ) solves a x² + b x = c, where a squared bias is stationary. */
const balance = (a: number, b: number, c: number, n: number, e: number) =>
  ((2 * a) / (n * (Math.sqrt(b * b + 4 * a * c) - b))) ** (1 / e);

/** 1 × 3 × ... × (2k - 1). */
const oddProduct = (k: number): number => (k === 0 ? 1 : (2 * k - 1) * oddProduct(k - 1));

/** Dᵃφ(0) for independent coordinates of these variances. Default: 1. */
export function derivativeAtZero(index: MultiIndex, variances?: ArrayLike<number>): number {
  return index.reduce(
    (product, order, k) =>
      product * normalDerivative(order, 0) * (variances?.[k] ?? 1) ** (-(order + 1) / 2),
    1,
  );
}

const laplacianOf = (psi: Functionals, index: MultiIndex) =>
  index.reduce((total, _, j) => total + psi(raised(index, j, j)), 0);

function summedErrorPilot(psi: Functionals, order: number, p: number, n: number): number {
  let [own, cross, bias] = [0, 0, 0];
  for (const index of evenIndices(p, order)) {
    const [kernel, next] = [derivativeAtZero(index), laplacianOf(psi, index)];
    own += kernel * kernel;
    cross += kernel * next;
    bias += next * next;
  }
  return balance(2 * (order + p) * own, (order + p - 2) * cross, bias, n, order + p + 2);
}

/** `read` says which functional to take in place of each one of the first stage. */
function summedError(problem: PilotProblem, read = (index: MultiIndex) => index): [number, number] {
  const { n, derivative, covariance, estimate } = problem;
  const [p, order] = [covariance.rows, 2 * derivative + 6];
  const reference = normalDerivatives(scaled(covariance, 2));
  const first = summedErrorPilot((index) => reference.derivative(index), order, p, n);
  const psi = estimate(evenIndices(p, order).map(read), first);
  return [first, summedErrorPilot((index) => psi(read(index)), order - 2, p, n)];
}

/** Δᵏφ(0) for independent coordinates of these variances. */
function laplacianAtZero(variances: Float64Array, power: number): number {
  const precisions = variances.map((variance) => 1 / variance);
  return precisions.reduce(
    (product, precision) => product * Math.sqrt(precision / TWO_PI),
    (-1) ** power * quadraticMoments(precisions, power)[power],
  );
}

/** The estimate of ηₖ = ∫ f Δᵏf with the kernel of covariance g²I. */
function laplacianFunctional({ covariance, estimate }: PilotProblem, power: number, g: number) {
  const terms = laplacianTerms(covariance.rows, power);
  const psi = estimate(
    terms.map(({ index }) => index),
    g,
  );
  return terms.reduce((total, { index, coefficient }) => total + coefficient * psi(index), 0);
}

/** The bias of the estimate of ηₖ is Δᵏφ(0) / (n g^(p + 2k)) + g² ηₖ₊₁ / 2, and its terms differ in sign. */
const isotropic: PilotRule = (problem) => {
  const { n, derivative: r, covariance } = problem;
  const p = covariance.rows;
  const unit = new Float64Array(p).fill(1);
  const unbiased = (k: number, next: number) =>
    ((-2 * laplacianAtZero(unit, k)) / (n * next)) ** (1 / (p + 2 * k + 2));
  const doubled = symmetricEigen(covariance).values.map((value) => 2 * value);
  const first = unbiased(r + 3, laplacianAtZero(doubled, r + 4));
  return [first, unbiased(r + 2, laplacianFunctional(problem, r + 3, first))];
};

const laplacian: PilotRule = (problem) => {
  const { n, derivative: r, covariance } = problem;
  const p = covariance.rows;
  const peak = TWO_PI ** (-p / 2);
  const spherical = quadraticMoments(new Float64Array(p).fill(1), r + 4);
  // All three terms are unchanged by rotation, so they are taken along the principal axes.
  const doubled = symmetricEigen(covariance).values.map((value) => 2 * value);
  const reference = (index: MultiIndex) => derivativeAtZero(index, doubled);
  const roughness = Math.abs(laplacianAtZero(doubled, r + 4));
  const first = balance(
    2 * peak ** 2 * oddProduct(r + 3) * spherical[r + 4],
    -64 * (p + 2 * r + 4) * peak * oddProduct(r + 3) * roughness,
    evenIndices(p, 2 * r + 6).reduce(
      (total, index) => total + multinomial(index) * laplacianOf(reference, index) ** 2,
      0,
    ),
    n,
    p + 2 * r + 8,
  );
  const eta = laplacianFunctional(problem, r + 3, first);
  const second = balance(
    (2 * p + 4 * r + 8) * peak ** 2 * oddProduct(r + 2) * spherical[r + 2],
    (p + 2 * r + 2) * peak * oddProduct(r + 2) * eta,
    eta * eta,
    n,
    p + 2 * r + 6,
  );
  return [first, second];
};

/** What ks 1.14 reads for (6, 0), (4, 2), (2, 4) and (0, 6). */
const KS_INDICES = [
  [6, 0],
  [5, 1],
  [5, 1],
  [4, 2],
];

export const PILOTS: Readonly<Record<PlugInPilot, PilotRule>> = {
  isotropic,
  "summed-error": summedError,
  laplacian,
  "ks-compatible"(problem) {
    const [p, r] = [problem.covariance.rows, problem.derivative];
    if (p === 2 && r === 0) return summedError(problem, (index) => KS_INDICES[index[1] / 2]);
    return p === 1 ? summedError(problem) : laplacian(problem);
  },
};
