import { matrixRows, sum } from "@gyrestat/core";
import { describe, expect, it } from "vitest";
import { clusterTree, cutTree, kMeans, minimumSpanningTree } from "../src/index.ts";
import { blobs, expectNear, gap } from "./points.ts";

const centroid = (rows) => rows[0].map((_, k) => sum(rows.map((row) => row[k])) / rows.length);
const squares = (rows, centre = centroid(rows)) => sum(rows.map((row) => gap(row, centre) ** 2));
const groupsOf = (data, labels) =>
  [...new Set(labels)].map((c) => data.filter((_, i) => labels[i] === c));
const within = (data, labels) => sum(groupsOf(data, labels).map((rows) => squares(rows)));

describe("k-means", () => {
  it.each([1, 2, 3])("finds the best of all splits of a small sample (seed %i)", (seed) => {
    const data = blobs([[0, 0]], 9, 7, seed);
    const splits = Array.from({ length: 255 }, (_, bits) =>
      within(
        data,
        data.map((_, i) => ((bits + 1) >> i) & 1),
      ),
    );
    expect(sum(kMeans(data, { clusters: 2 }).withinSquares)).toBeCloseTo(Math.min(...splits), 9);
  });

  it("stops where no single move would help, and describes its clusters", () => {
    const data = blobs([[0, 0, 0]], 80);
    const fit = kMeans(data, { clusters: 4, starts: 1 });
    const least = within(data, fit.labels);
    const moves = data.flatMap((_, i) =>
      [0, 1, 2, 3].map((c) => within(data, fit.labels.with(i, c))),
    );
    expect(Math.min(...moves)).toBeCloseTo(least, 9);
    const groups = groupsOf(data, fit.labels);
    expectNear(matrixRows(fit.centers), groups.map(centroid), 1e-12);
    expect(fit.sizes).toEqual(groups.map(({ length }) => length));
    expect(fit.explained).toBeCloseTo(1 - least / squares(data), 12);
    expect(fit.predict(data)).toEqual(fit.labels);
    expect(kMeans(data, { clusters: 4, maxIterations: 1 }).warnings[0]).toMatch(/maxIterations/);
  });

  it("ignores a common unit always, and those of the columns when it standardises", () => {
    const data = blobs(
      [
        [0, 0],
        [4, 1],
        [1, 5],
      ],
      30,
    );
    const labelsOf = (move, standardize) =>
      kMeans(data.map(move), { clusters: 3, standardize }).labels;
    expect(labelsOf((row) => row.map((x) => 1e-200 * x), false)).toEqual(
      labelsOf((row) => row, false),
    );
    expect(labelsOf(([x, y]) => [1e12 + 1e4 * x, y], true)).toEqual(labelsOf((row) => row, true));
  });

  it("needs as many distinct rows as clusters", () => {
    expect(kMeans([5, 5, 7], { clusters: 2 })).toMatchObject({ labels: [0, 0, 1], explained: 1 });
    expect(kMeans([5], { clusters: 1 })).toMatchObject({ withinSquares: [0], explained: 0 });
    expect(() => kMeans([5, 5, 7], { clusters: 3 })).toThrow(/distinct rows in data is 2/);
    expect(() => kMeans({ a: [1, 2], b: [3, 3] }, { clusters: 2, standardize: true })).toThrow(
      /Column b/,
    );
    expect(() => kMeans([1, 2], { k: 2 })).toThrow(/no option "k"/);
  });
});

describe("the minimum spanning tree", () => {
  it.each([
    ["a line", blobs([[0]], 100)],
    [
      "two groups",
      blobs(
        [
          [0, 0],
          [50, 0],
        ],
        100,
      ),
    ],
    ["six dimensions", blobs([[0, 0, 0, 0, 0, 0]], 120)],
    ["a lattice with repeats", Array.from({ length: 200 }, (_, i) => [i % 7, (3 * i) % 11])],
  ])("is single linkage, on %s", (_, data) => {
    const tree = minimumSpanningTree(data);
    const linkage = clusterTree(
      data.map((a) => data.map((b) => gap(a, b))),
      { linkage: "single" },
    );
    const heights = linkage.merges.map(({ height }) => [height]);
    expectNear(
      tree.edges.map(({ length }) => [length]),
      heights,
      1e-12,
    );
    expectNear(
      tree.edges.map(({ from, to }) => [gap(data[from], data[to])]),
      heights,
      1e-12,
    );
    expect(tree.cut(0.4)).toEqual(cutTree(linkage, { height: 0.4 }));
    expect(new Set(tree.cut(1e9)).size).toBe(1);
  });

  it("joins 22,500 points of a grid, one point, and points at any scale", () => {
    const grid = Array.from({ length: 150 ** 2 }, (_, i) => [i % 150, Math.floor(i / 150)]);
    expect(minimumSpanningTree(grid).totalLength).toBe(150 ** 2 - 1);
    expect(minimumSpanningTree([[1, 2]])).toMatchObject({ edges: [], totalLength: 0 });
    for (const unit of [1e-200, 1e200]) {
      const tree = minimumSpanningTree([
        [0, 0],
        [3 * unit, 4 * unit],
      ]);
      expect(tree.totalLength / unit).toBeCloseTo(5, 12);
    }
  });
});
