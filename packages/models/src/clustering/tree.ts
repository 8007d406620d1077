import { GyrestatError, type Matrix, type Result, type Stored } from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkNumber,
  checkOptions,
  choose,
  rejectArgument,
} from "@gyrestat/core/internal";
import { type DistancesInput, readDistances } from "./read-distances.ts";

/**
 * The distance between two clusters: that of their farthest pair, their nearest, the mean over pairs,
 * or Ward's, which takes the distances to be Euclidean and squares them itself (R's `ward.D2`).
 */
export type Linkage = "complete" | "single" | "average" | "ward";

/** Two nodes joined. Of n items, node i < n is item i, and node n + m is the result of merge m. */
export interface Merge {
  readonly left: number;
  readonly right: number;
  readonly height: number;
  /** The number of items under it. */
  readonly size: number;
}

export interface ClusterTree extends Result<"cluster-tree"> {
  readonly linkage: Linkage;
  /** Of the items. */
  readonly names: readonly string[];
  /** From the lowest to the highest. */
  readonly merges: readonly Merge[];
  /** The items from left to right in a dendrogram whose branches do not cross. */
  readonly order: readonly number[];
}

export interface TreeOptions {
  /** Default `complete`. */
  readonly linkage?: Linkage;
  /** Default: the items' indices. */
  readonly names?: readonly string[];
}

/** Lance and Williams's update: from clusters a and b, of sizes na and nb, to a third of size nc. */
type Update = (ac: number, bc: number, ab: number, na: number, nb: number, nc: number) => number;

const UPDATES: Readonly<Record<Linkage, Update>> = {
  complete: (ac, bc) => Math.max(ac, bc),
  single: (ac, bc) => Math.min(ac, bc),
  average: (ac, bc, _, na, nb) => (na * ac + nb * bc) / (na + nb),
  ward: (ac, bc, ab, na, nb, nc) =>
    Math.sqrt(((na + nc) * ac * ac + (nb + nc) * bc * bc - nc * ab * ab) / (na + nb + nc)),
};

/** The name of a linkage, checked, or the default. */
export function readLinkage({ linkage = "complete" }: TreeOptions): Linkage {
  choose("linkage", linkage, UPDATES);
  return linkage;
}

/**
 * Follows nearest neighbours until two are each other's, and joins them. Under these linkages no join
 * brings a cluster nearer to a third, so the rest of the chain stays valid. A cluster keeps the row
 * of its first item, and the matrix is overwritten.
 */
function nearestNeighbourJoins({ rows: n, values }: Matrix, update: Update) {
  const sizes = new Int32Array(n).fill(1);
  const joins: { a: number; b: number; height: number }[] = [];
  const chain: number[] = [];
  while (joins.length < n - 1) {
    if (chain.length === 0) chain.push(0);
    const tip = chain[chain.length - 1];
    // A tie goes to the link before, or the chain could run in a circle.
    const previous = chain.at(-2) ?? -1;
    let nearest = previous;
    let height = previous < 0 ? Infinity : values[tip * n + previous];
    for (let c = 0; c < n; c++) {
      if (sizes[c] === 0 || c === tip || values[tip * n + c] >= height) continue;
      nearest = c;
      height = values[tip * n + c];
    }
    if (nearest !== previous) {
      chain.push(nearest);
      continue;
    }
    chain.length -= 2;
    const [a, b] = [Math.min(tip, nearest), Math.max(tip, nearest)];
    for (let c = 0; c < n; c++) {
      if (sizes[c] === 0 || c === a || c === b) continue;
      const [ac, bc] = [values[a * n + c], values[b * n + c]];
      // Rounding must not take the union nearer than both of its parts.
      const joined = Math.max(
        Math.min(ac, bc),
        update(ac, bc, height, sizes[a], sizes[b], sizes[c]),
      );
      values[a * n + c] = values[c * n + a] = joined;
    }
    sizes[a] += sizes[b];
    sizes[b] = 0;
    joins.push({ a, b, height });
  }
  return joins.sort((x, y) => x.height - y.height);
}

function leafOrder(merges: readonly Merge[]): number[] {
  const n = merges.length + 1;
  const order: number[] = [];
  const pending = [2 * n - 2];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (node < n) order.push(node);
    else pending.push(merges[node - n].right, merges[node - n].left);
  }
  return order;
}

/**
 * Agglomerative clustering: joins the two nearest clusters until one is left. By the chain of nearest
 * neighbours, O(n²) in time and memory. Where distances tie, it gives one of the valid trees.
 *
 * @example
 * const tree = clusterTree(distanceMatrix(laws), { linkage: "average" });
 */
export function clusterTree(distances: DistancesInput, options: TreeOptions = {}): ClusterTree {
  checkOptions(options, ["linkage", "names"]);
  const linkage = readLinkage(options);
  const matrix = readDistances(distances);
  const n = matrix.rows;
  const nodeInRow = Array.from({ length: n }, (_, i) => i);
  const names = Array.from<string | number, string>(options.names ?? nodeInRow, String);
  if (names.length !== n) {
    throw new GyrestatError("length-mismatch", `There are ${n} items but ${names.length} names.`);
  }
  const merges: Merge[] = [];
  const sizeOf = (node: number) => (node < n ? 1 : merges[node - n].size);
  for (const { a, b, height } of nearestNeighbourJoins(matrix, UPDATES[linkage])) {
    const [left, right] = [nodeInRow[a], nodeInRow[b]];
    nodeInRow[a] = n + merges.length;
    merges.push({ left, right, height, size: sizeOf(left) + sizeOf(right) });
  }
  const order = leafOrder(merges);
  return asResult({ kind: "cluster-tree", linkage, names, merges, order, warnings: [] });
}

/**
 * The cluster of each item, when a tree is cut into some number of `clusters`, or just above a
 * `height`. Clusters are numbered from 0, in the order of their first items. O(n).
 *
 * @example
 * cutTree(tree, { clusters: 3 }); // [0, 0, 1, 2, 1, ...]
 */
export function cutTree(
  tree: Stored<ClusterTree>,
  options: { readonly clusters?: number; readonly height?: number },
): number[] {
  if (tree?.kind !== "cluster-tree") rejectArgument("tree", "the result of clusterTree", tree);
  checkOptions(options, ["clusters", "height"]);
  const { clusters, height } = options;
  if ((clusters === undefined) === (height === undefined)) {
    throw new GyrestatError("invalid-argument", "Cut a tree by either clusters or height.");
  }
  const { merges } = tree;
  const n = merges.length + 1;
  const made =
    clusters === undefined
      ? merges.filter((merge) => merge.height <= checkNumber("height", height)).length
      : n - checkNumber("clusters", checkCount("clusters", clusters), { max: n });
  const roots = Array.from({ length: n + made }, (_, node) => node);
  for (let m = made - 1; m >= 0; m--) roots[merges[m].left] = roots[merges[m].right] = roots[n + m];
  return renumber(roots.slice(0, n));
}

/** Labels of any kind as 0, 1, ... in order of first appearance. */
export function renumber(labels: ArrayLike<number | string>): number[] {
  const numbers = new Map<number | string, number>();
  return Array.from(labels, (label) => {
    const number = numbers.get(label) ?? numbers.size;
    numbers.set(label, number);
    return number;
  });
}
