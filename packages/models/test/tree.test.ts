import { parseResult, randomStream, sum } from "@gyrestat/core";
import { describe, expect, it } from "vitest";
import { clusterTree, cutTree, dunnIndex, silhouette } from "../src/index.ts";

const gap = (a, b) => Math.hypot(...a.map((x, d) => x - b[d]));
const distancesOf = (points) => points.map((a) => points.map((b) => gap(a, b)));
const pairs = (a, b) => a.flatMap((x) => b.map((y) => gap(x, y)));
const centroid = (points) => [0, 1].map((d) => sum(points.map((x) => x[d])) / points.length);

const DEFINITIONS = {
  complete: (a, b) => Math.max(...pairs(a, b)),
  single: (a, b) => Math.min(...pairs(a, b)),
  average: (a, b) => sum(pairs(a, b)) / (a.length * b.length),
  ward: (a, b) => Math.sqrt(2 / (1 / a.length + 1 / b.length)) * gap(centroid(a), centroid(b)),
};

describe.each(Object.entries(DEFINITIONS))("%s linkage", (linkage, between) => {
  const random = randomStream(1);
  it.each([
    ["scattered points", Array.from({ length: 30 }, () => [random.normal(), random.normal()])],
    ["a lattice full of ties", Array.from({ length: 30 }, (_, i) => [i % 3, (7 * i) % 5])],
  ])("always joins a nearest pair of clusters, on %s", (_, points) => {
    const tree = clusterTree(distancesOf(points), { linkage });
    const live = new Map(points.map((point, i) => [i, [point]]));
    tree.merges.forEach(({ left, right, height, size }, m) => {
      const groups = [...live.values()];
      const gaps = groups.flatMap((a, i) => groups.slice(0, i).map((b) => between(a, b)));
      expect(height).toBeCloseTo(Math.min(...gaps), 10);
      expect(height).toBeCloseTo(between(live.get(left), live.get(right)), 10);
      live.set(30 + m, [...live.get(left), ...live.get(right)]);
      expect(live.get(30 + m)).toHaveLength(size);
      for (const node of [left, right]) live.delete(node);
    });
    expect(tree.order.map((i) => points[i])).toEqual(live.get(58));
  });
});

const LINE = distancesOf([[0], [10], [1], [12], [30]]);

it("a tree is cut by count or by height, also after it was saved", () => {
  const tree = parseResult(JSON.stringify(clusterTree(LINE)));
  expect(cutTree(tree, { clusters: 3 })).toEqual([0, 1, 0, 1, 2]);
  expect(cutTree(tree, { height: 1 })).toEqual([0, 1, 0, 2, 3]);
  expect(cutTree(tree, { clusters: 1 })).toEqual([0, 0, 0, 0, 0]);
  expect(cutTree(clusterTree([[0]]), { clusters: 1 })).toEqual([0]);
  expect(() => cutTree(tree, { clusters: 6 })).toThrow(/at most 5/);
  expect(() => cutTree(tree, {})).toThrow(/either/);
});

it("the indices follow their definitions, under labels of any kind", () => {
  const labels = ["a", "b", "a", "b", "c"];
  expect([...silhouette(LINE, labels).widths]).toEqual([10 / 11, 7.5 / 9.5, 9 / 10, 9.5 / 11.5, 0]);
  expect(dunnIndex(LINE, labels)).toBe(9 / 2);
  const same = distancesOf([[0], [0], [0]]);
  expect([silhouette(same, [0, 0, 1]).mean, dunnIndex(same, [0, 0, 1])]).toEqual([0, 0]);
  expect(() => silhouette(LINE, [1, 1, 1, 1, 1])).toThrow(/two clusters/);
  expect(() => dunnIndex(LINE, [1, 2])).toThrow(/2 labels/);
  expect(() => dunnIndex(LINE, [1, 2, NaN, 1, 2])).toThrow(/labels\[2\]/);
});

it.each([
  [[[0, 1]], /square/],
  [[[1]], /diagonal/],
  [
    [
      [0, 1],
      [2, 0],
    ],
    /symmetry/,
  ],
  [
    [
      [0, NaN],
      [NaN, 0],
    ],
    /\[1\]\[0\] is NaN/,
  ],
])("%j is refused as distances", (distances, message) => {
  expect(() => clusterTree(distances)).toThrow(message);
});
