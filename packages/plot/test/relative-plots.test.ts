import { normal } from "@gyrestat/distributions";
import { relativeDecomposition, relativeDistribution } from "@gyrestat/nonparametrics";
import { expect, it } from "vitest";
import { plot, scatterPlot } from "../src/index.ts";

const [reference, comparison] = [0, 1].map((mu) =>
  normal({ mu, sigma: 1 }).sample(200, { seed: mu }),
);

it("draws the relative distribution of a shifted sample under the diagonal", () => {
  const curves = plot(relativeDistribution(reference, comparison)).data.filter(
    ({ x, fill }) => x?.length > 2 && !fill,
  );
  expect(curves).toHaveLength(1);
  const [{ x, y }] = curves;
  expect(y[x.findIndex((t) => t >= 0.5)]).toBeLessThan(0.3);
});

it("draws each part of a decomposition on axes of its own", () => {
  const { data } = plot(relativeDecomposition(reference, comparison));
  expect(new Set(data.map(({ xaxis }) => xaxis)).size).toBeGreaterThanOrEqual(3);
});

it("draws each set of points in a colour of its own", () => {
  const { data } = scatterPlot([
    { x: [1, 2], y: [3, 4] },
    { x: [5], y: [6] },
  ]);
  expect(data).toMatchObject([
    { mode: "markers", x: [1, 2], y: [3, 4] },
    { x: [5], y: [6] },
  ]);
  expect(data[0].marker.color).not.toBe(data[1].marker.color);
});
