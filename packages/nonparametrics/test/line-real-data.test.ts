import { randomStream } from "@gyrestat/core";
import { describe, expect, it } from "vitest";
import {
  cdfBandwidth,
  densityBandwidth,
  densityFunctional,
  histogram,
  kernelCdf,
  kernelDensity,
} from "../src/index.ts";

const random = randomStream(1);
const flat = Array.from({ length: 200 }, () => random.uniform());
const waits = flat.map((u) => -Math.log(u));
const gauss = (u) => Math.exp(-(u * u) / 2) / Math.sqrt(2 * Math.PI);

describe("the plug-in within bounds", () => {
  /** ψ̂ᵣ by its definition, over the images in [0, upper]. */
  function functional(data, upper, hermite, order, g) {
    const shifts = upper === Infinity ? [0] : [-6, -4, -2, 0, 2, 4, 6].map((k) => k * upper);
    const images = shifts.flatMap((shift) => data.flatMap((x) => [shift + x, shift - x]));
    let total = 0;
    for (const x of data)
      for (const y of images) total += hermite((x - y) / g) * gauss((x - y) / g);
    return total / (data.length ** 2 * g ** (order + 1));
  }

  it.each([
    [waits, Infinity],
    [flat, 1],
  ])("reflects its pilots", (data, upper) => {
    const bounds = [0, upper];
    const { value, pilots } = kernelDensity(data, { bounds }).bandwidth;
    const curvature = functional(data, upper, (u) => u ** 4 - 6 * u * u + 3, 4, pilots[1]);
    expect(value).toBeCloseTo((2 * Math.sqrt(Math.PI) * curvature * data.length) ** -0.2, 9);
    expect(value).toBeGreaterThan(densityBandwidth(data).value);
    expect(densityBandwidth(data, { bounds, computation: "binned" }).value).toBeCloseTo(value, 5);
    expect(kernelCdf(data, { bounds }).bandwidth.value).toBe(cdfBandwidth(data, { bounds }).value);
  });

  it("is finite where the sample is perfectly even", () => {
    const even = flat.map((_, i) => (i + 0.5) / flat.length);
    for (const select of [densityBandwidth, cdfBandwidth]) {
      expect(select(even, { bounds: [0, 1] }).value).toBe(0.5);
    }
  });

  it("loses no digits to a bound that is far away", () => {
    const at = (upper) => densityFunctional(waits, { order: 4, bounds: [0, upper] }).value;
    expect(at(1e18)).toBe(at(Infinity));
    expect(densityBandwidth(waits, { bounds: [-1e18, 1e18] }).value).toBe(
      densityBandwidth(waits).value,
    );
  });

  it("is the only selector to take them", () => {
    expect(() => densityBandwidth(flat, { method: "scott", bounds: [0, 1] })).toThrow(/plug-in/);
  });
});

describe("a bandwidth", () => {
  it("warns of a point mass, but not of rounding that it smooths over", () => {
    expect(kernelDensity(waits.map((x, i) => (i % 3 ? x : 0))).warnings[0]).toMatch(/tied at 0/);
    expect(kernelDensity(flat.map((u) => Math.floor(8 * u))).warnings).toEqual([]);
  });

  it("warns when an outlier inflates likelihood cross-validation", () => {
    const warnings = (data) => densityBandwidth(data, { method: "likelihood-cv" }).warnings;
    expect(warnings([...flat, 1000])[0]).toMatch(/Outliers/);
    expect(warnings(flat)).toEqual([]);
  });

  it("warns when it was chosen on the wrong side of a transform", () => {
    const incomes = waits.map((x) => 1000 * x);
    const fit = kernelDensity(incomes, { transform: "log", bandwidth: densityBandwidth(incomes) });
    expect(fit.warnings[0]).toMatch(/log scale/);
  });

  it("is found by Brent's method in tiny units", () => {
    const found = (data) => densityBandwidth(data, { method: "bootstrap", search: "brent" }).value;
    expect(1e7 * found(waits.map((x) => x / 1e7))).toBeCloseTo(found(waits), 4);
  });
});

describe("a histogram", () => {
  it.each([1, 0.25])("of data rounded to %s has no comb of empty classes", (step) => {
    const scores = Array.from({ length: 5000 }, (_, i) => step * (i % 5));
    expect([...histogram(scores).counts]).toEqual([1000, 1000, 1000, 1000, 1000]);
  });

  it.each(["left", "right"])(
    "closed on the %s keeps decimals on their breaks far from 0",
    (closed) => {
      const seconds = Array.from({ length: 40 }, (_, i) => 1e9 + i / 10);
      expect([...histogram(seconds, { width: 0.1, closed }).counts]).toEqual(seconds.map(() => 1));
    },
  );
});
