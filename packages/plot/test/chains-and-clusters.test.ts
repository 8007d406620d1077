import { drawsFrom, runChains } from "@gyrestat/bayesian";
import { sum } from "@gyrestat/core";
import { normal, vonMises } from "@gyrestat/distributions";
import { clusterTree, distanceMatrix } from "@gyrestat/models";
import { expect, it } from "vitest";
import {
  autocorrelationPlot,
  dendrogramPlot,
  distanceHeatmapPlot,
  histogramPlot,
  plot,
  rankPlot,
  tracePlot,
} from "../src/index.ts";

const ramp = (from, length) => Array.from({ length }, (_, t) => from + t);

it("a trace keeps its draws' numbers when it is cut and thinned, and does not leap at 0", () => {
  const [trace] = tracePlot(drawsFrom({ x: [ramp(0, 9000)] }), { last: 6000 }).data;
  expect(trace.y).toEqual(trace.x);
  expect([trace.x[0], trace.x.length]).toEqual([3000, 2000]);
  const draws = drawsFrom({ mu: [[358, 4, 359, 7]] }, { angular: { mu: { unit: "degrees" } } });
  expect(tracePlot(draws).data[0].y).toEqual([-2, 4, -1, 7]);
});

it("ranks show chains that lie apart, and autocorrelations one that alternates", () => {
  const [low, high] = rankPlot(drawsFrom({ x: [ramp(0, 100), ramp(100, 100)] })).data;
  expect([low.y[9], low.y[10], high.y[9], high.y[10]]).toEqual([10, 0, 0, 10]);
  const draws = drawsFrom({ x: [ramp(0, 10).map((t) => t % 2)] });
  expect(autocorrelationPlot(draws, { maxLag: 2 }).data[0].y).toEqual([1, -0.9, 0.8]);
});

it("a long vector is cut short, and the title says so", () => {
  const start = () => ({ step: () => undefined, current: () => ({ beta: ramp(0, 30) }) });
  const draws = runChains({ variables: { beta: { shape: 30 } }, start }, { chains: 1, draws: 5 });
  expect(plot(draws).layout.title.text).toBe("(first 8 of 30 variables)");
  expect(tracePlot(draws, { variables: "beta" }).data).toHaveLength(30);
});

it("a dendrogram colours its clusters, and the heat map follows its order", () => {
  const distances = distanceMatrix([0, 3, 0.1, 3.2].map((mu) => vonMises({ mu, kappa: 2 })));
  const tree = clusterTree(distances, { names: [..."abcd"] });
  const { data, layout } = dendrogramPlot(tree, { clusters: 2 });
  expect(layout.xaxis.ticktext.join("")).toBe("acbd");
  expect(data.slice(0, 3).map(({ x }) => x)).toEqual([
    [0, 0, 1, 1, null],
    [2, 2, 3, 3, null],
    [0.5, 0.5, 2.5, 2.5, null],
  ]);
  expect(data[2].y[1]).toBeCloseTo(tree.merges[2].height, 5);
  expect(distanceHeatmapPlot({ tree, distances }).data[0].z[0][1]).toBeCloseTo(
    distances.values[2],
    7,
  );
});

it("a histogram and a law on the line have unit area", () => {
  for (const values of [
    [1, 2, 2, 9],
    [4, 4],
  ]) {
    const [bars] = histogramPlot(values).data;
    expect(sum(bars.y) * bars.width).toBeCloseTo(1, 5);
  }
  const [{ x, y }] = plot(normal({ mu: 5, sigma: 2 })).data;
  expect(sum(y) * (x[1] - x[0])).toBeCloseTo(1, 2);
  expect(() => histogramPlot([1], { range: [2, 1] })).toThrow(/range/);
});

it("the names of items stay text", () => {
  const distances = distanceMatrix([0, 1].map((mu) => vonMises({ mu, kappa: 1 })));
  const tree = clusterTree(distances, { names: ["<b>a", "b"] });
  for (const drawn of [dendrogramPlot(tree), distanceHeatmapPlot({ tree, distances })]) {
    expect(drawn.layout.xaxis.ticktext).toEqual(["&#60;b&#62;a", "b"]);
    expect(JSON.stringify(drawn)).not.toContain("<b>a");
  }
});
