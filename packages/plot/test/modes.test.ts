import { matrixRows, parseResult, sum } from "@gyrestat/core";
import {
  densityField,
  densityRidges,
  discriminantAnalysis,
  gradientFlow,
  kMeans,
  meanShift,
  minimumSpanningTree,
} from "@gyrestat/models";
import { expect, it } from "vitest";
import { clusterPlot, discriminantPlot, plot, vectorFieldPlot } from "../src/index.ts";

const POINTS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [9, 0],
  [10, 1],
  [10, 0],
];
const SIDES = POINTS.map(([x]) => (x < 5 ? "left" : "right"));
const hill = ([x, y]) => Math.exp(-x * x - 2 * y * y);

it.each([
  meanShift(POINTS, { bandwidth: 1, keepPaths: true }),
  meanShift([0, 1, 9], { bandwidth: 1 }),
  kMeans(POINTS, { clusters: 2 }),
  densityRidges(POINTS, { bandwidth: 1, cutoff: 0, starts: "data", keepPaths: true }),
  minimumSpanningTree(POINTS),
  gradientFlow(hill, POINTS.slice(0, 3), { keepPaths: true }),
  densityField(hill, POINTS.slice(1, 3)),
])("a saved $kind is drawn as the live one is", (result) => {
  expect(plot(result).data.some(({ x }) => x.some(Number.isFinite))).toBe(true);
  expect(plot(parseResult(JSON.stringify(result)))).toEqual(plot(result));
});

it("regions follow the classifier, whichever way round the axes are", () => {
  const fit = discriminantAnalysis(POINTS, SIDES, { bandwidth: 1 });
  expect(discriminantPlot(fit, { regions: 2 }).data[0].z).toEqual([
    [0, 1],
    [0, 1],
  ]);
  expect(discriminantPlot(fit, { regions: 2, axes: [1, 0] }).data[0].z).toEqual([
    [0, 0],
    [1, 1],
  ]);
  expect(plot(parseResult(JSON.stringify(fit))).data.map(({ name }) => name)).toEqual([
    "left",
    "right",
  ]);
  expect(() => discriminantPlot(fit, { axes: [0, 2] })).toThrow(/axes/);
});

it("clusters on the line are bars of total area 1, and arrows point uphill", () => {
  const fit = kMeans([0, 1, 2, 8, 9], { clusters: 2 });
  const [first, second, centres] = clusterPlot(fit).data;
  expect([first, second].map(({ y, width }) => Number((sum(y) * width).toFixed(4)))).toEqual([
    0.6, 0.4,
  ]);
  expect(centres.x).toEqual(matrixRows(fit.centers).flat());
  const [{ x }] = vectorFieldPlot(
    densityField(hill, [
      [1, 0],
      [2, 0],
    ]),
  ).data;
  const [tip, tail] = x;
  expect([tail, tip < tail]).toEqual([1, true]);
});

it("refuses a field or axes that do not exist", () => {
  const fields = densityField(([x, y]) => Math.exp(-x * x - y * y), [[1, 1]]);
  for (const options of [{ field: "grad" }, { field: 2 }, { lengths: "same" }, { axes: [0] }]) {
    expect(() => vectorFieldPlot(fields, options)).toThrow(/must be/);
  }
});
