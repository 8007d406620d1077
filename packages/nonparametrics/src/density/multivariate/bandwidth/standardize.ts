import { extent, GyrestatError, type Matrix } from "@gyrestat/core";
import {
  cholesky,
  choleskyLogDeterminant,
  covarianceOf,
  formatNumber,
  matrixOf,
  meanOf,
  sortedQuantile,
  symmetricPower,
} from "@gyrestat/core/internal";
import {
  type Cloud,
  type CloudSample,
  congruent,
  diagonalMatrix,
  diagonalOf,
  mapColumns,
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
}

/** A column counts as collinear if those before it leave less than this share of its variance. */
const COLLINEAR = 1e-11;
/** Variances outside this range leave no room for a bandwidth matrix and its inverse. */
const VARIANCE_RANGE = [1e-280, 1e280];
/** A deviation this many times what the quartiles suggest is due to the tails. */
const INFLATED = 3;
const QUARTILE_SAMPLE = 2000;
const NORMAL_QUARTILE_RANGE = 1.349;

const degenerate = (message: string) => new GyrestatError("degenerate-sample", message);

function checkedCovariance({ columns, weights, names, n }: CloudSample): Matrix {
  const p = columns.length;
  if (columns[0].length <= p || n <= p) {
    const found = weights
      ? `${columns[0].length} rows of total weight ${formatNumber(n)}. Weights count as repeated rows: scale them to sum to the sample size,`
      : `${n}. Add rows,`;
    throw degenerate(
      `Choosing a bandwidth for ${p} columns needs more than ${p} rows, but data has ${found} or give the bandwidth.`,
    );
  }
  const covariance = covarianceOf(columns, weights);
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

/** Spheres a sample by the symmetric root of its covariance or, for a diagonal matrix, scales it. */
export function standardize(sample: CloudSample, diagonal: boolean): StandardSample {
  const { columns, weights, n } = sample;
  const covariance = checkedCovariance(sample);
  const spread = diagonal ? diagonalMatrix(diagonalOf(covariance)) : covariance;
  const inverse = symmetricPower(spread, -0.5);
  const means = columns.map((column) => meanOf(column, weights));
  return {
    columns: mapColumns(inverse, columns, means),
    weights,
    n,
    diagonal,
    covariance: diagonal ? congruent(inverse, covariance) : diagonalMatrix(means.map(() => 1)),
    root: symmetricPower(spread, 0.5),
    volume: Math.exp(choleskyLogDeterminant(cholesky(spread)!) / 2),
  };
}

/** A warning if the covariance, from which the rules start, says little about the bulk of the data. */
export function inflationWarnings({ columns, names }: CloudSample): string[] {
  const inflated = names.filter((_, k) => {
    const rows = columns[k].length;
    const size = Math.min(rows, QUARTILE_SAMPLE);
    const some = new Float64Array(size).map((_, i) => columns[k][Math.floor((i * rows) / size)]);
    some.sort();
    const spread =
      (sortedQuantile(some, 0.75) - sortedQuantile(some, 0.25)) / NORMAL_QUARTILE_RANGE;
    return covarianceOf([columns[k]]).values[0] > (INFLATED * spread) ** 2;
  });
  if (inflated.length === 0) return [];
  return [
    `Outliers, heavy tails or ties make the standard deviation of ${inflated.join(", ")} over ${INFLATED} times what the quartiles suggest, so this bandwidth is probably too wide. Transform the data, or try cross-validation.`,
  ];
}
