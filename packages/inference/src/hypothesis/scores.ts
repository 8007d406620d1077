import { versine } from "@gyrestat/core/internal";
import { meanOf, type Weighting } from "../input/weights.ts";

/** A column that keeps less than this share of its mean square is constant, or a mix of the others. */
const DEPENDENT_BELOW = 1e-24;

/**
 * Uncorrelated columns of mean 0 and variance 1 that span the given ones, by modified Gram-Schmidt.
 * Columns that add nothing are left out. Quadratic test statistics are then plain sums of squares.
 */
export function whiten(rows: Weighting, columns: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const column of columns) {
    const mean = meanOf(rows, column);
    let rest = column.map((value) => value - mean);
    for (const unit of basis) {
      const part = meanOf(rows, rest, unit);
      rest = rest.map((value, i) => value - part * unit[i]);
    }
    const variance = meanOf(rows, rest, rest);
    if (variance > DEPENDENT_BELOW * Math.max(meanOf(rows, column, column), Number.EPSILON)) {
      basis.push(rest.map((value) => value / Math.sqrt(variance)));
    }
  }
  return basis;
}

/** The cosines and sines of angles, whitened. */
export function whitenAngles(rows: Weighting, radians: Float64Array): Float64Array[] {
  // Offsets from one of the angles keep the digits of a tight sample, and are exactly 0 for ties.
  const offsets = radians.map((theta) => theta - radians[0]);
  return whiten(rows, [offsets.map(Math.sin), offsets.map(versine)]);
}
