import { angles, anglesIn, parseResult } from "@gyrestat/core";
import { vonMises } from "@gyrestat/distributions";
import {
  circSizerDensity,
  circularDensity,
  circularDensityBandwidth,
  circularRegression,
} from "@gyrestat/nonparametrics";
import { expect, it } from "vitest";
import {
  boxPlot,
  curvePlot,
  dotPlot,
  figureHtml,
  htmlPage,
  isPlottable,
  panels,
  plot,
  rosePlot,
} from "../src/index.ts";

const compass = (values, options = {}) =>
  angles(values, { unit: "degrees", convention: "compass", ...options });
const law = vonMises({ mu: Math.PI / 2, kappa: 4 });
const easterly = compass(law.sample(300, { seed: 1 }).map((theta) => (180 * theta) / Math.PI));

it("a rose centres its first sector on north, and scales areas with frequency", () => {
  const { data, layout } = rosePlot(compass([350, 0, 360, 10, 90]));
  expect([data[0].theta[0], data[0].theta[4], data[0].width]).toEqual([0, 90, 22.5]);
  expect(data[0].r[0] / data[0].r[4]).toBeCloseTo(2, 5);
  expect(layout.polar.angularaxis).toMatchObject({ rotation: 90, direction: "clockwise" });
});

it("axes are drawn at both ends", () => {
  const [{ theta, r }] = rosePlot(compass([45, 225], { axial: true }), { sectors: 4 }).data;
  expect(theta.filter((_, i) => r[i] > 0)).toEqual([45, 225]);
});

it.each([
  [{ unit: "degrees", convention: "compass" }, {}, "NE"],
  [{ unit: "hours" }, {}, "03:00"],
  [{ unit: "months" }, {}, "Feb"],
  [{ unit: "degrees" }, {}, "45°"],
  [{ period: 7 }, {}, "1"],
  [{}, {}, "π/4"],
  [{}, { labels: "clock" }, "03:00"],
  [{}, { labels: ["flood", "ebb"] }, "ebb"],
])("the frame %j with %j is labelled to suit", (frame, options, second) => {
  expect(dotPlot(angles([1], frame), options).layout.polar.angularaxis.ticktext[1]).toBe(second);
});

it("curves close, and a law in radians overlays a fit in degrees", () => {
  const { data } = curvePlot([circularDensity(easterly, { bandwidth: 10 }), law]);
  for (const { theta, r } of data) {
    expect([theta.at(-1), r.at(-1)]).toEqual([theta[0], r[0]]);
    expect(Math.abs(theta[r.indexOf(Math.max(...r))] - 90)).toBeLessThan(10);
  }
});

it("a map's sectors tile every ring, with the smoothest outermost and the rise before the peak", () => {
  const bars = plot(
    circSizerDensity(easterly, { bandwidths: [1, 10, 100], interval: "pointwise-normal" }),
  ).data.filter(({ type }) => type === "barpolar");
  const sectors = bars.flatMap((bar) =>
    bar.theta.map((theta, i) => ({
      name: bar.name,
      theta,
      width: bar.width[i],
      base: bar.base[i],
      text: bar.hovertext[i],
    })),
  );
  expect(sectors.reduce((total, { width }) => total + width, 0)).toBeCloseTo(3 * 360, 3);
  const outermost = sectors.filter(({ base }) => base === 2);
  expect(outermost.every(({ text }) => text.endsWith("ν = 1"))).toBe(true);
  expect(outermost.find(({ name }) => name === "increasing").theta).toBeLessThan(90);
});

it("saved curves plot as the originals do, and saved laws say that they cannot", () => {
  const y = easterly.radians.map(Math.sin);
  for (const fit of [
    circularDensity(easterly),
    circularRegression(easterly, y),
    circularDensityBandwidth(easterly),
  ]) {
    expect(plot(parseResult(JSON.stringify(fit)))).toEqual(plot(fit));
  }
  const saved = parseResult(JSON.stringify(law));
  expect([isPlottable(law), isPlottable(saved), isPlottable(null)]).toEqual([true, false, false]);
  expect(() => plot(saved)).toThrow(/saved distribution/);
  expect(() => plot({ kind: "other" })).toThrow(/"circular-density"/);
});

it("panels give each figure axes of its own", () => {
  const { data, layout } = panels([plot(law), boxPlot({ a: [1, 2, 3, 4, 99] })]);
  expect([data[0].subplot, data[1].xaxis, data[1].upperfence]).toEqual(["polar", "x2", [4]]);
  expect(layout.polar.domain.x[1]).toBeLessThan(layout.xaxis2.domain[0]);
});

it("pages escape text, and carry plotly only when they need it", () => {
  expect(figureHtml(plot(law, { title: "</script>" })).match(/<\/script>/g)).toHaveLength(1);
  expect(htmlPage("<p>text</p>", { title: "a < b" })).toMatch(/^(?![^]*<script)[^]*a &lt; b/);
});

it("curves, points and dots from other frames keep their direction", () => {
  const mathematical = angles(anglesIn(easterly, { unit: "radians", convention: "mathematical" }));
  const fits = [easterly, mathematical].map((sample) => circularDensity(sample, { bandwidth: 10 }));
  const [first, second, dots] = curvePlot(fits, { dots: [90] }).data;
  expect(second.theta).toEqual(first.theta.map((theta) => expect.closeTo(theta, 2)));
  expect([second.r, dots.theta]).toEqual([first.r, [90]]);
  const [points] = plot(circularRegression(easterly, easterly.radians), {
    frame: { unit: "hours" },
  }).data;
  expect(points.x[150]).toBeCloseTo(6, 0);
});

it("a sharp peak and a curve on a large offset keep their shape", () => {
  const sharp = vonMises({ mu: 1, kappa: 1e8 });
  expect(Math.max(...plot(sharp).data[0].r) / sharp.pdf(1)).toBeCloseTo(1, 3);
  const { r } = curvePlot((theta) => 1.7e9 + Math.sin(theta)).data[0];
  expect(Math.max(...r) - Math.min(...r)).toBeCloseTo(2, 4);
});
