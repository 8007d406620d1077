import { parseResult } from "@gyrestat/core";
import { normal, poisson, uniform } from "@gyrestat/distributions";
import { bootstrap, mannWhitneyTest, permutationTest } from "@gyrestat/inference";
import { expect, test } from "vitest";
import { kolmogorovSmirnovPlot, plot, qqPlot, resamplingPlot } from "../src/index.ts";

const flat = uniform({ lower: 0, upper: 1 });

test("a Q-Q plot pairs ordered values with quantiles, inside a finite band", () => {
  const [, points] = qqPlot([0.9, 0.2], { distribution: flat, band: "none" }).data;
  expect(points).toMatchObject({ x: [0.25, 0.75], y: [0.2, 0.9] });
  const large = normal({ mu: 5, sigma: 2 }).sample(5000, { seed: 1 });
  const [band, , thinned] = qqPlot(large, { band: "simultaneous" }).data;
  expect(band.y).not.toContain(null);
  expect(thinned.x.length).toBeLessThanOrEqual(200);
  expect(() => qqPlot([1, 1])).toThrow(/all equal/);
});

test("the gaps of a Kolmogorov-Smirnov plot join its two curves", () => {
  const gaps = (...args) =>
    kolmogorovSmirnovPlot(...args)
      .data.slice(2)
      .map(({ x, y }) => [x[0], ...y]);
  expect(gaps([0.1, 0.8], flat)).toEqual([
    [0.1, 0.1, 0.5],
    [0.8, 0.5, 0.8],
  ]);
  expect(gaps([1, 4], [2, 3])).toEqual([
    [1, 0, 0.5],
    [3, 0.5, 1],
  ]);
  expect(gaps([0, 0], poisson({ lambda: Math.LN2 }))[0]).toEqual([0, 0.5, 1]);
});

test("resampled statistics are drawn with the observed one, even from a saved result", () => {
  expect(resamplingPlot(permutationTest([4, 5, 6], [1, 2, 3])).data[1].x).toEqual([3, 3]);
  const saved = parseResult(
    JSON.stringify(bootstrap([1, 2, 4], { statistic: (x) => x[0], replicates: 99 })),
  );
  expect(plot(saved).data).toHaveLength(4);
  expect(() => resamplingPlot(mannWhitneyTest([1], [2]))).toThrow(/no resampled/);
});
