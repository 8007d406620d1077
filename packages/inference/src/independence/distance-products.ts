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
 * Adds v to a binary tree at its leaf, and returns Σ (v - w) over the values w to its left. A node holds
 * the count and the total of its left half. The path has no branch for the processor to mispredict.
 */
function enter(tree: Float64Array, leaf: number, v: number): number {
  let under = 0;
  for (let node = leaf; node > 1; node >>= 1) {
    const at = node & -2;
    const right = node & 1;
    const count = tree[at];
    const total = tree[at | 1];
    under += right * (v * count - total);
    tree[at] = count + (right ^ 1);
    tree[at | 1] = total + (right ^ 1) * v;
  }
  return under;
}

/**
 * Two centred scalars, in O(n log n). With the rows in the order of x, Σᵢⱼ aᵢⱼ bᵢⱼ is
 * 2 Σᵢ xᵢ (2 Σ_{j<i} bᵢⱼ - Σⱼ bᵢⱼ). The sum over the earlier rows needs only the count and the total of
 * those with a smaller y, which a tree over the ranks of y holds.
 */
export function scalarProducts(x: Float64Array, y: Float64Array): DistanceProducts {
  const n = x.length;
  const [byX, byY] = [x, y].map(orderOf);
  const leaves = 1 << Math.ceil(Math.log2(n));
  const leafOf = new Int32Array(n);
  byY.forEach((row, i) => (leafOf[row] = leaves + i));
  const tree = new Float64Array(2 * leaves);
  const sumsY = sortedRowSums(y, byY);
  return {
    rowSums: [sortedRowSums(x, byX), sumsY],
    cost: 4 * n,
    products(order) {
      tree.fill(0);
      let total = 0;
      let earlier = 0;
      for (let i = 0; i < n; i++) {
        const partner = order[byX[i]];
        const v = y[partner];
        const under = enter(tree, leafOf[partner], v);
        total += x[byX[i]] * (4 * under - 2 * (i * v - earlier) - sumsY[partner]);
        earlier += v;
      }
      return 2 * total;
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
