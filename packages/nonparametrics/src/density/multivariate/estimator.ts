import { type JobOptions, type Matrix, TWO_PI } from "@gyrestat/core";
import {
  choleskyLogDeterminant,
  type KernelMoments,
  kernelMoments,
  lowerInverse,
  mapColumns,
  matrixOf,
  matrixOfColumns,
  once,
  rowOf,
} from "@gyrestat/core/internal";
import { type Cloud, factorOf } from "./cloud.ts";
import { hermitePlan, IndexTable, type MultiIndex, raised } from "./multi-index.ts";

/** Derivative m at target i is `values[i, m]` × exp(`logScale[i]`), so ratios never underflow. */
export interface ScaledDerivatives {
  readonly values: Matrix;
  readonly logScale: Float64Array;
}

/** The exact sums of one estimate. Targets are given by column. */
export interface Estimator {
  readonly cloud: Cloud;
  /** What the sum of the kernels is divided by. */
  readonly n: number;
  readonly bandwidth: Matrix;
  /** The lower Cholesky factor of the bandwidth. */
  readonly factor: Matrix;
  /** Of the kernel at its centre. */
  readonly logPeak: number;
  /** The sample in coordinates in which the kernel is standard. */
  readonly whitened: () => Cloud;
  readonly logDensity: (targets: readonly Float64Array[], job?: JobOptions) => Float64Array;
  /** Prepares to sum these partial derivatives, all in one pass. */
  readonly derivatives: (
    indices: readonly MultiIndex[],
  ) => (targets: readonly Float64Array[], job?: JobOptions) => ScaledDerivatives;
}

/** A derivative in x as a sum of derivatives in z = Wx, by the chain rule. */
function chainRule(index: MultiIndex, { rows: p, values: w }: Matrix) {
  let terms = [{ index: raised(p), coefficient: 1 }];
  for (const k of index.flatMap((order, axis) => new Array<number>(order).fill(axis))) {
    const table = new IndexTable();
    const coefficients: number[] = [];
    for (const term of terms) {
      for (let m = 0; m < p; m++) {
        if (w[m * p + k] === 0) continue;
        const place = table.place(raised(term.index, m));
        coefficients[place] = (coefficients[place] ?? 0) + term.coefficient * w[m * p + k];
      }
    }
    terms = table.indices.map((next, place) => ({ index: next, coefficient: coefficients[place] }));
  }
  return terms;
}

/** How to get derivatives in x from the sums of monomials in whitened differences. */
function derivativePlan(indices: readonly MultiIndex[], whitening: Matrix) {
  const table = new IndexTable();
  const rules = indices.map((index) =>
    chainRule(index, whitening).map((term) => ({ ...term, place: table.place(term.index) })),
  );
  const plan = hermitePlan(table.indices);
  function combine(moments: Matrix): Matrix {
    const found = matrixOf(moments.rows, rules.length);
    for (let i = 0, at = 0; i < moments.rows; i++) {
      const hermite = plan.combine(rowOf(moments, i));
      for (const terms of rules) {
        for (const { coefficient, place } of terms)
          found.values[at] += coefficient * hermite[place];
        at++;
      }
    }
    return found;
  }
  return { powers: plan.powers, combine };
}

/** The estimate with a checked bandwidth; García-Portugués (2023), eqs. 3.1 and 3.7. */
export function estimatorOf(cloud: Cloud, n: number, bandwidth: Matrix): Estimator {
  const p = bandwidth.rows;
  const factor = factorOf(bandwidth);
  const whitening = lowerInverse(factor);
  const logPeak = -(choleskyLogDeterminant(factor) + p * Math.log(TWO_PI)) / 2;
  // The median of three rows is near the data even if one of them is far out.
  const origin = cloud.columns.map(
    (column) =>
      [column[0], column[column.length >> 1], column[column.length - 1]].sort((a, b) => a - b)[1],
  );
  const whitened = once(() => ({
    columns: mapColumns(whitening, cloud.columns, origin),
    weights: cloud.weights,
  }));

  function sumAt(sums: KernelMoments, targets: readonly Float64Array[], job?: JobOptions) {
    const found = sums.at(matrixOfColumns(mapColumns(whitening, targets, origin)), job);
    return { ...found, logScale: found.logScale.map((log) => log + logPeak - Math.log(n)) };
  }
  const plain = once(() => kernelMoments({ ...whitened(), powers: [[]] }));

  return {
    cloud,
    n,
    bandwidth,
    factor,
    logPeak,
    whitened,
    logDensity(targets, job) {
      const { moments, logScale } = sumAt(plain(), targets, job);
      return logScale.map((log, i) => log + Math.log(moments.values[i]));
    },
    derivatives(indices) {
      const { powers, combine } = derivativePlan(indices, whitening);
      const sums = kernelMoments({ ...whitened(), powers });
      return (targets, job) => {
        const { moments, logScale } = sumAt(sums, targets, job);
        return { values: combine(moments), logScale };
      };
    },
  };
}

/** Derivatives on their own scale. */
export function unscaled({ values, logScale }: ScaledDerivatives): Matrix {
  const scales = logScale.map(Math.exp);
  const entries = values.values.map((value, m) => value * scales[Math.floor(m / values.columns)]);
  return { ...values, values: entries };
}
