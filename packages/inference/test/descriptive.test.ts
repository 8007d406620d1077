import { arcDistance, circleGrid, matrixRows, randomStream, sum } from "@gyrestat/core";
import { wrappedSkewNormal } from "@gyrestat/distributions";
import fc from "fast-check";
import { expect, it } from "vitest";
import {
  angleDifferences,
  circularQuantiles,
  circularRange,
  circularSummary,
  empiricalDistribution,
  meanDirection,
  medianDirection,
  movingMean,
  pairwiseDistances,
  replicateQuantile,
  resampler,
  resultantLength,
  trigonometricMoment,
} from "../src/index.ts";
import { degrees, draw, expectClose, repeat } from "./helpers.ts";

it("finds the mean and median across the seam", () => {
  expect(meanDirection(degrees([350, 20]))).toBeCloseTo(5, 12);
  expect(meanDirection(degrees([350, 10]))).toBeCloseTo(0, 12);
  expect(medianDirection(degrees([350, 360, 20]))).toBe(0);
  expect(medianDirection(degrees([340, 350, 20, 90]))).toBeCloseTo(5, 12);
  expect(resultantLength(degrees([0, 90]), { weights: [3, 4] })).toBeCloseTo(5 / 7, 14);
});

it("the mean deviation is the least mean distance from any observation", () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 0, max: 35 }), { minLength: 1 }), (steps) => {
      const radians = steps.map((step) => (step * Math.PI) / 18);
      const least = Math.min(...radians.map((a) => sum(radians.map((b) => arcDistance(a, b)))));
      expect(circularSummary(radians).meanDeviation).toBeCloseTo(least / steps.length, 12);
    }),
    { seed: 1 },
  );
});

it("flags what is undefined or unbounded", () => {
  const opposed = circularSummary(degrees([10, 190, 100, 280]));
  expect(opposed).toMatchObject({ meanDirection: null, medianDirection: null, resultantLength: 0 });
  expect(opposed.warnings).toHaveLength(2);
  const constant = circularSummary(degrees([75, 75]));
  expect(constant).toMatchObject({ concentration: Infinity, standardDeviation: 0 });
  expect(constant.warnings[0]).toMatch(/unbounded/);
});

it("resamples rows in proportion to their counts", () => {
  const drawn = resampler([1000, 0, 9000])(randomStream(1));
  expect([sum(drawn), drawn[1]]).toEqual([10_000, 0]);
  expect(Math.abs(drawn[0] - 1000)).toBeLessThan(4 * 30);
  expect(() => resampler([0.5])).toThrow(/whole number/);
});

it("replicate quantiles are order statistics", () => {
  const values = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 200 });
  fc.assert(
    fc.property(values, fc.integer({ min: 1, max: 40 }), (list, step) => {
      const expected = Float64Array.from(list).sort()[Math.ceil((step * list.length) / 40) - 1];
      expect(replicateQuantile(Float64Array.from(list), step / 40)).toBe(expected);
    }),
    { seed: 1 },
  );
});

it("the class width takes a grouped summary back to that of the law", () => {
  const law = wrappedSkewNormal({ xi: 2, eta: 1.2, lambda: 2 });
  const grouped = (classes) => {
    const midpoints = circleGrid(classes);
    const half = Math.PI / classes;
    return [midpoints, midpoints.map((at) => (law.cdf(at + half) - law.cdf(at - half) + 1) % 1)];
  };
  const [coarse, weights] = grouped(16);
  const options = { weights, classWidth: Math.PI / 8 };
  const shape = ({ resultantLength, skewness, kurtosis }) => [resultantLength, skewness, kurtosis];
  const fine = circleGrid(256);
  const exact = circularSummary(fine, { weights: fine.map(law.pdf) });
  expectClose(shape(circularSummary(coarse, options)), shape(exact), 1e-6);
  expectClose(resultantLength(coarse, options), law.resultantLength, 1e-6);
  expectClose(
    trigonometricMoment(coarse, { ...options, order: 2 }).sin,
    law.moments(2).sin[2],
    1e-6,
  );
  expect(() => trigonometricMoment(coarse, { ...options, order: 16 })).toThrow(/number of classes/);
  expect(circularSummary(degrees([0, 0, 0]), { classWidth: 10 }).warnings[0]).toMatch(
    /class width/,
  );
});

it("quantiles and the range run across the seam, with weights and for axes", () => {
  const data = degrees([340, 350, 0, 10, 30]);
  expectClose(circularQuantiles(data, { probabilities: [0, 0.25, 0.875] }), [340, 350, 20]);
  const weights = [3, 1, 2, 0, 4];
  const written = degrees(repeat([340, 350, 0, 10, 30], weights));
  const probabilities = [0.1, 0.3, 0.6, 1];
  expectClose(
    circularQuantiles(data, { probabilities, weights }),
    circularQuantiles(written, { probabilities }),
  );
  expectClose(Object.values(circularRange(data)), [340, 30, 50]);
  expectClose(
    Object.values(circularRange(degrees([170, 185, 20], { axial: true }))),
    [170, 20, 30],
  );
  expect(() => circularQuantiles(data, { probabilities: [50] })).toThrow(/at most 1/);
});

it("the empirical distribution steps at each angle", () => {
  const { cdf, probabilities } = empiricalDistribution(degrees([200, 10, 20]), {
    weights: [1, 2, 1],
  });
  expect([5, 10, 90, 359, 360].map(cdf)).toEqual([0, 0.5, 0.75, 1, 1]);
  expect([...probabilities]).toEqual([0.5, 0.75, 1]);
});

it("differences take the short way, in the frame of the data, and keep their rows", () => {
  expectClose(angleDifferences(degrees([10, 340, 170]), 350), [20, -10, 180]);
  const compass = degrees([100, null, 80], { convention: "compass", missing: "drop" });
  const [first, gap, last] = angleDifferences(compass, [0, 0, 0]);
  expectClose([first, last], [10, -10]);
  expect(gap).toBeNaN();
  expect(() => angleDifferences([1, 2], [1])).toThrow(/2 rows/);
  expectClose(matrixRows(pairwiseDistances(degrees([350, 20]), { to: [0] })).flat(), [10, 20]);
});

it("a moving mean is the mean of each window, over gaps and at the ends", () => {
  const series = [...draw(1, 23, 1)].with(7, NaN);
  for (const [window, align, back] of [
    [5, "centre", 2],
    [4, "end", 3],
    [99, "centre", 49],
  ]) {
    const { directions, resultantLengths } = movingMean(series, { window, align, missing: "drop" });
    const windows = series.map((_, i) => series.slice(Math.max(0, i - back), i - back + window));
    expectClose(
      directions,
      windows.map((part) => meanDirection(part, { missing: "drop" })),
    );
    expectClose(
      resultantLengths,
      windows.map((part) => resultantLength(part, { missing: "drop" })),
    );
  }
  expect(movingMean(series, { window: 1, missing: "drop" }).directions[7]).toBeNaN();
  expect(() => movingMean([1, 2], { window: 2 })).toThrow(/odd/);
});

it("quantiles span the sample whatever the scale of the weights", () => {
  const data = degrees([10, 20, 30, 40]);
  const quantiles = (weights) => circularQuantiles(data, { weights });
  expectClose(quantiles([0.25, 0.25, 0.25, 0.25]), [10, 17.5, 25, 32.5, 40]);
  expectClose(quantiles([0.1, 0.2, 0.3, 0.1]), quantiles([1, 2, 3, 1]));
  const uneven = quantiles([1.5, 0.7, 0.7, 0.6]);
  expectClose([uneven[0], uneven[4]], [10, 40]);
});
