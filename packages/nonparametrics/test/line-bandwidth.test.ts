import { integrate, randomStream, sum } from "@gyrestat/core";
import { deviationOf, sortedQuantile } from "@gyrestat/core/internal";
import { marronWand, normal, normalMixture } from "@gyrestat/distributions";
import { describe, expect, it } from "vitest";
import { solveBandwidth } from "../src/bandwidth/solve.ts";
import { readLineSample } from "../src/density/line/line-sample.ts";
import {
  cdfBandwidth,
  densityBandwidth,
  densityCriterion,
  densityFunctional,
  kernelDensity,
  normalMixtureErrors,
  polynomialKernel,
  smoothingKernel,
} from "../src/index.ts";
import { expectClose, mean, without } from "./helpers.ts";

const standard = normal({ mu: 0, sigma: 1 });
const bimodal = marronWand("separated-bimodal");
const x = bimodal.sample(60, { seed: 1 });
const METHODS = `plug-in sheather-jones rule-of-thumb normal-scale silverman scott oversmoothed
  least-squares-cv biased-cv smoothed-cv likelihood-cv bootstrap faraway-jhun taylor`.split(/\s+/);
const chosen = (data, options) => densityBandwidth(data, options).value;
const expectRatio = (actual, expected, tolerance) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance);
const overPairs = (data, f) => mean(data.map((a) => mean(data.map((b) => f(a - b)))));
const phi = (d, sigma) => standard.pdf(d / sigma) / sigma;

/** That the mean of the values is within four standard errors of the expected one. */
function expectMean(values, expected) {
  const centre = mean(values);
  const error = Math.sqrt(mean(values.map((value) => (value - centre) ** 2)) / values.length);
  expect(Math.abs(centre - expected)).toBeLessThan(4 * error);
}

describe.each(METHODS)("the %s bandwidth", (method) => {
  const h = chosen(x, { method });

  it("follows an affine map, and the canonical scale of the kernel", () => {
    for (const scale of [-3e-120, 7e120]) {
      expectRatio(
        chosen(
          x.map((t) => scale * (t + 100)),
          { method },
        ),
        Math.abs(scale) * h,
        1e-5,
      );
    }
    // (15 × 2√π)^(1/5), from R(K) / μ₂² = 15.
    expectRatio(chosen(x, { method, kernel: "epanechnikov" }), 2.2138044 * h, 1e-5);
  });

  it("is the same binned, with a far outlier too", () => {
    for (const data of [x, x.with(0, 4e4)]) {
      const exact = chosen(data, { method, computation: "exact" });
      expectRatio(chosen(data, { method, computation: "binned" }), exact, 1e-5);
    }
  });

  it("counts whole weights as repeats, and ignores the total of others", () => {
    const weights = x.map((_, i) => (i % 10 === 0 ? 2 : 1));
    const repeated = [...x, ...x.filter((_, i) => i % 10 === 0)];
    expectRatio(chosen(x, { method, weights }), chosen(repeated, { method }), 1e-5);
    expectRatio(chosen(x, { method, weights: x.map(() => 0.013) }), h, 1e-5);
  });

  it("is finite for two and three values", () => {
    for (const data of [
      [0, 1],
      [0, 0, 1],
    ]) {
      expect(chosen(data, { method })).toSatisfy((value) => value > 0 && value < 10);
    }
  });
});

