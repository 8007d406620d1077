import type { Matrix } from "@gyrestat/core";
import { pickRows } from "./point-set.ts";

/** A box round the rows `from` to `to` - 1 of a tree's points. */
export interface KdNode {
  /** Its place in the tree's `nodes`. */
  readonly index: number;
  readonly from: number;
  readonly to: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Absent in a leaf. */
  halves?: readonly [KdNode, KdNode];
}

export interface KdTree {
  /** Reordered, so that each node's are together. */
  readonly points: Matrix;
  /** The original row of each. */
  readonly order: Int32Array;
  /** Each before its halves, so the root is first. */
  readonly nodes: readonly KdNode[];
}

const LEAF_SIZE = 16;

/** Hoare's selection: reorders `order` so that no key before `middle` exceeds any from it on. */
function select(order: Int32Array, middle: number, key: (row: number) => number): void {
  for (let low = 0, high = order.length - 1; low < high;) {
    const pivot = key(order[middle]);
    let [i, j] = [low, high];
    while (i <= j) {
      while (key(order[i]) < pivot) i++;
      while (key(order[j]) > pivot) j--;
      if (i > j) break;
      const row = order[i];
      order[i++] = order[j];
      order[j--] = row;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}

/** Halves the points again and again at the median of their widest coordinate. O(n log n). */
export function kdTree(points: Matrix): KdTree {
  const { rows, columns: p, values } = points;
  const order = new Int32Array(rows).map((_, i) => i);
  const nodes: KdNode[] = [];
  const build = (from: number, to: number): KdNode => {
    const lower = new Float64Array(p).fill(Infinity);
    const upper = new Float64Array(p).fill(-Infinity);
    let widest = 0;
    for (let k = 0; k < p; k++) {
      for (let i = from; i < to; i++) {
        lower[k] = Math.min(lower[k], values[order[i] * p + k]);
        upper[k] = Math.max(upper[k], values[order[i] * p + k]);
      }
      if (upper[k] - lower[k] > upper[widest] - lower[widest]) widest = k;
    }
    const node: KdNode = { index: nodes.length, from, to, lower, upper, halves: undefined };
    nodes.push(node);
    if (to - from > LEAF_SIZE) {
      const half = (to - from) >> 1;
      select(order.subarray(from, to), half, (row) => values[row * p + widest]);
      node.halves = [build(from, from + half), build(from + half, to)];
    }
    return node;
  };
  build(0, rows);
  return { points: pickRows(points, order), order, nodes };
}

/** The squared distance from row i to the nearest point of a node's box. */
export function squaredGap({ columns, values }: Matrix, i: number, node: KdNode): number {
  let total = 0;
  for (let k = 0; k < columns; k++) {
    const x = values[i * columns + k];
    const gap = x < node.lower[k] ? node.lower[k] - x : x > node.upper[k] ? x - node.upper[k] : 0;
    total += gap * gap;
  }
  return total;
}
