import { randomStream, sum } from "@gyrestat/core";
import {
  exponential,
  gamma,
  logNormal,
  normal,
  normalMixture,
  poisson,
  weibull,
} from "@gyrestat/distributions";
import { expect, test } from "vitest";
import { linearGoodnessOfFitTest } from "../src/index.ts";
import { expectRate } from "./helpers.ts";

test.each([
  ["normal", normal({ mu: 3, sigma: 2 }), 0],
  ["normal", normal({ mu: 3, sigma: 2 }), 1],
  ["exponential", exponential({ rate: 2 }), 0.2],
  ["log-normal", logNormal({ mu: 0, sigma: 0.5 }), 0.1],
  ["weibull", weibull({ shape: 2, scale: 3 }), 0],
  ["gamma", gamma({ shape: 3, rate: 1 }), 0],
  ["poisson", poisson({ lambda: 3 }), 0],
])("the test of the %s family holds its level (case %#)", (family, law, classWidth) => {
  const seed = randomStream(1);
  const rejects = () => {
    const x = law
      .sample(30, { seed })
      .map((v) => (classWidth ? classWidth * Math.round(v / classWidth) : v));
    return linearGoodnessOfFitTest(x, { family, classWidth, replicates: 4, seed }).pValue <= 0.2;
  };
  expectRate(rejects, { runs: 120, rate: 0.2 });
});

test("two humps need two normal laws", () => {
  const x = normalMixture([
    { mu: 0, sigma: 1 },
    { mu: 6, sigma: 1 },
  ]).sample(60, { seed: 1 });
  const run = (components) =>
    linearGoodnessOfFitTest(x, { family: "normal-mixture", components, replicates: 19 });
  expect(run(1).pValue).toBe(0.05);
  expect(run(2).statistic).toBeLessThan(run(1).statistic / 5);
  expect(() => run(undefined)).toThrow(/components must be/);
});

test("an estimator and a statistic of one's own find overdispersion", () => {
  const counts = [0, 0, 0, 1, 0, 9, 12, 0, 1, 7];
  const result = linearGoodnessOfFitTest(counts, {
    family: (x) => poisson({ lambda: sum(x) / x.length }),
    statistic: (x, law) => sum(x.map((count) => (count - law.mean) ** 2)) / law.variance,
    replicates: 99,
  });
  expect(result).toMatchObject({ pValue: 0.01, parameters: { lambda: 3 } });
  expect(result.resampled).toHaveLength(99);
});

test("what cannot be tested is refused or flagged", () => {
  const run = (x, family) => linearGoodnessOfFitTest(x, { family, replicates: 9 });
  expect(() => run([1, 2, 3, 4, 5], "cauchy")).toThrow(/family must be one of/);
  expect(() => run([1, 2, 3, 4, 5], () => 1)).toThrow(/What family returns/);
  expect(() => run([1, 2, 3, 4, 5.5], "poisson")).toThrow(/a count/);
  expect(() => run([0, 1, 2, 3, Math.PI], "exponential")).toThrow(/classWidth/);
  expect(run([1, 1, 1, 2, 2, 2, 1, 3], "normal").warnings.join()).toMatch(/coarse/);
});
