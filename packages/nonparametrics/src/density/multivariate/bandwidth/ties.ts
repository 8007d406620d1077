import type { Matrix } from "@gyrestat/core";
import { orderOf, sortedQuantile } from "@gyrestat/core/internal";
import { type CloudSample, diagonalOf } from "../cloud.ts";

export interface TiedColumn {
  readonly k: number;
  /** The median gap between its distinct values. */
  readonly spacing: number;
}

/** A kernel under this share of the spacing of a rounded column sees nothing but its ties. */
const LEAST_SHARE_OF_SPACING = 1 / 3;

/** The columns with enough ties to take least squares down without limit, and their spacing. */
export function tiedColumns({ columns, weights, n }: CloudSample): TiedColumn[] {
  const counts = weights?.every(Number.isInteger);
  const harmless = n / (2 ** (columns.length / 2 + 1) - 1);
  return columns.flatMap((column, k) => {
    const gaps: number[] = [];
    let [pairs, run, last] = [0, 0, NaN];
    const order = weights && orderOf(column);
    const sorted = column.toSorted();
    for (let j = 0; j < sorted.length; j++) {
      const weight = order ? weights[order[j]] : 1;
      if (sorted[j] > last) gaps.push(sorted[j] - last);
      if (sorted[j] !== last) [run, last] = [0, sorted[j]];
      pairs += weight * (2 * run + (counts ? weight - 1 : 0));
      run += weight;
    }
    if (pairs <= harmless) return [];
    return [{ k, spacing: sortedQuantile(Float64Array.from(gaps).sort(), 0.5) }];
  });
}

/** Those of them in which a kernel, in the units of the data, has a peak at each distinct value. */
export function spikyColumns(tied: readonly TiedColumn[], bandwidth: Matrix): number[] {
  const deviations = diagonalOf(bandwidth).map(Math.sqrt);
  return tied
    .filter(({ k, spacing }) => deviations[k] < LEAST_SHARE_OF_SPACING * spacing)
    .map(({ k }) => k);
}
