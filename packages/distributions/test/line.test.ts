import { integrate, linearSpace } from "@gyrestat/core";
import { describe, expect, it } from "vitest";
import {
  bimodalSeparation,
  bimodalWeight,
  isTwoNormalBimodal,
  linearDistribution,
  linearMixture,
  normal,
  twoNormalMixture,
  vonMises,
} from "../src/index.ts";

const exponential = linearDistribution({
  family: "exponential",
  parameters: {},
  support: [0, Infinity],
  mean: 1,
  variance: 1,
  logPdf: (x) => -x,
  cdf: (x) => -Math.expm1(-x),
  moments: (order) => Float64Array.of(1, 1, 2, 6, 24).slice(0, order + 1),
});

describe.each([
  ["a normal law", normal({ mu: -1, sigma: 2 })],
  ["two normal laws", twoNormalMixture({ mu1: 1, mu2: 7, sigma: 2, p: 0.2 })],
  ["a family of one's own", exponential],
  ["a mixture of families", linearMixture([exponential, normal({ mu: 3, sigma: 1 })])],
])("%s", (_, law) => {
  const integral = (f, upper = Infinity) =>
    integrate((x) => f(x) * law.pdf(x), { lower: -Infinity, upper, breakpoints: [0] }).value;

  it("has the moments of its density", () => {
    law
      .moments(4)
      .forEach((moment, k) => expect(moment / integral((x) => x ** k)).toBeCloseTo(1, 9));
    expect(law.mean).toBeCloseTo(integral(Number), 9);
    expect(law.variance).toBeCloseTo(
      integral((x) => (x - law.mean) ** 2),
      9,
    );
  });

  it("has quantiles that match its density and its draws", () => {
    const draws = law.sample(4000, { seed: 1 });
    for (const p of [0.05, 0.5, 0.9]) {
      const x = law.quantile(p);
      expect(integral(() => 1, x)).toBeCloseTo(p, 9);
      const share = draws.filter((draw) => draw <= x).length / draws.length;
      expect(Math.abs(share - p)).toBeLessThan(4 * Math.sqrt((p * (1 - p)) / draws.length));
    }
    expect(law.cdf(law.quantile(1e-12)) / 1e-12).toBeCloseTo(1, 9);
    expect([0, 1].map(law.quantile)).toEqual(law.support);
    expect(law.support.map(law.cdf)).toEqual([0, 1]);
  });
});

it("the criterion of bimodality agrees with counting modes on a grid", () => {
  const grid = linearSpace(-1, 11, 1201);
  for (const p of [0.02, 0.2, 0.45, 0.5, 0.9]) {
    for (const mu2 of [0, 1.9, 2.1, 2.5, 2.9, 3.1, 3.5, 4, 8]) {
      const parameters = { mu1: 0, mu2, sigma: 1, p };
      const heights = grid.map(twoNormalMixture(parameters).pdf);
      const modes = heights.filter((y, i) => y > heights[i - 1] && y >= heights[i + 1]).length;
      expect(isTwoNormalBimodal(parameters), `p = ${p}, μ₂ = ${mu2}`).toBe(modes === 2);
    }
  }
});

it("the boundary reads the same from either side", () => {
  expect(bimodalSeparation(0.5)).toBe(1);
  expect(bimodalWeight(0.3)).toBe(0.5);
  expect(bimodalSeparation(0.8)).toBeCloseTo(bimodalSeparation(0.2), 13);
  for (const p of [0.499, 0.2, 1e-9, 1e-300]) {
    expect(bimodalWeight(bimodalSeparation(p)) / p).toBeCloseTo(1, 10);
  }
});

it("bad parameters are named", () => {
  expect(() => normal({ mu: 0, sigma: 0 })).toThrow(/sigma/);
  expect(() => normal({ mu: 0, sigma: 1 }).pdf(NaN)).toThrow(/x must/);
  expect(() => twoNormalMixture({ mu1: 0, mu2: 1, sigma: 1, p: 1 })).toThrow(/p must/);
  expect(() => linearMixture([vonMises({ mu: 0, kappa: 1 })])).toThrow(/linear distribution/);
  expect(() => linearMixture([exponential], { weights: [1, 2] })).toThrow(/2 weights/);
});
