import { sum } from "@gyrestat/core";
import { distanceProducts, orderOf } from "@gyrestat/core/internal";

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

/** Distances are kept while this many doubles, 1 MB, hold them. Out of the cache it is faster to find them afresh. */
const KEPT_DISTANCES = 1 << 17;

/** The row sums of the distances, with the distances themselves if they are few. */
function measure(columns: readonly Float64Array[]) {
  const n = columns[0].length;
  const kept = n * n <= KEPT_DISTANCES ? new Float64Array(n * n) : undefined;
  const sums = new Float64Array(n);
  const squares = new Float64Array(n);
  for (let i = 1; i < n; i++) {
    squares.fill(0, 0, i);
    for (const column of columns) {
      for (let j = 0; j < i; j++) squares[j] += (column[j] - column[i]) ** 2;
    }
    for (let j = 0; j < i; j++) {
      const distance = Math.sqrt(squares[j]);
      sums[i] += distance;
      sums[j] += distance;
      if (kept) kept[i * n + j] = kept[j * n + i] = distance;
    }
  }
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
  return even + odd;
}

/** Vectors of any dimension, given by their columns, in O(n²) time and bounded memory. */
export function vectorProducts(
  x: readonly Float64Array[],
  y: readonly Float64Array[],
): DistanceProducts {
  const [a, b] = [x, y].map(measure);
  const [left, right] = [a.kept, b.kept];
  const half =
    left && right
      ? (order: Int32Array) => keptProducts(left, right, order)
      : distanceProducts(x, y);
  return {
    rowSums: [a.sums, b.sums],
    cost: a.sums.length ** 2 / 2,
    products: (order) => 2 * half(order),
  };
}
