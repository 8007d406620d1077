import { angles, circleGrid, integrate, logSumExp, parseResult, TWO_PI } from "@gyrestat/core";
import { circularMixture, circularUniform, vonMises, wrappedCauchy } from "@gyrestat/distributions";
import { describe, expect, it } from "vitest";
import {
  binAngles,
  circularDensity,
  circularDensityBandwidth,
  circularDensityCriterion,
  densityErrorCriteria,
} from "../src/index.ts";
import { bimodal, expectClose, kernel, mean, without } from "./helpers.ts";

const draws = [...bimodal.sample(150, { seed: 1 }), 1, 1, 1];
const plain = (sample, theta, nu) => mean(sample.map((x) => kernel(theta - x, nu)));
const overCircle = (f) =>
  integrate(f, { lower: 0, upper: TWO_PI, breakpoints: [...circleGrid(20)] }).value;
const SELECTORS = [
  "plug-in",
  "wrapped-cauchy-plug-in",
  "rule-of-thumb",
  "robust-rule",
  "least-squares-cv",
  "likelihood-cv",
  "bootstrap",
];

describe("the estimate", () => {
  it.each([0, 0.5, 30, 2000, 1e5, 1e8])("equals the plain sum at ν = %d", (nu) => {
    const fit = circularDensity(draws, { bandwidth: nu, gridSize: 50 });
    expectClose(
      fit.density,
      fit.angles.map((theta) => plain(draws, theta, nu)),
      1e-11 * kernel(0, nu),
    );
    const at = [1, 1.0001, 2.5, 5.9];
    fit.pdf(at).forEach((value, i) => {
      const expected = plain(draws, at[i], nu);
      expect(Math.abs(value - expected)).toBeLessThanOrEqual((1e-9 + 2e-16 * nu) * expected);
    });
  });

  it("has the slope of its finite differences, and is a law in its own right", () => {
    const fit = circularDensity(draws, { bandwidth: 25 });
    const [before, after] = fit.pdf([2 - 1e-5, 2 + 1e-5]);
    expect(fit.derivative([2])[0]).toBeCloseTo((after - before) / 2e-5, 8);
    const law = fit.distribution;
    expect(overCircle(law.pdf)).toBeCloseTo(1, 12);
    expect(law.cdf(4)).toBeCloseTo(integrate(law.pdf, { lower: 0, upper: 4 }).value, 12);
    expect(
      Math.abs(mean(law.sample(10_000, { seed: 1 }).map(Math.sin)) - law.moments(1).sin[1]),
    ).toBeLessThan(0.03);
  });

  it("speaks the sample's unit, counts drops and weights, and survives JSON", () => {
    const fit = circularDensity(angles([90, 90, null, 180], { unit: "degrees", missing: "drop" }), {
      bandwidth: 4,
    });
    const weighted = circularDensity([Math.PI / 2, Math.PI], { bandwidth: 4, weights: [2, 1] });
    expect([fit.n, fit.missing, fit.angles[128]]).toEqual([3, 1, 90]);
    expect(fit.pdf([90])[0]).toBeCloseTo(weighted.density[128], 14);
    expect(parseResult(JSON.stringify(fit)).density).toEqual([...fit.density]);
  });
});

describe("criteria", () => {
  it.each([0, 3, 60, 900])("equal their O(n²) definitions at ν = %d", (nu) => {
    const sample = [...draws.slice(0, 40), 1, 1];
    const at = (method) => circularDensityCriterion(sample, { method })(nu);
    const heldOut = sample.map((x, i) => plain(without(sample, i), x, nu));
    expect(at("least-squares-cv")).toBeCloseTo(
      overCircle((t) => plain(sample, t, nu) ** 2) - 2 * mean(heldOut),
      10,
    );
    expect(at("likelihood-cv")).toBeCloseTo(-sample.length * mean(heldOut.map(Math.log)), 7);
    const pilot = circularMixture(sample.map((mu) => vonMises({ mu, kappa: nu })));
    expect(at("bootstrap")).toBeCloseTo(densityErrorCriteria(pilot).mise(nu, sample.length), 12);
  });

  it("the likelihood stays finite for an isolated angle", () => {
    const sample = [0, 0.001, 0.002, 3];
    const law = vonMises({ mu: 0, kappa: 1e5 });
    const logs = sample.map(
      (x, i) => logSumExp(without(sample, i).map((y) => law.logPdf(x - y))) - Math.log(3),
    );
    expect(circularDensityCriterion(sample, { method: "likelihood-cv" })(1e5)).toBeCloseTo(
      -4 * mean(logs),
      6,
    );
  });

  it("ISE is the integral, and its mean is MISE, which AMISE approaches", () => {
    const truth = wrappedCauchy({ mu: 2, rho: 0.7 });
    const errors = densityErrorCriteria(truth);
    const fitOf = (seed) =>
      circularDensity(truth.sample(80, { seed }), { bandwidth: 20 }).distribution;
    const one = fitOf(0);
    expect(errors.ise(one)).toBeCloseTo(
      overCircle((t) => (one.pdf(t) - truth.pdf(t)) ** 2),
      12,
    );
    const ises = Array.from({ length: 600 }, (_, seed) => errors.ise(fitOf(seed)));
    const error = Math.sqrt(mean(ises.map((ise) => (ise - mean(ises)) ** 2)) / ises.length);
    expect(Math.abs(mean(ises) - errors.mise(20, 80))).toBeLessThan(4 * error);
    const nu = errors.optimalBandwidth(1e10).value;
    expect(errors.amise(nu, 1e10) / errors.mise(nu, 1e10)).toBeCloseTo(1, 1);
  });
});

