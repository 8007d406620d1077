import { parseResult } from "@gyrestat/core";
import {
  binomial,
  empiricalDistribution,
  fitGamma,
  fitMultivariateNormalMixture,
  fitNormalMixture,
  multivariateNormal,
  normal,
  poisson,
} from "@gyrestat/distributions";
import { linearModel, logisticModel } from "@gyrestat/inference";
import { expect, it } from "vitest";
import { cdfLine, cdfPlot, isPlottable, plot } from "../src/index.ts";

const saved = (result) => parseResult(JSON.stringify(result));
const x = [1, 2, 3, 4, 5, 6];
const space = multivariateNormal({
  mean: [0, 10, 20],
  covariance: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
});

it("draws an empirical law as steps, and another discrete law as stems", () => {
  expect(plot(empiricalDistribution([1, 3, 3, 21])).data[0]).toMatchObject({
    x: [0, 1, 1, 3, 3, 21, 21, 22],
    y: [0, 0, 0.25, 0.25, 0.75, 0.75, 1, 1],
  });
  expect(plot(binomial({ trials: 2, p: 0.5 })).data[1]).toMatchObject({
    x: [0, 1, 2],
    y: [0.25, 0.5, 0.25],
  });
  expect(
    cdfPlot({ a: poisson({ lambda: 2 }), b: normal({ mu: 2, sigma: 1 }) }).data.map(
      ({ name }) => name,
    ),
  ).toEqual(["a", "b"]);
});

it("keeps the figures of many atoms light", () => {
  const values = normal({ mu: 0, sigma: 1 }).sample(20_000, { seed: 1 });
  expect(cdfLine(empiricalDistribution(values)).x.length).toBeLessThan(2100);
  expect(plot(poisson({ lambda: 1e6 })).data[1].x.length).toBeLessThanOrEqual(1000);
});

it("draws the contours of each pair of coordinates round its mean", () => {
  const centres = plot(space).data.map((trace) =>
    [trace.x[30], trace.y[30]].map((value) => Math.round(value) + 0),
  );
  expect(centres).toEqual([
    [0, 10],
    [0, 20],
    [10, 20],
  ]);
});

it("draws laws and fits only while they have their functions", () => {
  const fits = [
    fitGamma(x),
    fitNormalMixture(x),
    fitMultivariateNormalMixture(space.sample(20, { seed: 1 }), { components: 1 }),
  ];
  for (const result of [space, poisson({ lambda: 2 }), ...fits]) {
    expect([isPlottable(result), isPlottable(saved(result))]).toEqual([true, false]);
    expect(plot(result).data.length).toBeGreaterThan(0);
  }
});

it("draws a model of one predictor as a curve, and others by their residuals", () => {
  const fit = linearModel({ dose: x }, [1, 3, 2, 5, 4, 7]);
  expect(plot(fit).data.map(({ fill, mode }) => fill ?? mode)).toEqual([
    "toself",
    "lines",
    "markers",
  ]);
  expect(plot(logisticModel(x, [0, 0, 0, 1, 1, 1])).data.map(({ mode }) => mode)).toEqual([
    "lines",
    "markers",
  ]);
  for (const other of [saved(fit), linearModel({ x, g: [..."ababba"] }, fit.rows.y)]) {
    expect(plot(other).layout.yaxis.title.text).toBe("residual");
  }
});
