import { type Matrix, sum } from "@gyrestat/core";
import { orderOf, rowOf } from "@gyrestat/core/internal";

/** The sums behind a distance covariance, with aᵢⱼ = |xᵢ - xⱼ| and bᵢⱼ = |yᵢ - yⱼ|. */
export interface DistanceProducts {
  /** Σⱼ aᵢⱼ for each i, and the same of b. */
  readonly rowSums: readonly [Float64Array, Float64Array];
  /** Σᵢⱼ aᵢⱼ bᵢⱼ, when row i of x is paired with row `order[i]` of y. */
  readonly products: (order: Int32Array) => number;
  /** Roughly how many rows' work that takes. */
  readonly cost: number;
}

function sortedRowSums(values: Float64Array, order: Int32Array): Float64Array {
  const sums = new Float64Array(values.length);
  const total = sum(values);
  let before = 0;
  order.forEach((row, i) => {
    sums[row] = (2 * i - values.length) * values[row] + total - 2 * before;
    before += values[row];
  });
  return sums;
}

/**
 * Two centred scalars, in O(n log n). Since |d| = 2 max(d, 0) - d, the sum over pairs is twice that
 * of (xᵢ - xⱼ)(yᵢ - yⱼ) over the concordant ones, less that over all, which is n Σxy. With the rows in
 * the order of x, a Fenwick tree over the ranks of y holds Σ1, Σx, Σy and Σxy of the earlier rows.
 */
export function scalarProducts(x: Float64Array, y: Float64Array): DistanceProducts {
  const n = x.length;
  const [byX, byY] = [x, y].map(orderOf);
  const ranks = new Int32Array(n);
  byY.forEach((row, i) => (ranks[row] = i + 1));
  const tree = new Float64Array(4 * (n + 1));
  return {
    rowSums: [sortedRowSums(x, byX), sortedRowSums(y, byY)],
    cost: 4 * n,
    products(order) {
      tree.fill(0);
      let concordant = 0;
      let crossed = 0;
      for (let i = 0; i < n; i++) {
        const partner = order[byX[i]];
        const u = x[byX[i]];
        const v = y[partner];
        const uv = u * v;
        crossed += uv;
        for (let node = ranks[partner] - 1; node > 0; node &= node - 1) {
          const at = node << 2;
          concordant += uv * tree[at] - v * tree[at + 1] - (u * tree[at + 2] - tree[at + 3]);
        }
        for (let node = ranks[partner]; node <= n; node += node & -node) {
          const at = node << 2;
          tree[at] += 1;
          tree[at + 1] += u;
          tree[at + 2] += v;
          tree[at + 3] += uv;
        }
      }
      return 4 * concordant - 2 * n * crossed;
    },
  };
}

/** Distances are kept while they take at most this many doubles, 8 MB, and found afresh beyond. */
const KEPT_DISTANCES = 1 << 20;

/** Writes the distances from row i to the rows before `end`. */
function distancesFrom(points: Matrix, i: number, end: number, into: Float64Array): void {
  const { columns, values } = points;
  for (let j = 0; j < end; j++) {
    let square = 0;
    for (let k = 0; k < columns; k++) {
      const gap = values[i * columns + k] - values[j * columns + k];
      square += gap * gap;
    }
    into[j] = Math.sqrt(square);
  }
}

/** The row sums of the distances, with the distances themselves if they are few. */
function measure(points: Matrix) {
  const n = points.rows;
  const kept = n * n <= KEPT_DISTANCES ? new Float64Array(n * n) : undefined;
  const scratch = new Float64Array(n);
  const sums = scratch.map((_, i) => {
    distancesFrom(points, i, n, scratch);
    kept?.set(scratch, i * n);
    return sum(scratch);
  });
  return { kept, sums };
}

function keptProducts(a: Float64Array, b: Float64Array, order: Int32Array): number {
  const n = order.length;
  let [even, odd] = [0, 0];
  for (let i = 1; i < n; i++) {
    const rowA = i * n;
    const rowB = order[i] * n;
    // An odd row takes in its diagonal entry, which is 0.
    for (let j = 0; j < i; j += 2) {
      even += a[rowA + j] * b[rowB + order[j]];
      odd += a[rowA + j + 1] * b[rowB + order[j + 1]];
    }
  }
  return 2 * (even + odd);
}

/** Vectors of any dimension, in O(n²) time and bounded memory. */
export function vectorProducts(x: Matrix, y: Matrix): DistanceProducts {
  const n = x.rows;
  const [a, b] = [x, y].map(measure);
  const moved = { ...y, values: y.values.slice() };
  const [rowA, rowB] = [new Float64Array(n), new Float64Array(n)];
  return {
    rowSums: [a.sums, b.sums],
    cost: (n * n) / 2,
    products(order) {
      if (a.kept && b.kept) return keptProducts(a.kept, b.kept, order);
      order.forEach((row, i) => moved.values.set(rowOf(y, row), i * y.columns));
      let total = 0;
      for (let i = 1; i < n; i++) {
        distancesFrom(x, i, i, rowA);
        distancesFrom(moved, i, i, rowB);
        for (let j = 0; j < i; j++) total += rowA[j] * rowB[j];
      }
      return 2 * total;
    },
  };
}
