import { angles, circleGrid, parseResult } from "@gyrestat/core";
import { fitVonMises, vonMises } from "@gyrestat/distributions";
import {
  angleOnAngleRegression,
  angleOnLinearRegression,
  harmonicRegression,
} from "@gyrestat/inference";
import { expect, it } from "vitest";
import { isPlottable, plot, probabilityPlot } from "../src/index.ts";

const compass = (values) => angles(values, { unit: "degrees", convention: "compass" });
const x = circleGrid(36, 360);

it("each regression has a figure of its rows and curve, also once saved", () => {
  const wave = x.map((d) => 30 * Math.sin((d * Math.PI) / 180));
  for (const fit of [
    harmonicRegression(compass(x), wave),
    angleOnAngleRegression(compass(x), compass(wave)),
    angleOnLinearRegression({ depth: x, wave }, compass(wave)),
  ]) {
    const saved = parseResult(JSON.stringify(fit));
    expect(isPlottable(saved)).toBe(true);
    expect(plot(saved)).toEqual(plot(fit));
    const [points, curve] = plot(fit).data;
    expect([points.x.length, curve.mode]).toEqual([36, "lines"]);
    // A response about north stays in one piece.
    expect(Math.max(...points.y) - Math.min(...points.y)).toBeCloseTo(60, 3);
  }
});

it("a curve that passes the edge of its axis is broken there", () => {
  const [, { y }] = plot(angleOnAngleRegression(compass(x), compass(x.map((d) => d + 100)))).data;
  expect(y.filter((value) => value === null)).toHaveLength(1);
  const steps = y.slice(1).map((value, i) => (value === null || y[i] === null ? 0 : value - y[i]));
  expect(Math.max(...steps.map(Math.abs))).toBeLessThan(2);
});

it.each(["quantile", "probability"])("a law's own quantiles lie on the %s diagonal", (scale) => {
  const law = vonMises({ mu: 0.2, kappa: 2 });
  const cut = law.cdf(0.2 + Math.PI);
  const sample = circleGrid(40, 1).map((p) => law.quantile((cut + p + 1 / 80) % 1));
  const data = compass(sample.map((theta) => (theta * 180) / Math.PI));
  const [, points] = probabilityPlot(data, { distribution: law, scale }).data;
  expect(points.x).toHaveLength(40);
  points.x.forEach((value, i) => expect(value).toBeCloseTo(points.y[i], 3));
  const [, off] = probabilityPlot(data, { scale }).data;
  expect(Math.abs(off.x[15] / off.y[15] - 1)).toBeGreaterThan(0.2);
});

it("a probability plot takes a fit, and thins a large sample", () => {
  const sample = vonMises({ mu: 1, kappa: 3 }).sample(3000, { seed: 1 });
  const { data, layout } = probabilityPlot(sample, { distribution: fitVonMises(sample) });
  expect(data[1].x).toHaveLength(500);
  expect(layout.xaxis.title.text).toMatch(/von Mises quantile/);
});
