import { parseResult } from "@gyrestat/core";
import { multivariateNormal } from "@gyrestat/distributions";
import {
  convexHull,
  densityOutliers,
  highestDensityRegion,
  levelSet,
  multivariateDensity,
} from "@gyrestat/nonparametrics";
import { describe, expect, it } from "vitest";
import { gradientFieldPlot, levelSetPlot, multivariateDensityPlot, plot } from "../src/index.ts";

function fitIn(p) {
  const mean = new Array(p).fill(0);
  const law = multivariateNormal({ mean, covariance: mean.map((_, k) => mean.with(k, 1)) });
  return multivariateDensity(law.sample(40, { seed: p }), { bandwidth: 0.7 });
}

describe("multivariate plots", () => {
  it.each([1, 2, 3])("draw each result in %i dimensions the same once it is saved", (p) => {
    const fit = fitIn(p);
    const region = highestDensityRegion(fit, { probability: 0.8, draws: 300 });
    const outliers = densityOutliers(fit, { probability: 0.9 });
    for (const result of [fit, fit.grid({ gridSize: 9 }), region, convexHull(region), outliers]) {
      const figure = plot(result);
      expect(figure.data[0].x.length).toBeGreaterThan(1);
      expect(plot(parseResult(JSON.stringify(result)))).toEqual(figure);
    }
  });

  it("give a panel to each pair of the chosen columns", () => {
    const options = { probabilities: [0.5], coordinates: ["x4", "x1", "x2"] };
    const { layout, data } = multivariateDensityPlot(fitIn(4), options);
    const titles = ["xaxis", "yaxis", "xaxis3", "yaxis3"].map((axis) => layout[axis].title.text);
    expect(titles).toEqual(["x4", "x1", "x1", "x2"]);
    expect(data.filter(({ name }) => name === "50%")).toHaveLength(3);
    expect(() => multivariateDensityPlot(fitIn(2), { coordinates: ["age"] })).toThrow(
      /among x1, x2/,
    );
  });

  it("split the sample by the region, and survive an empty one", () => {
    const { data } = plot(highestDensityRegion(fitIn(2), { probability: 0.75 }));
    expect(data.slice(1).map(({ name, x }) => [name, x.length])).toEqual([
      ["inside", 30],
      ["outside", 10],
    ]);
    for (const p of [1, 2, 3]) {
      expect(levelSetPlot(levelSet(fitIn(p), { level: 9, draws: 50 })).data.at(-1).x).toHaveLength(
        40,
      );
    }
  });

  it("put x across a grid, and point arrows uphill", () => {
    const lone = multivariateDensity([[1, 0]], { bandwidth: 1 });
    const { z } = plot(
      lone.grid({
        limits: [
          [-1, 1],
          [0, 3],
        ],
        gridSize: [3, 4],
      }),
    ).data[0];
    expect(z[0][2]).toBe(Math.max(...z.flat()));
    const { x, y } = gradientFieldPlot(lone).data[0];
    expect(Math.hypot(x[1] - 1, y[1])).toBeLessThan(Math.hypot(x[0] - 1, y[0]));
  });
});
