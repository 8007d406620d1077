import { linearSpace, parseResult } from "@gyrestat/core";
import { kernelRegression, regressogram } from "@gyrestat/nonparametrics";
import { expect, it } from "vitest";
import { isPlottable, plot, smoothPlot } from "../src/index.ts";

const x = [...linearSpace(0, 1, 20), ...linearSpace(3, 4, 20)];
const y = x.map((at, i) => at + (i % 3));

it("draws a saved fit with its data and band, broken across a gap", () => {
  const fit = kernelRegression(x, y, { bandwidth: 0.1 });
  const [points, band, curve] = plot(parseResult(JSON.stringify(fit))).data;
  expect(points.x).toHaveLength(40);
  expect(band.x.filter((at) => at === null)).toHaveLength(1);
  expect(curve.y[100]).toBeNull();
  expect(curve.y[0]).toBeCloseTo(fit.predict(0)[0], 5);
  expect(isPlottable(fit.bandwidth)).toBe(false);
});

it("breaks a regressogram at its empty bins", () => {
  const [steps] = smoothPlot(regressogram(x, y, { width: 1.5 }), { points: false }).data;
  expect(steps.x).toEqual([0, 1.5, null, 3, 4.5]);
});

it("gives each of several predictors a panel, with levels by name", () => {
  const site = x.map((_, i) => ["north", "south"][i % 2]);
  const fit = kernelRegression({ x, site }, y, { bandwidth: [1, 0.2] });
  const { data, layout } = plot(fit);
  expect(data.at(-1).x).toEqual(["north", "south"]);
  expect(layout.xaxis2).toMatchObject({ type: "category", title: { text: "site" } });
  expect(() => smoothPlot(fit)).toThrow(/effectsPlot/);
});
