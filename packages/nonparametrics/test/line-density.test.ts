import { integrate, linearSpace, parseResult, randomStream, sum } from "@gyrestat/core";
import { beta, logNormal, marronWand, normal } from "@gyrestat/distributions";
import { describe, expect, it } from "vitest";
import {
  densityBandwidth,
  histogram,
  kernelCdf,
  kernelDensity,
  normalMixtureErrors,
  smoothingKernel,
  unitVarianceKernel,
} from "../src/index.ts";
import { expectClose, mean } from "./helpers.ts";

const standard = normal({ mu: 0, sigma: 1 });
const x = marronWand("bimodal").sample(40, { seed: 1 });
const shares = beta({ a: 1, b: 2 }).sample(30, { seed: 2 });
const at = [-2.2, -0.7, 0.1, 1.3];
const KERNELS = ["gaussian", "uniform", "epanechnikov", "laplace", "cauchy", "gamma"];
const area = (f, lower, upper) =>
  integrate(f, { lower, upper, relativeTolerance: 1e-9, maxIntervals: 2000 }).value;
const cauchySample = (n) => {
  const random = randomStream(3);
  return new Float64Array(n).map(() => random.normal() / random.normal());
};

describe("kernelDensity", () => {
  it.each(KERNELS)("is the plain weighted sum of %s kernels", (name) => {
    const { pdf, cdf } = smoothingKernel(name);
    const weights = x.map((_, i) => (i + 1) / 1000);
    const plain = (f) => at.map((t) => sum(x.map((value, i) => weights[i] * f((t - value) / 0.5))));
    const fit = kernelDensity(x, { bandwidth: 0.5, kernel: name, weights, normalize: false });
    expectClose(
      fit.pdf(at),
      plain((u) => pdf(u) / 0.5),
      1e-14,
    );
    expectClose(fit.cdf(at), plain(cdf), 1e-14);
    expect(fit.cdf(Infinity)).toBeCloseTo(0.82, 14);
    expect(fit.cdf(fit.quantile(0.4))).toBeCloseTo(0.4, 11);
    expect(() => fit.quantile(0.9)).toThrow(/p must be from 0 to 0.8/);
  });

  it("has the variance of the data plus h² μ₂, and the same in unit-variance scale", () => {
    const fit = kernelDensity(x, { bandwidth: 0.6, kernel: "triweight" });
    const centre = mean(x);
    const spread = mean(x.map((value) => (value - centre) ** 2));
    expect(area((t) => (t - centre) ** 2 * fit.pdf(t), -5, 5)).toBeCloseTo(spread + 0.04, 7);
    const scaled = kernelDensity(x, { bandwidth: 0.2, kernel: unitVarianceKernel("triweight") });
    expectClose(scaled.pdf(at), fit.pdf(at), 1e-14);
    expectClose(scaled.derivative(at), fit.derivative(at), 1e-13);
  });

  it("is the moving histogram, with an open window, under the uniform kernel", () => {
    const fit = kernelDensity([0, 1, 2, 2.5], { bandwidth: 1, kernel: "uniform" });
    expectClose(fit.pdf([1, 1.75, 3.5]), [1 / 8, 3 / 8, 0], 0);
    expect(() => fit.derivative(1)).toThrow(/order must be at most 0/);
  });

  const SHAPES = [
    { bounds: [0, Infinity] },
    { bounds: [-Infinity, 1], kernel: "extreme-value" },
    { bounds: [0, 1] },
    { bounds: [0, 1], bandwidth: 2.5, kernel: "triweight" },
    { transform: "log" },
    { transform: "log", bounds: [-1, 1] },
    { transform: "probit" },
    { transform: { power: 0.5 } },
    { transform: { power: -1 }, bounds: [-1, Infinity], bandwidth: 0.05 },
  ];
  it.each(SHAPES)(
    "keeps pdf, derivatives, cdf, quantiles and draws in step under %j",
    (options) => {
      const fit = kernelDensity(shares, { bandwidth: 0.2, ...options });
      const [low, high] = fit.quantile([0.001, 0.999]);
      expect(area(fit.pdf, low, high)).toBeCloseTo(0.998, 7);
      expect(low).toBeGreaterThan(fit.bounds[0]);
      expect(high).toBeLessThan(fit.bounds[1]);
      for (const order of [1, 2]) {
        const [before, after] = fit.derivative([0.3 - 1e-5, 0.3 + 1e-5], order - 1);
        expect(fit.derivative(0.3, order)).toBeCloseTo((after - before) / 2e-5, 4);
      }
      // The Kolmogorov distance, against its 0.1% point.
      const levels = fit.cdf(fit.sample(1000, { seed: 1 })).sort();
      expectClose(levels, linearSpace(0, 1, 1000), 1.95 / Math.sqrt(1000));
      expect(fit.density.every(Number.isFinite)).toBe(true);
    },
  );

  it("reflects by adding the mirror images", () => {
    const images = [...shares, ...shares.map((u) => -u), ...shares.map((u) => 2 - u)];
    const options = { bandwidth: 0.3, kernel: "epanechnikov" };
    const fit = kernelDensity(shares, { ...options, bounds: [0, 1] });
    const tripled = kernelDensity(images, options).pdf(fit.x);
    expectClose(
      fit.density,
      tripled.map((f) => 3 * f),
      1e-13,
    );
    expectClose(fit.pdf([-0.1, 1.1]), [0, 0], 0);
  });

  it.each([
    ["gaussian", 1e-5],
    ["logistic", 1e-5],
    ["biweight", 1e-5],
    ["epanechnikov", 1e-3],
    ["laplace", 1e-3],
  ])("bins a %s kernel within its stated error, even on a few tied values", (kernel, bound) => {
    const tied = [0.123, 0.123, 0.123, 7e5 + 0.377];
    const points = linearSpace(-0.5, 0.7, 201);
    const [exact, binned] = ["exact", "binned"].map((computation) =>
      kernelDensity(tied, { bandwidth: 0.251, kernel, computation }),
    );
    expect(binned.computation).toBe("binned");
    const height = smoothingKernel(kernel).pdf(0) / 0.251;
    expectClose(binned.pdf(points), exact.pdf(points), bound * height);
    expectClose(binned.cdf(points), exact.cdf(points), bound);
  });

  it("draws and bins heavy tails without losing the peak", () => {
    const wild = cauchySample(8000).with(0, 9.97e36);
    const fit = kernelDensity(wild);
    const exact = kernelDensity(wild, {
      bandwidth: fit.bandwidth,
      computation: "exact",
      gridSize: 2,
    });
    expect(fit.computation).toBe("binned");
    expectClose(fit.pdf(at), exact.pdf(at), 1e-7);
    expect(Math.max(...fit.density)).toBeCloseTo(1 / Math.PI, 1);
    expect(fit.cdf(fit.quantile(0.99))).toBeCloseTo(0.99, 10);
    expect(exact.warnings.join()).toMatch(/may miss peaks/);
  });

  it.each([
    [1e-200, 0],
    [1e200, 0],
    [1000, 1.7e12],
  ])("follows a scale of %d and an offset of %d", (scale, offset) => {
    const move = (value) => offset + scale * value;
    for (const computation of ["exact", "binned"]) {
      const fit = kernelDensity(x.map(move), { computation });
      const scaled = fit.pdf(at.map(move)).map((f) => f * scale);
      expectClose(scaled, kernelDensity(x).pdf(at), 1e-6);
    }
  });

  it("smooths one point if given a bandwidth, and refuses what it cannot do", () => {
    expect(kernelDensity([3], { bandwidth: 2 }).pdf(5)).toBeCloseTo(standard.pdf(1) / 2, 15);
    const needle = kernelDensity([0, 1e200], { bandwidth: 1e-200 }).pdf(1e200);
    expect(needle / 1e200).toBeCloseTo(standard.pdf(0) / 2, 15);
    expect(() => kernelDensity([-1e308, 1e308])).toThrow(/too wide/);
    expect(() => kernelDensity(x, { bandwidth: 1e-320 })).toThrow(/at least 1e-300/);
    expect(() => kernelDensity([3])).toThrow(/at least 2 observations/);
    expect(() => kernelDensity([3, 3, 3])).toThrow(/no spread/);
    expect(() => kernelDensity(x, { bounds: [0, 1] })).toThrow(/within the bounds/);
    expect(() => kernelDensity(x, { bounds: [1, 0] })).toThrow(/ascending/);
    expect(() => kernelDensity([0, 1], { transform: "log" })).toThrow(/0 to infinity/);
    expect(() => kernelDensity(x, { bandwith: 1 })).toThrow(/no option/);
    expect(() => kernelDensity(x).pdf(NaN)).toThrow(/at must be/);
    expect(() => kernelDensity(x, { kernel: "cauchy" })).toThrow(/finite second moment/);
    const chosen = densityBandwidth(x);
    expect(() => kernelDensity(x, { bandwidth: chosen, kernel: "biweight" })).toThrow(/was chosen/);
    expect(kernelDensity([1, null, 2], { missing: "drop" })).toMatchObject({ n: 2, missing: 1 });
  });

  it("gives the left end of a flat stretch as its quantile, and survives JSON", () => {
    const fit = kernelCdf([0, 10], { bandwidth: 1, kernel: "uniform" });
    expectClose(fit.quantile([0, 0.25, 0.5, 1]), [-1, 0, 1, 11], 1e-9);
    expect(parseResult(JSON.stringify(fit)).bounds).toEqual([-Infinity, Infinity]);
  });
});

