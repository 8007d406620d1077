import { type Matrix, sum } from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkNumber,
  checkOptions,
  columnsOf,
  diagonalMatrix,
  matrixOf,
  once,
  rejectArgument,
} from "@gyrestat/core/internal";
import type { MultivariateDistribution } from "@gyrestat/distributions";
import { asymptoticError, integratedVariance } from "./bandwidth/asymptotic-error.ts";
import {
  type BandwidthMatrix,
  type BandwidthMatrixInput,
  givenMatrix,
  type MatrixSelector,
} from "./bandwidth/bandwidth-matrix.ts";
import { type MatrixCriterion, searchMatrix } from "./bandwidth/matrix-search.ts";
import { binnedFunctionals, exactFunctionals, KERNEL_REACH } from "./bandwidth/pair-functionals.ts";
import { curvatureMatrix } from "./bandwidth/plug-in.ts";
import { diagonalOf, scaled } from "./cloud.ts";
import { estimatorOf } from "./estimator.ts";
import { type ComputationOptions, chooseComputation } from "./lattice.ts";
import { hermitePlan, raised } from "./multi-index.ts";
import type { MultivariateDensity } from "./multivariate-density.ts";
import { normalDerivatives } from "./normal-derivatives.ts";
import { checkSource } from "./regions/surface.ts";

export interface OptimalMatrixOptions {
  /** Default `mise`. */
  readonly criterion?: "mise" | "amise";
  /** Default false. */
  readonly diagonal?: boolean;
}

/** How far kernel estimates fall from a known density in p dimensions. */
export interface MultivariateErrorCriteria {
  /** ∫ f². */
  readonly squareIntegral: number;
  /** The integrated squared error of an estimate. It is exact, in O(n²) time, unless `binned` is asked for. */
  ise(estimate: MultivariateDensity, options?: ComputationOptions): number;
  /** The exact mean integrated squared error at a bandwidth and a sample size. */
  mise(bandwidth: Exclude<BandwidthMatrixInput, MatrixSelector>, n: number): number;
  /** Its asymptotic form; Corollary 3.1. */
  amise(bandwidth: Exclude<BandwidthMatrixInput, MatrixSelector>, n: number): number;
  /** The matrix that minimises either; eqs. 3.14 and 3.15. */
  optimalBandwidth(n: number, options?: OptimalMatrixOptions): BandwidthMatrix;
}

const plus = (a: Matrix, b: Matrix): Matrix => ({
  ...a,
  values: a.values.map((entry, m) => entry + b.values[m]),
});

/** For each pair of components, the normal law of their difference plus `extra`, at 0. */
function differences({ components }: MultivariateDistribution, extra: Matrix) {
  const terms = components.flatMap((one, i) =>
    components.slice(0, i + 1).map((other, j) => {
      const normal = normalDerivatives(plus(plus(one.covariance, other.covariance), extra));
      normal.moveTo(one.mean.map((centre, k) => centre - other.mean[k]));
      return { normal, weight: (i === j ? 1 : 2) * one.weight * other.weight };
    }),
  );
  return (index: readonly number[]) =>
    sum(terms.map(({ normal, weight }) => weight * normal.derivative(index)));
}

function exactError(
  truth: MultivariateDistribution,
  squareIntegral: number,
  n: number,
): MatrixCriterion {
  const p = truth.dimension;
  return (bandwidth) => {
    const variance = integratedVariance(bandwidth, n, 0);
    if (!Number.isFinite(variance.value)) return null;
    const [single, double] = [1, 2].map((times) => differences(truth, scaled(bandwidth, times)));
    const slopes = matrixOf(
      p,
      p,
      (a, b) => (1 - 1 / n) * double(raised(p, a, b)) - single(raised(p, a, b)),
    );
    return {
      value:
        variance.value + (1 - 1 / n) * double(raised(p)) - 2 * single(raised(p)) + squareIntegral,
      gradient: plus(variance.gradient, slopes),
    };
  };
}

