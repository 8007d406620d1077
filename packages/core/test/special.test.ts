import { expect, it } from "vitest";
import {
  besselJ,
  besselRatio,
  circleGrid,
  besselRatioComplement,
  besselRatioCutoff,
  besselRatioDerivative,
  besselRatios,
  dawson,
  integrate,
  inverseBesselRatio,
  logBesselI,
  logSpace,
  logSumExp,
  normalCdf,
  normalLogCdf,
  normalQuantile,
  owensT,
  scaledBesselI,
} from "../src/index.ts";
import {
  betaCdf,
  betaQuantile,
  chiSquareQuantile,
  chiSquareTail,
  fTail,
  gammaCdf,
} from "../src/internal.ts";

const relativeError = (actual, expected) => Math.abs(actual / expected - 1);

it("Bessel I agrees with its integral on both sides of the change of method", () => {
  for (const order of [0, 1, 4]) {
    for (const x of [3, 21.9, 22.1, 29.5, 30.1, 200]) {
      const f = (t) => (Math.exp(x * (Math.cos(t) - 1)) * Math.cos(order * t)) / Math.PI;
      const exact = integrate(f, { lower: 0, upper: Math.PI }).value;
      expect(relativeError(scaledBesselI(order, x), exact)).toBeLessThan(1e-12);
    }
  }
  expect([scaledBesselI(0, 0), scaledBesselI(2, 0), logBesselI(50, 0)]).toEqual([1, 0, -Infinity]);
  expect(() => logBesselI(0, -1)).toThrow(/x must be/);
});

it("the ratio, its complement, its derivative and its inverse agree from 1e-10 to 1e30", () => {
  for (const kappa of [...logSpace(1e-10, 1e30, 161), 21.99, 22.01]) {
    const [ratio, complement] = [besselRatio(kappa), besselRatioComplement(kappa)];
    expect(relativeError(ratio, besselRatios(kappa, 1)[1])).toBeLessThan(1e-13);
    expect(relativeError(inverseBesselRatio(ratio, complement), kappa)).toBeLessThan(1e-12);
    const f = kappa < 1 ? besselRatio : (k) => -besselRatioComplement(k);
    const slope = (f(kappa * 1.0001) - f(kappa * 0.9999)) / (0.0002 * kappa);
    expect(relativeError(besselRatioDerivative(kappa), slope)).toBeLessThan(1e-6);
  }
  expect([inverseBesselRatio(0), inverseBesselRatio(1)]).toEqual([0, Infinity]);
});

it("the ratios are negligible past the cutoff", () => {
  for (const kappa of logSpace(1e-3, 1e6, 40)) {
    expect(besselRatios(kappa, besselRatioCutoff(kappa) + 1).at(-1)).toBeLessThan(1e-16);
  }
});

it("Dawson's and Owen's functions match their definitions", () => {
  for (const x of [0.1, 1, 6.4, 6.6, 20]) {
    const exact = integrate((t) => Math.exp(t * t - x * x), { lower: 0, upper: x }).value;
    expect(relativeError(dawson(-x), -exact)).toBeLessThan(1e-12);
  }
  for (const [h, a] of [
    [0, 5],
    [0.3, 0.5],
    [-1, 20],
    [2, 1],
  ]) {
    const f = (x) => Math.exp((-h * h * (1 + x * x)) / 2) / (1 + x * x) / (2 * Math.PI);
    expect(owensT(h, -a)).toBeCloseTo(-integrate(f, { lower: 0, upper: a }).value, 13);
  }
});

it("the normal tails and log-sum-exp survive underflow", () => {
  expect(relativeError(normalCdf(normalQuantile(1e-200)), 1e-200)).toBeLessThan(1e-12);
  expect(normalLogCdf(-100)).toBeCloseTo(-5000 - Math.log(100 * Math.sqrt(2 * Math.PI)) - 1e-4, 6);
  expect(logSumExp([-1000, -1000])).toBeCloseTo(Math.LN2 - 1000, 12);
  expect(logSumExp([-Infinity, -Infinity])).toBe(-Infinity);
});

it.each([1e-10, 0.3, -7, 250])("Bessel J at %d equals its integral", (x) => {
  for (const order of [0, 1, -3, 40, 300]) {
    const integral = circleGrid(2048).reduce(
      (total, t) => total + Math.cos(order * t - x * Math.sin(t)),
      0,
    );
    expect(besselJ(order, x)).toBeCloseTo(integral / 2048, 13);
  }
});

it.each([0.2, 1, 7, 2e6])("the χ² quantile on %d degrees of freedom inverts both tails", (df) => {
  for (const p of [1e-15, 0.3]) {
    expect(gammaCdf(chiSquareQuantile(p, df) / 2, df / 2) / p).toBeCloseTo(1, 8);
    expect(chiSquareTail(chiSquareQuantile(1 - p, df), df) / (1 - (1 - p))).toBeCloseTo(1, 8);
  }
});

// From R 4.2.2's pgamma, pbeta, pf and qbeta.
it.each([
  [gammaCdf, [1962, 2000], 0.198307484065861],
  [gammaCdf, [1e16 + 2e8, 1e16], 0.977249866972001],
  [gammaCdf, [1e18, 1e18], 0.499999999734038],
  [betaCdf, [0.5, 1e9, 1e9], 0.5],
  [betaCdf, [0.49999, 1e9, 1e9], 0.185546684767329],
  [betaCdf, [1e-10, 100, 1e12], 0.513298798675766],
  [betaCdf, [3e-9, 2, 1e9], 0.800851727424712],
  [fTail, [1e-10, 1, 1e8], 0.999992021154412],
  [fTail, [3, 200, 1e12], 1.4110215673555e-41],
  [betaQuantile, [0.3, 1e9, 1e9], 0.49999413702403],
  [betaQuantile, [1e-150, 1, 2], 5e-151],
])("%o at %j agrees with R at extreme shapes and tails", (f, at, expected) => {
  expect(relativeError(f(...at), expected)).toBeLessThan(2e-9);
});

it("the beta quantile reaches its ends, and an F tail passes NaN on", () => {
  expect([betaQuantile(0, 2, 3), betaQuantile(1, 2, 3), fTail(Infinity, 2, 3)]).toEqual([0, 1, 0]);
  expect(fTail(NaN, 2, 3)).toBeNaN();
});
