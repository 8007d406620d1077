import { groupedAngles, parseResult } from "@gyrestat/core";
import { fitVonMises, profileLikelihood } from "@gyrestat/distributions";
import { expect, it } from "vitest";
import { classHistogramPlot, contourPlot, isPlottable, plot } from "../src/index.ts";

const counts = groupedAngles([30, 50, 4, 16], { unit: "degrees", breaks: [330, 30, 120, 270] });
const fit = fitVonMises(counts);

it("draws unequal classes as densities, cut at the lowest, with curves in the same place", () => {
  const { data, layout } = classHistogramPlot(counts, { curves: [fit] });
  const [bars, curve] = data;
  expect(layout.xaxis.range).toEqual([expect.closeTo(480, 9), expect.closeTo(840, 9)]);
  expect([bars.x, bars.width]).toEqual([
    [720, 795, 555, 660],
    [60, 90, 150, 60],
  ]);
  const area = bars.y.reduce(
    (total, height, j) => total + (height * bars.width[j] * Math.PI) / 180,
    0,
  );
  expect(area).toBeCloseTo(1, 5);
  const peak = curve.x[curve.y.indexOf(Math.max(...curve.y))];
  expect(Math.abs((peak % 360) - fit.parameters.mu)).toBeLessThan(1);
  expect(layout.xaxis.tickvals.map((at) => Math.round(at) % 360)).toEqual([0, 90, 180, 270]);
  expect(() => classHistogramPlot(counts, { first: 4 })).toThrow(/under the 4 classes/);
});

it("draws a profile with its cut, from a saved result too", () => {
  const profile = profileLikelihood(fit, { parameter: "mu" });
  const saved = parseResult(JSON.stringify(profile));
  expect(plot(saved).data[1].y[0]).toBeCloseTo(profile.cut, 9);
  expect(plot(saved).data[0].x).toEqual(plot(profile).data[0].x.toSorted((a, b) => a - b));
  expect([fit, parseResult(JSON.stringify(fit))].map(isPlottable)).toEqual([true, false]);
});

it("leaves gaps in contours where a value is not finite", () => {
  expect(contourPlot({ x: [0, 1], y: [0], z: [[2, NaN]] }).data[0].z).toEqual([[2, null]]);
});
