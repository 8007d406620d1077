import type { Matrix } from "@gyrestat/core";
import { type KdNode, kdTree, squaredGap } from "./kd-tree.ts";
import { squaredDistance } from "./point-set.ts";

/** A link between two rows, the lower first. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

const MIXED = -1;

/** Sets that can be joined, each named by one of its members. */
export function disjointSets(size: number): {
  find(item: number): number;
  /** False if they were one set already. */
  join(a: number, b: number): boolean;
} {
  const parents = new Int32Array(size).map((_, i) => i);
  const find = (item: number) => {
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  };
  return {
    find,
    join(a, b) {
      const [first, second] = [find(a), find(b)];
      parents[Math.max(first, second)] = Math.min(first, second);
      return first !== second;
    },
  };
}

/**
 * The edges of a Euclidean minimum spanning tree, shortest first, by Borůvka's rounds: each component
 * takes its shortest link out. A k-d tree finds it, passing over boxes that lie wholly in the
 * component. Links that would close a loop are all of one length, so any may be left out.
 */
export function shortestLinks(data: Matrix): Edge[] {
  const n = data.rows;
  const { points, order, nodes } = kdTree(data);
  const sets = disjointSets(n);
  const component = new Int32Array(n);
  const componentOfNode = new Int32Array(nodes.length);
  // By component: its shortest link out so far.
  const least = new Float64Array(n);
  const [inside, outside] = [new Int32Array(n), new Int32Array(n)];
  // By point: no other component is nearer than this, which stays true as components grow.
  const clearance = new Float64Array(n);

  function search(i: number, own: number, node: KdNode): void {
    if (componentOfNode[node.index] === own) return;
    if (node.halves) {
      const left = squaredGap(points, i, node.halves[0]);
      const right = squaredGap(points, i, node.halves[1]);
      const nearer = left <= right ? 0 : 1;
      if (Math.min(left, right) < least[own]) search(i, own, node.halves[nearer]);
      if (Math.max(left, right) < least[own]) search(i, own, node.halves[1 - nearer]);
      return;
    }
    for (let j = node.from; j < node.to; j++) {
      if (component[j] === own) continue;
      const distance = squaredDistance(points, i, points, j);
      if (distance >= least[own]) continue;
      least[own] = distance;
      inside[own] = i;
      outside[own] = j;
    }
  }

  const edges: Edge[] = [];
  while (edges.length < n - 1) {
    for (let i = 0; i < n; i++) component[i] = sets.find(i);
    for (const { index, from, to, halves } of nodes.toReversed()) {
      const own = component[from];
      const uniform = halves
        ? halves.every((half) => componentOfNode[half.index] === own)
        : component.subarray(from, to).every((other) => other === own);
      componentOfNode[index] = uniform ? own : MIXED;
    }
    least.fill(Infinity);
    for (let i = 0; i < n; i++) {
      if (clearance[i] >= least[component[i]]) continue;
      search(i, component[i], nodes[0]);
      clearance[i] = least[component[i]];
    }
    for (let c = 0; c < n; c++) {
      if (component[c] !== c || !sets.join(inside[c], outside[c])) continue;
      const [a, b] = [order[inside[c]], order[outside[c]]];
      edges.push({ from: Math.min(a, b), to: Math.max(a, b), length: Math.sqrt(least[c]) });
    }
  }
  return edges.sort((a, b) => a.length - b.length);
}