describe("pointwise intervals", () => {
  const coverage = (draw, options, point, truth, method) => {
    const random = randomStream(4);
    const hits = Array.from({ length: 400 }, () => {
      const fit = kernelDensity(draw(random), { ...options, gridSize: 2 });
      const { lower, upper } = fit.intervals({ at: [point], method });
      return Number(lower[0] <= truth && truth <= upper[0]);
    });
    return mean(hits);
  };
  // Four binomial standard errors at 400 samples.
  const ERROR = 0.044;

  it("cover the smoothed density in a tail, where the normal interval fails", () => {
    const truth = normalMixtureErrors(standard).mean(3, 0.15);
    const draw = (seed) => standard.sample(200, { seed });
    expect(coverage(draw, { bandwidth: 0.15 }, 3, truth)).toBeGreaterThan(0.95 - ERROR);
    expect(coverage(draw, { bandwidth: 0.15 }, 3, truth, "normal")).toBeLessThan(0.7);
  });

  it("allow for the doubled variance at a bound, and for a transform", () => {
    const flat = (random) => new Float64Array(300).map(() => random.uniform());
    const reflected = coverage(flat, { bandwidth: 0.04, bounds: [0, 1] }, 0, 1);
    expect(Math.abs(reflected - 0.95)).toBeLessThan(ERROR);
    const skewed = (seed) => logNormal({ mu: 0, sigma: 1 }).sample(300, { seed });
    const truth = normalMixtureErrors(standard).mean(Math.log(0.25), 0.1) / 0.25;
    const logged = coverage(skewed, { bandwidth: 0.1, transform: "log" }, 0.25, truth);
    expect(Math.abs(logged - 0.95)).toBeLessThan(ERROR);
  });
});