describe("criteria", () => {
  const criterion = (method, options = {}) => densityCriterion(x, { method, ...options })(0.4);

  it("are their definitions", () => {
    const n = x.length;
    const left = x.map((t, i) => mean(without(x, i).map((other) => phi(t - other, 0.4))));
    const fit = kernelDensity(x, { bandwidth: 0.4 });
    const square = integrate((t) => fit.pdf(t) ** 2, { lower: -8, upper: 8 }).value;
    expect(criterion("least-squares-cv")).toBeCloseTo(square - 2 * mean(left), 11);
    const error = integrate((t) => (fit.pdf(t) - bimodal.pdf(t)) ** 2, { lower: -8, upper: 8 });
    expect(normalMixtureErrors(bimodal).ise(x)(0.4)).toBeCloseTo(error.value, 11);
    expect(criterion("likelihood-cv")).toBeCloseTo(-mean(left.map(Math.log)), 12);

    const bump = (d, c) => Math.exp(-(d * d) / (c * 0.16));
    const terms = (d) => bump(d, 8) - (4 / Math.sqrt(3)) * bump(d, 6) + Math.SQRT2 * bump(d, 4);
    const taylor = (overPairs(x, terms) + Math.SQRT2 / n) / (0.8 * Math.sqrt(2 * Math.PI));
    expect(criterion("taylor")).toBeCloseTo(taylor, 13);

    const blur = (d, k) => phi(d, Math.sqrt(k * 0.16 + 2 * 0.09));
    const bias = (d) => (d === 0 ? 0 : blur(d, 2) - 2 * blur(d, 1) + blur(d, 0));
    const variance = 1 / (2 * Math.sqrt(Math.PI) * n * 0.4);
    expect(criterion("smoothed-cv", { pilot: 0.3 })).toBeCloseTo(
      variance + (overPairs(x, bias) * n) / (n - 1),
      13,
    );
  });

  it("are the same binned where the step is finer than the doubles", () => {
    const ticks = x.map((t) => 1.7e15 + Math.round(20 * t));
    for (const method of ["likelihood-cv", "least-squares-cv"]) {
      const [exact, binned] = ["exact", "binned"].map((computation) =>
        densityCriterion(ticks, { method, computation })(1.3),
      );
      expectRatio(binned, exact, 1e-6);
    }
  });

  it("give the bootstrap the mean ISE of resamples from the pilot", () => {
    const pilot = kernelDensity(x, { bandwidth: 0.3 });
    const { ise } = normalMixtureErrors(normalMixture([...x].map((mu) => ({ mu, sigma: 0.3 }))));
    const seed = randomStream(2);
    const errors = Array.from({ length: 300 }, () => ise(pilot.sample(60, { seed }))(0.4));
    expectMean(errors, criterion("bootstrap", { pilot: 0.3 }));
    const crossValidated = chosen(x, { method: "least-squares-cv" });
    expect(densityBandwidth(x, { method: "faraway-jhun" }).pilots).toEqual([crossValidated]);
  });

  it("have the means that the exact MISE gives them", () => {
    const errors = normalMixtureErrors(bimodal);
    const seed = randomStream(3);
    const samples = Array.from({ length: 400 }, () => bimodal.sample(50, { seed }));
    const level = integrate((t) => bimodal.pdf(t) ** 2, { lower: -8, upper: 8 }).value;
    const mise = errors.mise(0.3, 50);
    expectMean(
      samples.map((data) => errors.ise(data)(0.3)),
      mise,
    );
    expectMean(
      samples.map((data) => densityCriterion(data, { method: "least-squares-cv" })(0.3)),
      mise - level,
    );
    const heights = samples.map((data) => mean(data.map((t) => phi(1 - t, 0.3))));
    const centre = errors.mean(1, 0.3);
    expectMean(heights, centre);
    expectMean(
      heights.map((f) => (f - centre) ** 2),
      errors.variance(1, 0.3, 50),
    );
  });
});

describe("large samples", () => {
  const big = standard.sample(50_000, { seed: 4 });

  it("lead the plug-ins to the asymptotic optimum", () => {
    const errors = normalMixtureErrors(standard);
    const best = (4 / (3 * big.length)) ** 0.2;
    expectRatio(errors.asymptoticBandwidth(big.length).value, best, 1e-12);
    expectRatio(errors.optimalBandwidth(big.length).value, best, 0.01);
    // AMISE leaves out -R(f) / n, and then a share of order h².
    const corrected = errors.amise(best, big.length) - phi(0, Math.SQRT2) / big.length;
    expectRatio(corrected, errors.mise(best, big.length), 2 * best ** 2);
    for (const method of ["plug-in", "sheather-jones", "bootstrap", "smoothed-cv"]) {
      expectRatio(chosen(big, { method }), best, 0.05);
    }
    for (const method of ["plug-in", "rule-of-thumb", "normal-scale"]) {
      expectRatio(cdfBandwidth(big, { method }).value, Math.cbrt(4 / big.length), 0.02);
    }
    // D_K is 1/3 and μ₂ is 1/3 for the uniform kernel.
    const uniform = Math.cbrt((12 * Math.sqrt(Math.PI)) / big.length);
    expectRatio(cdfBandwidth(big, { kernel: "uniform" }).value, uniform, 0.02);
    expectRatio(densityFunctional(big, { order: 2 }).roughness, 0.25 / Math.sqrt(Math.PI), 0.05);
  });

  it("are binned accurately by transform and pair by pair, under heavy tails", () => {
    const wild = big.subarray(0, 2500).map((t, i) => t / big[i + 2500]);
    for (const [order, bandwidth] of [
      [0, 0.01],
      [4, 0.07],
      [6, 3],
    ]) {
      const [exact, binned] = ["exact", "auto"].map((computation) =>
        densityFunctional(wild, { order, bandwidth, computation }),
      );
      expect(binned.computation).toBe("binned");
      expectRatio(binned.value, exact.value, 1e-5);
    }
  });

  it("keep the digits of their deviation when the first row is an outlier", () => {
    const data = big.with(0, 1e4);
    expectRatio(readLineSample(data).deviation(), deviationOf(data), 1e-13);
  });

  it("have their quartiles selected in any order of rows", () => {
    const part = big.slice(0, 33_002);
    const orders = [part, part.toSorted(), part.toSorted().reverse(), part.map(Math.round)];
    for (const data of [...orders, ...[1, 2, 3, 4, 5, 6].map((n) => big.slice(0, n))]) {
      const expected = [0.25, 0.75].map((p) => sortedQuantile(data.toSorted(), p));
      expectClose(readLineSample(data).quartiles(), expected, 0);
      const weights = data.map(() => 0.3);
      expectClose(readLineSample(data, { weights }).quartiles(), expected, 1e-9);
    }
  });
});

