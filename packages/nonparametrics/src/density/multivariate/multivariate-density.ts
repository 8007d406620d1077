import {
  type JobOptions,
  type Matrix,
  type MatrixInput,
  randomStream,
  type Result,
  type RowFacts,
  type SampleOptions,
  type Seed,
} from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkOptions,
  cholesky,
  choleskyLogDeterminant,
  columnsOf,
  floorIndex,
  JOB_OPTIONS,
  matrixOf,
  matrixOfColumns,
  once,
  readTargets,
  rejectArgument,
  rowOf,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { binnedLogDensities } from "./at-sample.ts";
import {
  type BandwidthMatrix,
  type BandwidthMatrixInput,
  givenMatrix,
  MATRIX_SELECTOR_OPTIONS,
  type MatrixSelectorOptions,
  resolveMatrix,
} from "./bandwidth/bandwidth-matrix.ts";
import { type CloudSample, readCloud, scaled } from "./cloud.ts";
import { type Estimator, estimatorOf, unscaled } from "./estimator.ts";
import { type DensityGrid, densityGrid, type DensityGridOptions } from "./grid.ts";
import { chooseComputation, type ComputationOptions } from "./lattice.ts";
import { IndexTable, multiIndices, raised } from "./multi-index.ts";

export interface MultivariateDensityOptions extends SampleOptions, MatrixSelectorOptions {
  /** Default: `plug-in`. */
  readonly bandwidth?: BandwidthMatrixInput;
}

/** A density and its first two derivatives, with one row for each point. */
export interface DensityExpansion {
  readonly density: Float64Array;
  readonly logDensity: Float64Array;
  readonly gradient: Matrix;
  /** Each row holds a whole p × p matrix. */
  readonly hessian: Matrix;
}

/** The distinct partial derivatives of one order. */
export interface DensityDerivatives {
  /** For each column of `values`, how often it is differentiated in each coordinate. */
  readonly indices: readonly (readonly number[])[];
  /** One row for each point. */
  readonly values: Matrix;
}

/** The estimate at each row of its own sample, that row's kernel included. */
export interface SampleDensities {
  readonly density: Float64Array;
  readonly logDensity: Float64Array;
  readonly computation: "exact" | "binned";
}

/**
 * A kernel density estimate. Its methods take points in any form that the data could have, or one
 * point as a flat array. They are exact, in O(n) time a point, unless they take `computation`.
 */
export interface MultivariateDensity extends Result<"multivariate-density">, RowFacts {
  readonly dimension: number;
  readonly names: readonly string[];
  /** The rows used. */
  readonly points: Matrix;
  readonly weights?: Float64Array;
  readonly bandwidth: BandwidthMatrix;
  pdf(at: MatrixInput): Float64Array;
  /** Finite far from the data, where `pdf` underflows. */
  logPdf(at: MatrixInput): Float64Array;
  /** One row for each point. */
  gradient(at: MatrixInput): Matrix;
  /**
   * The density, gradient and Hessian, in one pass. With `relative` the last two are divided by the
   * density, which keeps their digits far from the data.
   */
  evaluate(at: MatrixInput, options?: { readonly relative?: boolean }): DensityExpansion;
  /** All the distinct partial derivatives of an order, in one pass. */
  derivatives(at: MatrixInput, order: number): DensityDerivatives;
  /** The summary curvature: |det Hessian| where the Hessian is negative definite, and otherwise 0. */
  curvature(at: MatrixInput): Float64Array;
  /**
   * The density or a partial derivative on a grid. Binning errs by under 1% of the peak of a lone
   * kernel for each axis, and by far less where kernels overlap.
   */
  grid(options?: DensityGridOptions): DensityGrid;
  /** The density at the sample. Binning errs by about 1% at a lone point, and less elsewhere. */
  atSample(options?: ComputationOptions & JobOptions): SampleDensities;
  /** The estimate integrated over all but these columns, given by name or from 0. */
  marginal(columns: readonly (string | number)[]): MultivariateDensity;
  /** Independent draws from the estimate, one in each row. */
  sample(n: number, options: { readonly seed: Seed }): Matrix;
}

/** By dimension, the number of rows beyond which `atSample` bins them. */
const MOST_EXACT_ROWS = [3000, 3000, 10_000];

function draw({ cloud, n, factor }: Estimator, count: number, seed: Seed): Matrix {
  const { columns, weights } = cloud;
  const p = columns.length;
  const random = randomStream(seed);
  const below = new Float64Array(weights?.length ?? 0);
  for (let i = 1; weights && i < below.length; i++) below[i] = below[i - 1] + weights[i - 1];
  const draws = matrixOf(checkCount("n", count, 0), p);
  for (let i = 0; i < count; i++) {
    const source = weights ? floorIndex(below, n * random.uniform()) : random.integer(n);
    const row = rowOf(draws, i);
    for (let j = 0; j < p; j++) {
      const z = random.normal();
      for (let k = j; k < p; k++) row[k] += factor.values[k * p + j] * z;
      row[j] += columns[j][source];
    }
  }
  return draws;
}

