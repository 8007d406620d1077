import { randomStream, wrap } from "@gyrestat/core";
import { expect, it } from "vitest";
import {
  circularSummary,
  concentrationInterval,
  meanDirectionInterval,
  meanDirectionTest,
  medianDirectionInterval,
  vonMisesConcentration,
} from "../src/index.ts";
import { degrees, draw, expectClose, expectRate, repeat, rounded, someWeights } from "./helpers.ts";

const missesArc = ({ lower, width }) => wrap(1 - lower) > width;
const missesKappa = ({ lower, upper }) => lower > 3 || upper < 3;

const CASES = [
  ["mean", meanDirectionInterval, "large-sample", 50, missesArc, {}],
  ["mean", meanDirectionInterval, "von-mises", 20, missesArc, {}],
  ["mean", meanDirectionInterval, "bootstrap", 12, missesArc, { runs: 500 }],
  ["median", medianDirectionInterval, "sign", 30, missesArc, { conservative: true }],
  [
    "median",
    medianDirectionInterval,
    "bootstrap",
    100,
    missesArc,
    { runs: 100, conservative: true },
  ],
  ["concentration", concentrationInterval, "likelihood", 8, missesKappa, {}],
  ["concentration", concentrationInterval, "bootstrap", 100, missesKappa, { runs: 300 }],
];

it.each(CASES)(
  "the %s interval misses 5% of the time (%#)",
  (name, interval, method, n, misses, bounds) => {
    const seed = randomStream(1).split(name, method);
    expectRate(() => misses(interval(draw(seed, n, 3), { method, seed, replicates: 199 })), bounds);
  },
);

it.each(CASES)("the %s interval counts weights as repeats (%#)", (_, interval, method) => {
  const x = draw(1, 20, 3);
  const weights = someWeights(x);
  const ends = ({ estimate, lower, upper }) => [estimate, lower, upper];
  const options = { method, replicates: 99 };
  expectClose(
    ends(interval(x, { ...options, weights })),
    ends(interval(repeat(x, weights), options)),
  );
});

it("the ends of a mean's interval are just rejected by its test, across north and for axes", () => {
  for (const axial of [false, true]) {
    const data = degrees(
      draw(1, 40, 6, 0).map((theta) => (theta * 180) / Math.PI),
      { axial },
    );
    for (const method of ["large-sample", "von-mises"]) {
      const { lower, upper, width } = meanDirectionInterval(data, { method, level: 0.99 });
      expectClose(width, upper + (axial ? 180 : 360) - lower);
      for (const mean of [lower, upper])
        expectClose(meanDirectionTest(data, { mean, method }).pValue, 0.01);
    }
    const { estimate } = meanDirectionInterval(data);
    expect(meanDirectionTest(data, { mean: estimate + (axial ? 90 : 180) }).pValue).toBeLessThan(
      1e-9,
    );
  }
});

it("the large-sample arc is asin(1.96 standard errors) either way", () => {
  const x = draw(1, 50, 2);
  expectClose(
    meanDirectionInterval(x).width,
    2 * Math.asin(1.959963985 * circularSummary(x).standardError),
  );
});

it("a tight sample's median interval runs between the order statistics of the binomial table", () => {
  // Of 20 observations, the 6th and the 15th.
  const { lower, upper } = medianDirectionInterval(
    degrees(Array.from({ length: 20 }, (_, i) => i - 9)),
  );
  expectClose([lower, upper], [356, 5]);
});

it("says when no direction can be ruled out", () => {
  for (const interval of [meanDirectionInterval, medianDirectionInterval]) {
    const { width, warnings } = interval(degrees([0, 100, 200, 290, 50]));
    expect(width).toBe(360);
    expect(warnings.at(-1)).toMatch(/rule out any direction/);
  }
  expect(() => meanDirectionInterval([0, Math.PI])).toThrow(/cancel out/);
  expect(() => meanDirectionInterval([1, 2], { level: 95 })).toThrow(/level must be/);
});

it("a concentration's interval reaches 0 for a diffuse sample, and scales for a very tight one", () => {
  expect(concentrationInterval([0, Math.PI]).lower).toBe(0);
  expect(concentrationInterval(draw(1, 30, 0)).lower).toBe(0);
  const limits = (by) => {
    const { lower, upper } = concentrationInterval([0, 1, 3, 4, 9].map((v) => v * by));
    return [lower * by * by, upper * by * by];
  };
  expectClose(limits(1e-7), limits(1e-3), 1e-4);
});

it("the class width undoes the bias of grouping in κ", () => {
  const x = draw(1, 20_000, 3);
  const classWidth = Math.PI / 4;
  expectClose(vonMisesConcentration(rounded(x, 8), { classWidth }), vonMisesConcentration(x), 0.01);
  expect(vonMisesConcentration(rounded(x, 8))).toBeLessThan(0.95 * vonMisesConcentration(x));
});

it("angles on one diameter are refused, not given a mean with no error", () => {
  expect(() => meanDirectionInterval(degrees([0, 180]), { weights: [40, 20] })).toThrow(/diameter/);
});