describe("densityFunctional", () => {
  const unit = x.map(standard.cdf);

  it.each([smoothingKernel("gaussian"), polynomialKernel(8)])(
    "is the double sum for the $name kernel, reflected or not",
    (kernel) => {
      const f = (d) => kernel.derivative(4)(d / 0.45) / 0.45 ** 5;
      const against = (images) =>
        mean(unit.map((a) => mean(unit.map((b) => sum(images(b).map((c) => f(a - c)))))));
      const cases = [
        [undefined, (b) => [b]],
        [[0, Infinity], (b) => [b, -b]],
        [[-Infinity, 1], (b) => [b, 2 - b]],
        [[0, 1], (b) => [-4, -2, 0, 2, 4, 6].flatMap((shift) => [shift + b, shift - b])],
      ];
      for (const [bounds, images] of cases) {
        const expected = against(images);
        const value = (computation) =>
          densityFunctional(unit, { order: 4, bandwidth: 0.45, kernel, bounds, computation }).value;
        expectClose([value("exact")], [expected], 1e-11 * f(0));
        expectClose([value("binned")], [expected], 1e-6 * f(0));
      }
    },
  );
});

describe("doubtful samples", () => {
  it("are flagged", () => {
    const rounded = standard.sample(3000, { seed: 5 }).map(Math.round);
    const tied = densityBandwidth(rounded, { method: "least-squares-cv" });
    expect(tied.status).toBe("lower-bound");
    expect(densityBandwidth(rounded).warnings.join()).toMatch(/tied at values about 1 apart/);
    expect(densityBandwidth([1, 5, 5, 5, 5, 5, 9]).warnings.join()).toMatch(/interquartile/);
    expect(densityBandwidth(x, { kernel: "gamma" }).warnings.join()).toMatch(/not symmetric/);

    const few = [0, 1, 2, 3];
    const stoodIn = densityBandwidth(few, { method: "taylor" });
    expect(stoodIn.status).toBe("fallback");
    expect(stoodIn.value).toBe(chosen(few, { method: "oversmoothed" }));
  });

  it("get the first local minimum of the biased criterion, though a later one is lower", () => {
    const claw = marronWand("claw").sample(600, { seed: 1 });
    const { value, curve } = densityBandwidth(claw, { method: "biased-cv" });
    const before = curve.criterion.filter((_, i) => curve.bandwidths[i] < 0.99 * value);
    expect([...before]).toEqual([...before].sort((a, b) => b - a));
    const height = densityCriterion(claw, { method: "biased-cv" })(value);
    expect(Math.min(...curve.criterion)).toBeLessThan(0.99 * height);
  });

  it("refuse an option that the selector would ignore", () => {
    expect(() => densityBandwidth(x, { method: "silverman", stages: 3 })).toThrow(
      /belongs to plug-in/,
    );
    expect(() => densityBandwidth(x, { method: "SJ" })).toThrow(/must be one of/);
    expect(() => densityBandwidth(x, { derivative: 2, kernel: "epanechnikov" })).toThrow(
      /at most 1/,
    );
    expect(() => densityFunctional(x, { order: 3 })).toThrow(/even/);
  });
});

describe("solveBandwidth", () => {
  const fallback = { name: "a rule", value: () => 7 };
  const solve = (update, root) =>
    solveBandwidth({ method: "test", update, range: [0.01, 10], root, fallback });

  it("finds every root, and says which it took", () => {
    const update = (h) => h * Math.exp(((h - 0.1) * (h - 0.7) * (3 - h)) / 100);
    expectClose(solve(update).roots, [0.1, 0.7, 3], 1e-8);
    expect(solve(update).warnings.join()).toMatch(/largest was taken/);
    expect(solve(update, "smallest").value).toBeCloseTo(0.1, 8);
  });

  it("falls back where there is only a jump, or no value", () => {
    for (const update of [(h) => (h < 1.1 ? 5 : 0.1), () => NaN]) {
      expect(solve(update)).toMatchObject({ value: 7, status: "fallback", roots: [] });
    }
  });

  it("solves Sheather and Jones's equation", () => {
    const { value, pilots } = densityBandwidth(x, { method: "sheather-jones" });
    const curvature = densityFunctional(x, { order: 4, bandwidth: pilots.at(-1) }).value;
    expectRatio(value, (2 * Math.sqrt(Math.PI) * curvature * x.length) ** -0.2, 1e-9);
  });
});
