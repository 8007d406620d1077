import { angles, arcDistance, randomStream, sum } from "@gyrestat/core";
import fc from "fast-check";
import { expect, it } from "vitest";
import {
  circularSummary,
  meanDirection,
  medianDirection,
  replicateQuantile,
  resampler,
  resultantLength,
} from "../src/index.ts";

const degrees = (values) => angles(values, { unit: "degrees" });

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