describe("histogram", () => {
  it("puts values on a break in the class that is closed there, decimals included", () => {
    const data = [0.1, 0.3, 0.3, 0.35, 0.7];
    const left = histogram(data, { width: 0.1 });
    expect([...left.breaks]).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8]);
    expect([...left.counts]).toEqual([1, 0, 3, 0, 0, 0, 1]);
    const right = histogram(data, { width: 0.1, closed: "right" });
    expect([...right.counts]).toEqual([1, 0, 2, 1, 0, 0, 1]);
    expectClose(left.pdf([0, 0.3, 0.9]), [0, 6, 0], 1e-12);
  });

  it("takes uneven breaks and weights, and counts what is left out", () => {
    const result = histogram([0, 1, 4, 9], { breaks: [0, 1, 4], weights: [1, 2, 3, 4] });
    expectClose(result.density, [0.1, 0.5 / 3], 1e-15);
    expect(result.outside).toBe(4);
    expect(result.warnings.join()).toMatch(/leave out 4 of 10/);
  });

  it.each(["auto", "sturges", "scott", "freedman-diaconis", "plug-in"])(
    "loses no value under the %s rule",
    (width) => {
      const samples = [x, cauchySample(3000), x.map((t) => 1.7e12 + t), [5], [1, 1, 1, 1, 1, 2]];
      for (const data of samples) expect(sum(histogram(data, { width }).counts)).toBe(data.length);
    },
  );

  it("finds the width of least AMISE for a normal sample", () => {
    // 3.49 σ / ∛n is 0.5.
    const data = normal({ mu: 0, sigma: 2.865 }).sample(8000, { seed: 5 });
    for (const width of ["scott", "plug-in"]) {
      const { breaks } = histogram(data, { width });
      expect(breaks[1] - breaks[0]).toBe(0.5);
    }
  });

  it("refuses classes that make no sense", () => {
    expect(() => histogram(x, { width: 1, bins: 3 })).toThrow(/only one of/);
    expect(() => histogram(x, { breaks: [1, 1] })).toThrow(/ascending/);
    expect(() => histogram(x, { width: 1e-12 })).toThrow(/wide enough/);
    expect(() => histogram([2, 2], { bins: 3 })).toThrow(/spans only/);
  });
});
