import { extent, GyrestatError, type Matrix, sum } from "@gyrestat/core";
import {
  cholesky,
  choleskyLogDeterminant,
  covarianceOf,
  diagonalMatrix,
  formatNumber,
  mapColumns,
  matrixOf,
  meanOf,
  multiply,
  symmetricPower,
} from "@gyrestat/core/internal";
import {
  type Cloud,
  type CloudSample,
  congruent,
  diagonalOf,
  quantilesOf,
  subset,
  factorOf,
} from "../cloud.ts";

/** A sample in the coordinates in which its bandwidth is chosen. */
export interface StandardSample extends Cloud {
  readonly n: number;
  readonly diagonal: boolean;
  /** The identity after sphering, and the correlation matrix after scaling. */
  readonly covariance: Matrix;
  /** Takes these coordinates back to those of the data, less their mean. */
  readonly root: Matrix;
  /** The determinant of `root`. */
  readonly volume: number;
  /** For a selector that rests on the covariance. */
  readonly warnings: readonly string[];
}

/** A column counts as collinear if those before it leave less than this share of its variance. */
const COLLINEAR = 1e-11;
/** Variances outside this range leave no room for a bandwidth matrix and its inverse. */
const VARIANCE_RANGE = [1e-280, 1e280];
/** A deviation this many times what the quartiles suggest is due to the tails. */
const INFLATED = 3;
/** The bulk is then the rows within this many such deviations of the median. */
const BULK_REACH = 4;
const NORMAL_QUARTILE_RANGE = 1.349;

const degenerate = (message: string) => new GyrestatError("degenerate-sample", message);

/** Weights that are not counts are relative, and are scaled to add up to the size (Σw)² / Σw². */
export function atEffectiveSize(sample: CloudSample): CloudSample {
  if (!sample.weights || sample.weights.every(Number.isInteger)) return sample;
  const shares = sample.weights.map((weight) => weight / sample.n);
  const n = 1 / sum(shares.map((share) => share * share));
  return { ...sample, n, weights: shares.map((share) => n * share) };
}

function checkRows({ columns, n }: CloudSample): void {
  const p = columns.length;
  if (columns[0].length <= p || n <= p) {
    const found =
      n < columns[0].length ? `weights that make it worth ${formatNumber(n)}` : columns[0].length;
    throw degenerate(
      `Choosing a bandwidth for ${p} columns needs more than ${p} rows, but data has ${found}. Add rows, or give the bandwidth.`,
    );
  }
}

function checkCovariance({ columns, names }: CloudSample, covariance: Matrix): Matrix {
  const p = columns.length;
  diagonalOf(covariance).forEach((variance, k) => {
    if (variance > VARIANCE_RANGE[0] && variance < VARIANCE_RANGE[1]) return;
    const [least, greatest] = extent(columns[k]);
    throw degenerate(
      least === greatest
        ? `Column ${names[k]} is constant, so the data have no density. Leave it out, or give the bandwidth.`
        : `The variance of column ${names[k]} is beyond the range of the arithmetic. Change its unit.`,
    );
  });
  for (let k = 1; k < p; k++) {
    const leading = matrixOf(k + 1, k + 1, (i, j) => covariance.values[i * p + j]);
    if (cholesky(leading, COLLINEAR)) continue;
    throw degenerate(
      `Column ${names[k]} is collinear with ${names.slice(0, k).join(", ")}, so the data have no density in ${p} dimensions. Leave it out, or give the bandwidth.`,
    );
  }
  return covariance;
}

/**
 * The covariance of the rows near the median, if that of all the rows says little about them. It is
 * undefined for all but heavy tails, far outliers and a small, distant cluster.
 */
function bulkCovariance(sample: CloudSample, covariance: Matrix) {
  const { columns, weights, names } = sample;
  const fences = columns.flatMap((column, k) => {
    const [lower, median, upper] = [0.25, 0.5, 0.75].map(quantilesOf(column, weights));
    const deviation = (upper - lower) / NORMAL_QUARTILE_RANGE;
    const inflated = diagonalOf(covariance)[k] > (INFLATED * deviation) ** 2;
    return inflated && deviation > 0 ? [{ k, median, reach: BULK_REACH * deviation }] : [];
  });
  if (fences.length === 0) return undefined;
  const bulk = subset(sample, (i) =>
    fences.every(({ k, median, reach }) => Math.abs(columns[k][i] - median) <= reach),
  );
  const rows = bulk.columns[0].length;
  const matrix = rows > columns.length && covarianceOf(bulk.columns, bulk.weights);
  if (!matrix || !cholesky(matrix, COLLINEAR)) return undefined;
  const warning = `Outliers or heavy tails make the standard deviation of ${fences.map(({ k }) => names[k]).join(", ")} over ${INFLATED} times what the quartiles suggest, so the reference covariance leaves out ${columns[0].length - rows} of the rows. A transform may suit these data better.`;
  return { bulk, matrix, warning };
}

/**
 * Spheres a sample by the symmetric root of its covariance or, for a diagonal matrix, scales it. That
 * root turns the data by an angle that depends on their units, unless they are scaled first.
 */
export function standardize(
  sample: CloudSample,
  diagonal: boolean,
  scaleFirst: boolean,
): StandardSample {
  const { columns, weights, n } = sample;
  checkRows(sample);
  const whole = covarianceOf(columns, weights);
  const robust = bulkCovariance(sample, whole);
  const covariance = checkCovariance(sample, robust?.matrix ?? whole);
  const spread = diagonal ? diagonalMatrix(diagonalOf(covariance)) : covariance;
  const units = diagonalOf(spread).map((variance) => (scaleFirst ? Math.sqrt(variance) : 1));
  const scaling = diagonalMatrix(units.map((unit) => 1 / unit));
  const shape = congruent(scaling, spread);
  const inverse = multiply(symmetricPower(shape, -0.5), scaling);
  const central = robust?.bulk ?? sample;
  const means = central.columns.map((column) => meanOf(column, central.weights));
  return {
    columns: mapColumns(inverse, columns, means),
    weights,
    n,
    diagonal,
    covariance: diagonal ? congruent(inverse, covariance) : diagonalMatrix(means.map(() => 1)),
    root: multiply(diagonalMatrix(units), symmetricPower(shape, 0.5)),
    volume: Math.exp(choleskyLogDeterminant(factorOf(spread)) / 2),
    warnings: robust ? [robust.warning] : [],
  };
}