describe("selectors", () => {
  it.each(SELECTORS)("%s ignores rotation and reflection", (method) => {
    const sample = bimodal.sample(300, { seed: 2 });
    const [original, moved] = [sample, sample.map((x) => 2.5 - x)].map((x) =>
      circularDensityBandwidth(x, { method }),
    );
    expect(original.value).toBeGreaterThan(0);
    expect(moved.value / original.value).toBeCloseTo(1, 4);
  });

  it.each(SELECTORS)("%s refuses or flags a constant sample", (method) => {
    let outcome;
    try {
      outcome = circularDensityBandwidth([2, 2, 2, 2], { method }).warnings.join();
    } catch (error) {
      outcome = error.code;
    }
    expect(outcome).toMatch(/degenerate-sample|end of the range/);
  });

  it("say when ties, flatness or collapse defeat them", () => {
    const rounded = [...draws, ...draws].map((x) => Math.round(x * 2) / 2);
    const tied = circularDensityBandwidth(rounded, { method: "likelihood-cv", range: [0, 500] });
    expect(tied).toMatchObject({
      status: "upper-bound",
      value: 500,
      warnings: [expect.stringMatching(/Tied/)],
    });
    const flat = circularDensityBandwidth(circularUniform().sample(50, { seed: 1 }), {
      method: "bootstrap",
    });
    expect(flat).toMatchObject({
      status: "lower-bound",
      warnings: [expect.stringMatching(/no local minimum/)],
    });
    expect(circularDensityBandwidth([1, 1, 2, 2]).status).toBe("fallback");
    expect(circularDensityBandwidth([1, 1, 1, 2], { method: "robust-rule" }).status).toBe(
      "fallback",
    );
  });

  it("the plug-in with one component is the rule of thumb", () => {
    const rule = circularDensityBandwidth(draws, { method: "rule-of-thumb" });
    expect(circularDensityBandwidth(draws, { components: 1 }).value).toBe(rule.value);
  });

  it("find the scale of a very tight or very large sample", () => {
    for (const [truth, n, method] of [
      [vonMises({ mu: 1, kappa: 1e5 }), 500, "likelihood-cv"],
      [vonMises({ mu: 1, kappa: 1e5 }), 500, "least-squares-cv"],
      [bimodal, 100_000, "plug-in"],
    ]) {
      // Cross-validation is erratic on single samples, so judge its median.
      const chosen = [1, 2, 3, 4, 5].map(
        (seed) => circularDensityBandwidth(truth.sample(n, { seed }), { method }).value,
      );
      const value = chosen.sort((a, b) => a - b)[2];
      const errors = densityErrorCriteria(truth);
      expect(errors.mise(value, n) / errors.mise(errors.optimalBandwidth(n).value, n)).toBeLessThan(
        2,
      );
    }
  });

  it("name a bad option", () => {
    expect(() => circularDensity(draws, { bandwidth: "lscv" })).toThrow(/"least-squares-cv"/);
    expect(() => circularDensity(draws, { bandwidth: -1 })).toThrow(/bandwidth must/);
    expect(() => circularDensity(draws, { range: [5, 1] })).toThrow(/range\[1\]/);
    expect(() => circularDensity([1], { bandwidth: "likelihood-cv" })).toThrow(/at least 2/);
  });
});

describe("binning", () => {
  it.each(["simple", "linear"])("%s bins conserve weight and response", (method) => {
    const { counts, means } = binAngles(draws, { bins: 7, method, response: draws });
    expect(mean(counts) * 7).toBeCloseTo(draws.length, 10);
    expect(mean(counts.map((count, j) => count * means[j])) * 7).toBeCloseTo(
      mean(draws) * draws.length,
      9,
    );
  });

  it("centres the first bin on zero and sends edges up", () => {
    const sample = angles([350, 360, 10, 15, 45, 75, 345], { unit: "degrees" });
    expect([...binAngles(sample, { bins: 12, method: "simple" }).counts.slice(0, 4)]).toEqual([
      4, 1, 1, 1,
    ]);
  });
});
