import { angles, arcDistance, circleGrid, parseResult, randomStream, sum } from "@gyrestat/core";
import { vonMises, wrappedSkewNormal } from "@gyrestat/distributions";
import { expect, it } from "vitest";
import {
  ajneTest,
  changePointTest,
  chiSquareTest,
  edfStatistics,
  groupedEdfStatistics,
  hermansRassonTest,
  hodgesAjneTest,
  kuiperTest,
  medianDirectionTest,
  rangeTest,
  raoSpacingTest,
  rayleighTest,
  secondSineMomentLaw,
  symmetryTest,
  trigonometricMoment,
  vonMisesFitTest,
  vTest,
  watsonTest,
} from "../src/index.ts";
import { degrees, draw, expectClose, repeat, rounded } from "./helpers.ts";

const THIRTEEN = [0.21, 6.05, 0.77, 1.32, 5.71, 0.48, 2.9, 0.05, 0.93, 5.97, 1.71, 0.62, 4.4];

it("EDF statistics follow their textbook formulas, with weights as ties", () => {
  const u = repeat([0.1, 0.15, 0.6, 0.9], [1, 3, 2, 1]);
  const n = u.length;
  const dPlus = Math.max(...u.map((v, i) => (i + 1) / n - v));
  const dMinus = Math.max(...u.map((v, i) => v - i / n));
  const squares = sum(u.map((v, i) => (v - (i + 0.5) / n) ** 2));
  const watson = squares - n * (sum(u) / n - 0.5) ** 2 + 1 / (12 * n);
  const expected = [dPlus, dMinus, dPlus + dMinus, Math.max(dPlus, dMinus), watson];
  expectClose(Object.values(edfStatistics(u)), expected);
  expectClose(Object.values(edfStatistics([0.1, 0.15, 0.6, 0.9], [1, 3, 2, 1])), expected);
});

it("grouped statistics do not depend on the sense of rotation", () => {
  const forward = groupedEdfStatistics([5, 1, 9, 5], [0.1, 0.2, 0.3, 0.4]);
  const backward = groupedEdfStatistics([5, 9, 1, 5], [0.4, 0.3, 0.2, 0.1]);
  expectClose(forward.kuiper, 0.15);
  expectClose(Object.values(backward), Object.values(forward));
});

it("Hermans-Rasson's sweep equals the sum over pairs, with opposed and tied angles", () => {
  for (const x of [draw(1, 40, 1), rounded(draw(2, 60, 0.5), 12), circleGrid(8)]) {
    const kernel = (d) => Math.PI / 2 - d - 2.895 * (Math.sin(d) - 2 / Math.PI);
    const total = sum(x.map((a) => sum(x.map((b) => kernel(arcDistance(a, b))))));
    expectClose(hermansRassonTest(x, { replicates: 1 }).statistic, total / x.length);
  }
});

it("gives the statistics of small samples worked on paper", () => {
  expectClose(raoSpacingTest(degrees([20, 135, 145, 165, 170, 200])).statistic, 175);
  expectClose(rangeTest(degrees([350, 5, 20, 40])).pValue, 4 * (50 / 360) ** 3);
  expect(hodgesAjneTest(degrees([0, 10, 20, 30, 100, 185, 285])).statistic).toBe(1);
  const pearson = chiSquareTest(degrees([0, 90, 270]), { weights: [20, 10, 10] });
  expectClose([pearson.statistic, pearson.degreesOfFreedom], [20, 3]);
  const counted = medianDirectionTest(degrees([0, 180, 10, 20, 30, 40, 350]), { median: 0 });
  expectClose([counted.statistic, counted.pValue], [4, 12 / 32]);
  const ranked = symmetryTest(degrees([10, 20, 30, 355]), { method: "wilcoxon", median: 0 });
  expectClose(ranked.pValue, 4 / 16);
});

it("Pewsey's z is b̄₂ over the printed variance, and Batschelet's matches an independent program", () => {
  const [r, a2, a3, a4] = [1, 2, 3, 4].map(
    (order) => trigonometricMoment(THIRTEEN, { order, central: true }).cos,
  );
  const variance = (1 - a4) / 2 - 2 * a2 + ((2 * a2) / r) * (a3 + (a2 * (1 - a2)) / r);
  const b2 = trigonometricMoment(THIRTEEN, { order: 2, central: true }).sin;
  const z = (x, method) => symmetryTest(x, { method, pValueMethod: "asymptotic" }).statistic;
  expectClose(z(THIRTEEN, "pewsey"), b2 / Math.sqrt(variance / 13));
  expectClose(z(THIRTEEN, "batschelet"), -0.211681877, 1e-8);
  for (const method of ["pewsey", "batschelet"]) {
    const scaled = (by) =>
      z(
        [0, 1, 2, 3, 5, 9, 20].map((v) => 1 + by * v),
        method,
      );
    expectClose([scaled(1e-7), -scaled(-1e-7)], [scaled(1e-3), scaled(1e-3)], 1e-3);
  }
});

it("the mean and variance of b̄₂ are those of simulated skewed samples", () => {
  const law = wrappedSkewNormal({ xi: 1, eta: 1.8, lambda: 8 });
  const seed = randomStream(1);
  const [n, runs] = [60, 20_000];
  const draws = Array.from(
    { length: runs },
    () => trigonometricMoment(law.sample(n, { seed }), { order: 2, central: true }).sin,
  );
  const { mean, variance } = secondSineMomentLaw(law, { n });
  expect(Math.abs(sum(draws) / runs - mean)).toBeLessThan(4 * Math.sqrt(variance / runs));
  // Four standard errors, and as much again for the terms of order 1/n² that are left out.
  expectClose(sum(draws.map((b) => (b - mean) ** 2)) / runs, variance, 8 * Math.sqrt(2 / runs));
});