function expander(estimator: Estimator) {
  const p = estimator.bandwidth.rows;
  const table = new IndexTable();
  for (const index of [raised(p), ...multiIndices(p, 1)]) table.place(index);
  const second = matrixOf(p, p, (a, b) => table.place(raised(p, a, b))).values;
  const sums = estimator.derivatives(table.indices);
  return (targets: readonly Float64Array[], relative = false): DensityExpansion => {
    const { values, logScale } = sums(targets);
    const entry = (i: number, m: number) => values.values[i * values.columns + m];
    const logDensity = logScale.map((log, i) => log + Math.log(entry(i, 0)));
    const scales = logScale.map((log, i) => (relative ? 1 / entry(i, 0) : Math.exp(log)));
    return {
      density: logDensity.map(Math.exp),
      logDensity,
      gradient: matrixOf(values.rows, p, (i, k) => scales[i] * entry(i, 1 + k)),
      hessian: matrixOf(values.rows, p * p, (i, m) => scales[i] * entry(i, second[m])),
    };
  };
}

function marginalOf(
  data: CloudSample,
  { value }: BandwidthMatrix,
  kept: readonly (string | number)[],
) {
  const { names, columns } = data;
  const places = Array.from(kept, (one) => (typeof one === "string" ? names.indexOf(one) : one));
  if (places.length === 0 || places.some((k, m) => !columns[k] || places.indexOf(k) < m)) {
    rejectArgument("columns", `distinct columns among ${names.join(", ")}`, String(kept));
  }
  const part = {
    ...data,
    names: places.map((k) => names[k]),
    columns: places.map((k) => columns[k]),
  };
  const entry = (a: number, b: number) => value.values[places[a] * names.length + places[b]];
  return fitOf(part, givenMatrix(matrixOf(places.length, places.length, entry), part.names));
}

function fitOf(data: CloudSample, bandwidth: BandwidthMatrix): MultivariateDensity {
  const { names, columns, weights, n, missing } = data;
  const p = names.length;
  const estimator = estimatorOf(data, n, bandwidth.value);
  const read = (at: MatrixInput) => columnsOf(readTargets("at", at, names));
  const expand = once(() => expander(estimator));
  const slopes = once(() => estimator.derivatives(multiIndices(p, 1)));
  const ownLogs: Partial<Record<SampleDensities["computation"], Float64Array>> = {};

  return asResult<MultivariateDensity>({
    kind: "multivariate-density",
    dimension: p,
    names,
    n,
    missing,
    bandwidth,
    points: matrixOfColumns(columns),
    ...(weights && { weights }),
    warnings: bandwidth.warnings,
    pdf: (at) => estimator.logDensity(read(at)).map(Math.exp),
    logPdf: (at) => estimator.logDensity(read(at)),
    gradient: (at) => unscaled(slopes()(read(at))),
    evaluate(at, options = {}) {
      checkOptions(options, ["relative"]);
      return expand()(read(at), options.relative);
    },
    derivatives(at, order) {
      const indices = multiIndices(p, checkCount("order", order, 0));
      return { indices, values: unscaled(estimator.derivatives(indices)(read(at))) };
    },
    curvature(at) {
      const { hessian, logDensity } = expand()(read(at), true);
      return logDensity.map((log, i) => {
        const factor = cholesky(scaled({ rows: p, columns: p, values: rowOf(hessian, i) }, -1), 0);
        return factor ? Math.exp(choleskyLogDeterminant(factor) + p * log) : 0;
      });
    },
    grid: (options = {}) => densityGrid(estimator, names, options),
    atSample(options = {}) {
      checkOptions(options, [...JOB_OPTIONS, "computation"]);
      const computation = chooseComputation(options, p, columns[0].length > MOST_EXACT_ROWS[p - 1]);
      const logs = (ownLogs[computation] ??=
        computation === "exact"
          ? estimator.logDensity(columns, options)
          : binnedLogDensities(estimator, options));
      return { density: logs.map(Math.exp), logDensity: logs.slice(), computation };
    },
    marginal: (kept) => marginalOf(data, bandwidth, kept),
    sample: (count, options) => draw(estimator, count, options?.seed),
  });
}

/**
 * The kernel density estimate f̂(x) = Σ φ_H(x - Xᵢ) / n in any dimension, with its derivatives;
 * García-Portugués (2023), eqs. 3.1 and 3.7. H is the covariance of the normal kernel, and must be
 * positive definite. Whole weights count repeated rows, and any others are relative.
 * The options `derivative`, `diagonal`, `pilot`
 * and `computation` go to {@link bandwidthMatrix}; nothing else is computed until it is asked for.
 *
 * @example
 * const fit = multivariateDensity({ eruptions, waiting });
 * fit.pdf([[2, 55], [4.5, 80]]);
 * fit.evaluate([3.5, 70]).hessian;
 */
export function multivariateDensity(
  data: MatrixInput,
  options: MultivariateDensityOptions = {},
): MultivariateDensity {
  checkOptions(options, [...SAMPLE_OPTIONS, ...MATRIX_SELECTOR_OPTIONS, "bandwidth"]);
  const sample = readCloud(data, options);
  return fitOf(sample, resolveMatrix(sample, options.bandwidth ?? "plug-in", options));
}
