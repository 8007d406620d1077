import { type Matrix, sum, TWO_PI } from "@gyrestat/core";
import { diagonalMatrix, matrixOf, symmetricEigen, transpose } from "@gyrestat/core/internal";
import { congruent, diagonalOf } from "../cloud.ts";
import { raised } from "../multi-index.ts";
import { normalScaleFactor } from "./asymptotic-error.ts";
import type { Functionals } from "./pilots.ts";
import type { StandardSample } from "./standardize.ts";

/** For each dimension. Fewer close pairs than this say nothing of the shape of a cluster. */
const LEAST_PAIRS = 20;

/**
 * How many times wider a kernel is, in its worst direction, than the normal-scale one for a single
 * cluster of the sample; 0 if that cannot be told. Weighted by the kernel of covariance g²I, the
 * differences within a cluster of variance w have the variance 1 / (1 / g² + 1 / 2w), and the
 * functionals of orders 0 and 2 give that.
 */
export function excessWidth(
  { columns, weights, n, diagonal }: StandardSample,
  derivative: number,
  psi: Functionals,
  g: number,
  bandwidth: Matrix,
): number {
  const p = columns.length;
  const scale = n * n * (TWO_PI * g * g) ** (p / 2);
  const all = scale * psi(raised(p));
  const own = weights ? sum(weights.map((weight) => weight * weight)) : n;
  const distinct = all - own;
  if (distinct < (2 * LEAST_PAIRS * p * own) / columns[0].length) return 0;
  const { values: shares, vectors } = symmetricEigen(
    matrixOf(p, p, (a, b) =>
      diagonal && a !== b
        ? 0
        : (scale * g * g * psi(raised(p, a, b)) + (a === b ? all : 0)) / distinct,
    ),
  );
  const factor = normalScaleFactor(diagonalMatrix(columns.map(() => 1)), n, derivative);
  const ratios = diagonalOf(congruent(transpose(vectors), bandwidth)).map(
    (variance, k) => (2 * variance * (1 - shares[k])) / (factor * g * g * Math.max(0, shares[k])),
  );
  return Math.sqrt(Math.max(0, ...ratios));
}