it("finds the classes of rounded angles, however they were written down", () => {
  const x = draw(1, 400, 0.2);
  const widthOf = (data) => watsonTest(data, { replicates: 1 }).classWidth;
  const inDegrees = (classes) => rounded(x, classes).map((theta) => (theta * 180) / Math.PI);
  expect(widthOf(x)).toBeUndefined();
  expect(widthOf(degrees(inDegrees(36).map((d) => d + 5)))).toBe(10);
  expect(widthOf(degrees(inDegrees(16).map(Math.round)))).toBe(22.5);
  expect(widthOf(degrees(inDegrees(36), { axial: true }))).toBe(10);
  expectClose(widthOf(rounded(x, 36).map((theta) => Number(theta.toFixed(3)))), Math.PI / 18);
  expect(raoSpacingTest(degrees([20, 135, 145, 165, 350, 350])).classWidth).toBe(5);
  expect(raoSpacingTest(degrees(inDegrees(36)), { classWidth: 0 }).pValue).toBeLessThan(1e-100);
  expect(() => kuiperTest(degrees([0, 10, 25]), { classWidth: 10 })).toThrow(/whole widths apart/);
});

it("warns of ties that it cannot allow for", () => {
  const x = draw(1, 400, 0);
  const heaped = x.map((theta, i) => rounded([theta], i % 10 ? 36 : 360)[0]);
  const twoDecimals = x.map((theta) => Number(theta.toFixed(2)));
  for (const data of [heaped, twoDecimals, [1, 1, 1, 1], [...x, x[0]]]) {
    expect(raoSpacingTest(data).warnings[0]).toMatch(/equal classes do not explain/);
  }
  const forced = kuiperTest(rounded(x, 8), { pValueMethod: "asymptotic" });
  expect(forced.warnings[0]).toMatch(/8 classes/);
});

it("copes with a billion observations in classes", () => {
  const weights = [1e9, 1e9, 1e9, 1e9 + 1e6].map((count) => count / 4);
  expect(watsonTest(circleGrid(4), { weights }).pValue).toBe(1 / 10_000);
  expect(() => rangeTest(circleGrid(4), { weights })).toThrow(/total weight must be at most/);
});

it("locates a change, and reports the mean on each side in the frame", () => {
  const series = degrees([355, 5, null, 0, 10, 350, 85, 95, 90, 90], { missing: "drop" });
  const found = changePointTest(series);
  expect(found).toMatchObject({ before: 5, n: 9, missing: 1, method: "permutation" });
  expectClose([found.meanBefore, found.meanAfter], [0, 90]);
  expect(changePointTest(draw(1, 3000, 1)).method).toBe("asymptotic");
});

it("resampling is seeded, reports progress, stops on a signal, and can be saved", () => {
  const steps = [];
  const result = hermansRassonTest(THIRTEEN, { onProgress: (step) => steps.push(step) });
  expect(steps.at(-1)).toEqual({ done: 9999, total: 9999 });
  expect(parseResult(JSON.stringify(hermansRassonTest(THIRTEEN, { seed: 1 })))).toEqual(result);
  expect(hermansRassonTest(THIRTEEN, { seed: 2 }).pValue).not.toBe(result.pValue);
  expect(() => hermansRassonTest(THIRTEEN, { signal: { aborted: true } })).toThrow(/Aborted/);
});

it("refuses what it cannot test, and says why", () => {
  expect(() => rayleighTest([1, 2])).toThrow(/at least 3/);
  expect(() => chiSquareTest(THIRTEEN)).toThrow(/midpoints/);
  expect(() => vTest(THIRTEEN, {})).toThrow(/direction must be/);
  expect(() => kuiperTest(THIRTEEN, { distribution: "normal" })).toThrow(/circular distribution/);
  expect(() => kuiperTest(THIRTEEN, { pValueMethod: "exact" })).toThrow(/"simulation"/);
  expect(() => rangeTest([1, 2], { weights: [1.5, 1] })).toThrow(/whole number/);
  expect(() => vonMisesFitTest([1, 1, 1, 1])).toThrow(/all equal/);
  expect(() => symmetryTest(circleGrid(6))).toThrow(/cancel out/);
  expect(() => symmetryTest(THIRTEEN, { median: 0 })).toThrow(/"wilcoxon"/);
  expect(() => secondSineMomentLaw(vonMises({ mu: 0, kappa: 0 }), { n: 9 })).toThrow(
    /mean direction/,
  );
  expect(medianDirectionTest(angles([3, 3.1, 3.2, 3.3]), { median: 0 }).warnings[0]).toMatch(
    /opposite/,
  );
});

it("Ajne's A and its limit law are those of the definition", () => {
  const x = Array.from(draw(1, 60, 0.4));
  const arcs = sum(x.flatMap((a, i) => x.slice(0, i).map((b) => arcDistance(a, b))));
  const a = 60 / 4 - arcs / (60 * Math.PI);
  const terms = [1, 3, 5, 7, 9].map(
    (k, j) => ((-1) ** j / k) * Math.exp((-a * (k * Math.PI) ** 2) / 2),
  );
  const { statistic, pValue } = ajneTest(x);
  expectClose([statistic, pValue], [a, (4 / Math.PI) * sum(terms)], 1e-6);
});
