import { matrixOf, symmetricEigen } from "@gyrestat/core/internal";
import { weightedChiSquareTail } from "./weighted-chi-square.ts";

/** The eigenvalues cost the cube of the number of cells. */
export const MOST_LIMIT_CELLS = 150;

/** A partition of the line into ordered cells, by the probability on each side of each cell's end. */
export interface CellEnds {
  readonly below: Float64Array;
  readonly above: Float64Array;
}

/**
 * The limit of P(Σ wⱼ Bⱼ² > x), for a Brownian bridge B at the ends of cells: the law of a quadratic
 * statistic of discrete data. Choulakian, Lockhart and Stephens (1994).
 */
export function cellLimitTail(
  x: number,
  { below, above }: CellEnds,
  weights: Float64Array,
): number {
  const roots = weights.map(Math.sqrt);
  const covariance = matrixOf(
    roots.length,
    roots.length,
    (i, j) => roots[i] * roots[j] * below[Math.min(i, j)] * above[Math.max(i, j)],
  );
  const positive = symmetricEigen(covariance).values.filter((value) => value > 0);
  if (positive.length === 0) return Number(x <= 0);
  return weightedChiSquareTail(x, { weights: positive, degreesOfFreedom: 1, shift: 0 });
}
