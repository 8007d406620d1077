import { extent } from "@gyrestat/core";
import { checkChoice, orderOf, rejectArgument } from "@gyrestat/core/internal";
import type { Axis } from "../../grid/bins.ts";
import { type Cloud, subset } from "./cloud.ts";

export interface ComputationOptions {
  /** `auto` (default) bins a large sample in up to three dimensions, and is otherwise `exact`. */
  readonly computation?: "auto" | "exact" | "binned";
}

const MAX_BINNED_DIMENSION = 3;
/** Of a grid for binning. Its transform, with padding, then takes about 100 MB at most. */
export const MAX_NODES: number = 2 ** 20;
/** In three dimensions too few would fit on an axis. This takes about 400 MB at most. */
const MAX_SOLID_NODES = 2 ** 22;
/** By dimension, the number of rows beyond which a sum over all pairs is quicker binned. */
const MOST_EXACT_ROWS = [1000, 1500, 4000];
/** By dimension, the nodes to a standard deviation of the kernel. */
const FINENESS = [16, 4, 2.5];

/** Checks the option, and gives the path to take if `large` says whether binning would pay. */
export function chooseComputation(
  { computation = "auto" }: ComputationOptions,
  dimension: number,
  large: boolean,
): "exact" | "binned" {
  checkChoice("computation", computation, ["auto", "exact", "binned"]);
  const possible = dimension <= MAX_BINNED_DIMENSION;
  if (computation === "binned" && !possible) {
    rejectArgument("computation", `"auto" or "exact" in ${dimension} dimensions`, computation);
  }
  return computation === "auto" ? (possible && large ? "binned" : "exact") : computation;
}

/** The path for a sum over all pairs of rows. */
export function pairComputation(
  { columns }: Cloud,
  options: ComputationOptions,
): "exact" | "binned" {
  const large = columns[0].length > MOST_EXACT_ROWS[columns.length - 1];
  return chooseComputation(options, columns.length, large);
}

/** A grid of a set step over the bulk of a sample, and what it leaves to exact sums. */
export interface Lattice {
  readonly step: number;
  readonly axes: readonly Axis[];
  /** The sample, moved so that pairs within reach keep their differences and no others come within it. */
  readonly cloud: Cloud;
  /** For each row: 0 on the grid, 1 on it but perhaps within reach of a stray, 2 a stray. */
  readonly zones: Uint8Array;
  /** The rows on the grid. */
  readonly bulk: Cloud;
}

export const RIM = 1;
export const STRAY = 2;

/** Shortens each empty stretch to `gap`. Gives the new values, also in ascending order. */
function closeGaps(column: Float64Array, gap: number) {
  const order = orderOf(column);
  const closed = new Float64Array(column.length);
  const sorted = new Float64Array(column.length);
  for (let j = 1; j < order.length; j++) {
    const rise = Math.min(gap, column[order[j]] - column[order[j - 1]]);
    closed[order[j]] = sorted[j] = sorted[j - 1] + rise;
  }
  return { closed, sorted };
}

/** The ends of the most values that fit in a width. */
function fullestWindow(sorted: Float64Array, width: number): [number, number] {
  let [first, last] = [0, 0];
  for (let low = 0, high = 0; high < sorted.length; high++) {
    while (sorted[high] - sorted[low] > width) low++;
    if (high - low > last - first) [first, last] = [low, high];
  }
  return [sorted[first], sorted[last]];
}

/** The greatest number of nodes to an axis that keeps a grid within its limit. */
function longestAxis(counts: readonly number[]): number {
  let left = counts.length === 3 ? MAX_SOLID_NODES : MAX_NODES;
  for (const [k, count] of counts.toSorted((a, b) => a - b).entries()) {
    const share = left ** (1 / (counts.length - k));
    if (count > share) return share;
    left /= count;
  }
  return Infinity;
}

/**
 * Lays a grid that resolves a kernel of this standard deviation. The step never grows with the
 * range of the data: wide gaps are closed, and outliers that still do not fit are left as strays.
 */
export function layLattice(given: Cloud, deviation: number, reach: number): Lattice {
  const step = deviation / FINENESS[given.columns.length - 1];
  const countOf = ([from, to]: readonly number[]) => Math.floor((to - from) / step) + 2;
  const axisOf = (ends: readonly number[]): Axis => {
    const count = countOf(ends);
    return { from: ends[0], to: ends[0] + (count - 1) * step, count };
  };
  const zones = new Uint8Array(given.columns[0].length);
  const extents = given.columns.map((column) => extent(column));
  if (longestAxis(extents.map(countOf)) === Infinity) {
    return { step, axes: extents.map(axisOf), cloud: given, zones, bulk: given };
  }

  const lines = given.columns.map((column) => closeGaps(column, reach + 3 * step));
  const longest = longestAxis(lines.map(({ closed }) => countOf(extent(closed))));
  const axes = lines.map(({ closed, sorted }) => {
    // The densest part is kept well inside, where no stray can reach it.
    const [low, high] = fullestWindow(sorted, longest * step - 2 * reach);
    const end = sorted[sorted.length - 1];
    const fits = end <= longest * step;
    const [from, to] = fits ? [0, end] : [Math.max(0, low - reach), Math.min(end, high + reach)];
    const innerFrom = from > 0 ? from + reach : from;
    const innerTo = to < end ? to - reach : to;
    closed.forEach((x, i) => {
      const zone = x < from || x > to ? STRAY : x < innerFrom || x > innerTo ? RIM : 0;
      zones[i] = Math.max(zones[i], zone);
    });
    return axisOf([from, to]);
  });
  const cloud = { columns: lines.map(({ closed }) => closed), weights: given.weights };
  return { step, axes, cloud, zones, bulk: subset(cloud, (i) => zones[i] !== STRAY) };
}
