import { randomStream, rStream, sum } from "@gyrestat/core";
import { expect, it } from "vitest";
import { binaryExample, bootstrapCoverage, REGRESSION_MODELS } from "../src/index.ts";

it("draws the binary sample that R draws", () => {
  expect(sum(binaryExample(rStream(123456)).y)).toBe(128);
});

it("draws skewed errors of mean 0 and variance 1 for Exercise 4.18", () => {
  const { x, y, truth } = REGRESSION_MODELS["exercise-4.18"](randomStream(1), 10_000);
  const errors = y.map((value, i) => value - truth(x[i]));
  expect(Math.min(...errors)).toBeGreaterThan(-1);
  expect(Math.abs(sum(errors) / errors.length)).toBeLessThan(0.04);
  expect(Math.abs(sum(errors.map((error) => error ** 2)) / errors.length - 1)).toBeLessThan(0.12);
});

it("covers the truth at most points amid the data, by either form", () => {
  const outcome = bootstrapCoverage.prepare({ n: 100, resamples: 50 })(randomStream(1), 0);
  for (const covered of [outcome.normal, outcome.percentile]) {
    expect(covered).toHaveLength(101);
    expect(covered.slice(40, 61).filter(Boolean).length).toBeGreaterThan(10);
  }
});