/** ∫ f̂², from the sample in coordinates in which the kernel is standard. */
function squareOfEstimate(estimate: MultivariateDensity, options: ComputationOptions): number {
  const { points, weights, n, bandwidth, dimension: p } = estimate;
  const { whitened, factor } = estimatorOf(
    { columns: columnsOf(points), weights },
    n,
    bandwidth.value,
  );
  const pairs =
    chooseComputation(options, p, false) === "exact"
      ? exactFunctionals(whitened(), {})
      : binnedFunctionals(whitened(), 1, Math.SQRT2 * KERNEL_REACH, {});
  const [square] = pairs.at(hermitePlan([raised(p)]), { variances: new Array(p).fill(2) });
  return diagonalOf(factor).reduce((value, pivot) => value / pivot, square);
}

/**
 * ISE, MISE and AMISE of the kernel estimate of a normal law or mixture, all in closed form, and the
 * bandwidth matrices that minimise the last two; García-Portugués (2023), section 3.4.
 *
 * @example
 * const errors = multivariateErrorCriteria(truth);
 * errors.ise(fit) / errors.mise(errors.optimalBandwidth(fit.n), fit.n);
 */
export function multivariateErrorCriteria(
  truth: MultivariateDistribution,
): MultivariateErrorCriteria {
  checkChoice("The kind of law", truth?.kind, ["multivariate-distribution"]);
  const { dimension: p, components } = truth;
  const names = Array.from(truth.mean, (_, k) => `x${k + 1}`);
  const functional = differences(truth, matrixOf(p, p));
  const squareIntegral = functional(raised(p));
  const curvature = once(() => curvatureMatrix(p, functional));
  const criteria = {
    mise: (n: number) => exactError(truth, squareIntegral, checkNumber("n", n, { min: 1 })),
    amise: (n: number) => asymptoticError(curvature(), checkNumber("n", n, { min: 1 }), 0),
  };
  const valueOf =
    (name: keyof typeof criteria): MultivariateErrorCriteria["mise"] =>
    (bandwidth, n) =>
      criteria[name](n)(givenMatrix(bandwidth, names).value)?.value ?? Infinity;

  function optimalBandwidth(n: number, options: OptimalMatrixOptions = {}): BandwidthMatrix {
    checkOptions(options, ["criterion", "diagonal"]);
    const { criterion: method = "mise", diagonal = false } = options;
    const criterion = criteria[checkChoice("criterion", method, ["mise", "amise"])](n);
    if (typeof diagonal !== "boolean") rejectArgument("diagonal", "true or false", diagonal);
    const from = (start: Matrix, objective = criterion) =>
      searchMatrix(objective, { start, diagonal, unit: integratedVariance(start, n, 0).value });
    const spread = diagonal ? diagonalMatrix(diagonalOf(truth.covariance)) : truth.covariance;
    const wide = scaled(spread, n ** (-2 / (p + 4)));
    // The AMISE is convex, but the MISE may have one minimum for the fine detail and one for the outline.
    const starts = [from(wide, criteria.amise(n)).matrix, ...(method === "mise" ? [wide] : [])];
    const [best] = starts.map((start) => from(start)).sort((a, b) => a.criterion - b.criterion);
    const { matrix: value, converged, iterations } = from(best.matrix);
    return asResult({
      kind: "bandwidth-matrix",
      method,
      value,
      names,
      status: "interior",
      diagonal,
      criterion: criterion(value)?.value,
      ...{ converged, iterations, n },
      warnings: converged ? [] : ["The search for the matrix did not converge."],
    });
  }

  return {
    squareIntegral,
    ise(estimate, options = {}) {
      checkOptions(options, ["computation"]);
      checkSource(estimate, ["multivariate-density"]);
      if (estimate.dimension !== p)
        rejectArgument("estimate.dimension", `${p}`, estimate.dimension);
      const cloud = { columns: columnsOf(estimate.points), weights: estimate.weights };
      const overlaps = components.map(({ weight, mean, covariance }) => {
        const smoothed = estimatorOf(cloud, estimate.n, plus(estimate.bandwidth.value, covariance));
        return (
          weight * Math.exp(smoothed.logDensity(Array.from(mean, (x) => Float64Array.of(x)))[0])
        );
      });
      return Math.max(0, squareOfEstimate(estimate, options) - 2 * sum(overlaps) + squareIntegral);
    },
    mise: valueOf("mise"),
    amise: valueOf("amise"),
    optimalBandwidth,
  };
}
