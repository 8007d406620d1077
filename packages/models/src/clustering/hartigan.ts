import { type Matrix, type RandomStream, sum } from "@gyrestat/core";
import { groupMeans, nearestRow, pickRows, squaredDistance } from "../geometry/point-set.ts";

/** One local minimum of the sum of squares within clusters. */
export interface Partition {
  readonly labels: Int32Array;
  readonly means: Matrix;
  readonly sizes: Float64Array;
  /** By cluster. */
  readonly squares: Float64Array;
  readonly iterations: number;
  readonly converged: boolean;
}

/** A move must gain this share of its cost, or rounding could send a point to and fro for ever. */
const LEAST_GAIN = 1e-12;

/**
 * Greedy k-means++ (Arthur and Vassilvitskii, 2007): each centre is the best of a few points, drawn
 * by their squared distance from the centres so far. Gives fewer if the distinct points run out.
 */
export function spreadCentres(points: Matrix, count: number, random: RandomStream): Matrix {
  const chosen = [random.integer(points.rows)];
  const closer = (gaps: Float64Array, row: number) =>
    gaps.map((gap, i) => Math.min(gap, squaredDistance(points, i, points, row)));
  let gaps = closer(new Float64Array(points.rows).fill(Infinity), chosen[0]);
  for (let total = sum(gaps); chosen.length < count && total > 0; total = sum(gaps)) {
    const trials = Array.from({ length: 2 + Math.floor(Math.log(count)) }, () => {
      let rest = random.uniform() * total;
      const drawn = gaps.findIndex((gap) => (rest -= gap) < 0);
      const row = drawn < 0 ? gaps.findLastIndex((gap) => gap > 0) : drawn;
      const after = closer(gaps, row);
      return { row, after, total: sum(after) };
    });
    const best = trials.reduce((a, b) => (b.total < a.total ? b : a));
    chosen.push(best.row);
    gaps = best.after;
  }
  return pickRows(points, chosen);
}

/**
 * Hartigan's method: moves one point at a time whenever that lowers the sum of squares, allowing for
 * the shift of both means. No cluster empties, and it escapes many of the minima that hold Lloyd's
 * method. `centres` are distinct rows of `points`.
 */
export function transferPoints(points: Matrix, centres: Matrix, maxIterations: number): Partition {
  const { rows: n, columns: p, values } = points;
  const count = centres.rows;
  const labels = new Int32Array(n).map((_, i) => nearestRow(points, i, centres));
  const { means, sizes } = groupMeans(points, labels, count);
  // A point is passed over until the means have travelled far enough to unsettle it.
  const settledUntil = new Float64Array(n);
  let travelled = 0;

  function shift(cluster: number, i: number, change: number): void {
    const share = change / (sizes[cluster] += change);
    for (let k = 0, at = cluster * p; k < p; k++, at++) {
      means.values[at] += share * (values[i * p + k] - means.values[at]);
    }
  }
  function transfer(i: number): boolean {
    const own = labels[i];
    if (sizes[own] === 1) return false;
    const saved = (squaredDistance(points, i, means, own) * sizes[own]) / (sizes[own] - 1);
    let best = own;
    let least = Infinity;
    for (let c = 0; c < count; c++) {
      const cost = (squaredDistance(points, i, means, c) * sizes[c]) / (sizes[c] + 1);
      if (c === own || cost >= least) continue;
      best = c;
      least = cost;
    }
    settledUntil[i] = travelled + (Math.sqrt(least) - Math.sqrt(saved)) / 2;
    if (least >= saved * (1 - LEAST_GAIN)) return false;
    shift(own, i, -1);
    shift(best, i, 1);
    labels[i] = best;
    return true;
  }

  let [iterations, converged, everyPoint] = [0, false, true];
  for (; !converged && iterations < maxIterations; iterations++) {
    const before = { ...means, values: means.values.slice() };
    let moved = false;
    for (let i = 0; i < n; i++) {
      if ((everyPoint || settledUntil[i] <= travelled) && transfer(i)) moved = true;
    }
    const farthest = sizes.reduce(
      (most, _, c) => Math.max(most, squaredDistance(before, c, means, c)),
      0,
    );
    travelled += Math.sqrt(farthest);
    // That bound is rough, so only a pass over every point can end the search.
    converged = everyPoint && !moved;
    everyPoint = !moved;
  }
  const final = groupMeans(points, labels, count);
  const squares = new Float64Array(count);
  labels.forEach((c, i) => (squares[c] += squaredDistance(points, i, final.means, c)));
  return { labels, ...final, squares, iterations, converged };
}
