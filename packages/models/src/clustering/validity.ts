import { GyrestatError, type Matrix, sum } from "@gyrestat/core";
import { type DistancesInput, readDistances } from "./read-distances.ts";
import { renumber } from "./tree.ts";

export interface Silhouette {
  /** The average silhouette width, in [-1, 1]. */
  readonly mean: number;
  /** Of each item. */
  readonly widths: Float64Array;
}

function readPartition(
  distances: DistancesInput,
  labels: ArrayLike<number | string>,
): [Matrix, number[]] {
  const matrix = readDistances(distances);
  if (labels?.length !== matrix.rows) {
    throw new GyrestatError(
      "length-mismatch",
      `There are ${matrix.rows} items but ${labels?.length ?? "no"} labels. Give one for each.`,
    );
  }
  const gap = Array.from(labels).findIndex((label) => Number.isNaN(label ?? NaN));
  if (gap >= 0) throw new GyrestatError("missing-value", `labels[${gap}] is missing.`);
  const numbered = renumber(labels);
  if (!numbered.includes(1)) {
    throw new GyrestatError("degenerate-sample", "The labels must name at least two clusters.");
  }
  return [matrix, numbered];
}

/** {@link silhouette} of checked distances, with labels that count from 0. */
export function silhouetteOf({ rows: n, values }: Matrix, labels: readonly number[]): Silhouette {
  const sizes: number[] = [];
  for (const label of labels) sizes[label] = (sizes[label] ?? 0) + 1;
  const totals = new Float64Array(sizes.length);
  const widths = Float64Array.from(labels, (own, i) => {
    if (sizes[own] === 1) return 0;
    totals.fill(0);
    for (let j = 0; j < n; j++) totals[labels[j]] += values[i * n + j];
    const within = totals[own] / (sizes[own] - 1);
    const outside = sizes.reduce(
      (least, size, c) => (c === own ? least : Math.min(least, totals[c] / size)),
      Infinity,
    );
    return outside === within ? 0 : (outside - within) / Math.max(within, outside);
  });
  return { mean: sum(widths) / n, widths };
}

/** {@link dunnIndex} of checked distances. */
export function dunnIndexOf({ rows: n, values }: Matrix, labels: readonly number[]): number {
  let separation = Infinity;
  let diameter = 0;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      if (labels[i] === labels[j]) diameter = Math.max(diameter, values[i * n + j]);
      else separation = Math.min(separation, values[i * n + j]);
    }
  }
  return separation && separation / diameter;
}

/**
 * Rousseeuw's silhouette widths (b - a) / max(a, b), where a is an item's mean distance to the rest of
 * its cluster and b that to the nearest other cluster. An item on its own has width 0. O(n²).
 *
 * @example
 * silhouette(distances, cutTree(tree, { clusters: 3 })).mean;
 */
export function silhouette(
  distances: DistancesInput,
  labels: ArrayLike<number | string>,
): Silhouette {
  return silhouetteOf(...readPartition(distances, labels));
}

/**
 * Dunn's index: the least distance between clusters over the greatest within one. It is 0 if two
 * clusters touch, and otherwise infinite if none has any width. O(n²).
 *
 * @example
 * dunnIndex(distances, cutTree(tree, { clusters: 3 }));
 */
export function dunnIndex(distances: DistancesInput, labels: ArrayLike<number | string>): number {
  return dunnIndexOf(...readPartition(distances, labels));
}
