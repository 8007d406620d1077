import { linearSpace, matrixRows, parseResult, randomStream, sum } from "@gyrestat/core";
import { describe, expect, it } from "vitest";
import { kernelRegression, loess, regressogram } from "../src/index.ts";
import { expectClose, mean, without } from "./helpers.ts";

const random = randomStream(11);
const draws = (n, draw) => Array.from({ length: n }, draw);
const x = draws(60, () => random.normal());
const z = draws(60, () => random.uniform());
const group = x.map((_, i) => ["a", "b", "c"][i % 3]);
const grade = x.map((_, i) => [1, 2, 4, 7][i % 4]);
const y = x.map((at, i) => Math.sin(2 * at) + z[i] ** 2 + (i % 3) + 0.3 * random.normal());
const AT = [-1.2, 0, 0.7];

const weightedMean = (weights) => sum(weights.map((w, i) => w * y[i])) / sum(weights);
const heldOutError = (predictWithout) =>
  mean(y.map((value, i) => (value - predictWithout(i)) ** 2));

describe("a local polynomial", () => {
  it.each([0, 1, 2, 3, 5])("of degree %i reproduces a polynomial and its derivatives", (degree) => {
    const power = (at) => (at + 3) ** degree;
    for (const kernel of ["gaussian", "epanechnikov", "laplace"]) {
      const fit = kernelRegression(x, x.map(power), { degree, kernel, bandwidth: 1.5 });
      expectClose(fit.predict(AT), AT.map(power), 1e-9);
      if (degree < 2) continue;
      const second = AT.map((at) => degree * (degree - 1) * (at + 3) ** (degree - 2));
      expectClose(fit.derivative(AT, 2), second, 1e-8);
    }
  });

  it("gives gradients and mixed derivatives in two dimensions", () => {
    const surface = x.map((a, i) => 1 + 2 * a - z[i] + 3 * a * z[i] + z[i] ** 2);
    const fit = kernelRegression({ x, z }, surface, { degree: 2, bandwidth: { z: 0.3, x: 0.8 } });
    expectClose(fit.gradient([0.5, 0.25]).values, [2.75, 1], 1e-10);
    expectClose(fit.derivative({ x: AT, z: 0.5 }, { x: 1, z: 1 }), [3, 3, 3], 1e-9);
    expect(() => fit.derivative([0, 0])).toThrow(/any of \{ x, z \}/);
    expect(() => fit.derivative([0, 0], { x: 3 })).toThrow(/has degree 2/);
  });

  it("has weights that sum to 1, give the fit and hold the leverages", () => {
    const fit = kernelRegression(x, y, { degree: 2, bandwidth: 0.5 });
    const rows = matrixRows(fit.smootherWeights(x));
    expectClose(
      rows.map(sum),
      x.map(() => 1),
      1e-10,
    );
    expectClose(rows.map(weightedMean), fit.rows.fitted, 1e-9);
    expectClose(
      rows.map((row, i) => row[i]),
      fit.rows.leverage,
      1e-9,
    );
  });

  it("is least squares at an infinite bandwidth", () => {
    const centred = x.map((at) => at - mean(x));
    const slope = sum(centred.map((d, i) => d * y[i])) / sum(centred.map((d) => d * d));
    const fit = kernelRegression(x, y, { bandwidth: Infinity });
    expectClose(
      fit.rows.fitted,
      centred.map((d) => mean(y) + slope * d),
      1e-12,
    );
    expect(fit.degreesOfFreedom).toBeCloseTo(2, 10);
  });

  it.each([
    { degree: 0, bandwidth: 0.01 },
    { degree: 1, bandwidth: 0.3 },
    { degree: 1, bandwidth: 0.05 },
    { degree: 2, bandwidth: 2.5, kernel: "biweight" },
  ])("cross-validates as refitting does, with %o", (options) => {
    const quick = { ...options, gridSize: 2 };
    const refit = (i) => kernelRegression(without(x, i), without(y, i), quick).predict(x[i])[0];
    expect(kernelRegression(x, y, quick).crossValidation / heldOutError(refit)).toBeCloseTo(1, 6);
  });

  it("takes a weight as so many tied rows", () => {
    const weights = x.map((_, i) => i % 3);
    const repeat = (values) => values.flatMap((value, i) => new Array(weights[i]).fill(value));
    const tied = kernelRegression(repeat(x), repeat(y), { bandwidth: 0.4 });
    const weighted = kernelRegression(x, y, { bandwidth: 0.4, weights });
    expectClose(weighted.predict(AT), tied.predict(AT), 1e-12);
    expect(weighted.rootMeanSquaredError).toBeCloseTo(tied.rootMeanSquaredError, 10);
    expect(weighted.n).toBe(40);
  });

  it("loses nothing to a huge offset or a tiny scale", () => {
    const ticks = x.map((at) => Math.round(1000 * at));
    const plain = kernelRegression(ticks, y);
    const stamped = kernelRegression(
      ticks.map((t) => 1.7e12 + t),
      y.map((value) => value + 1e6),
    );
    const tiny = kernelRegression(
      ticks.map((t) => 1e-120 * t),
      y.map((value) => 1e-100 * value),
    );
    expect(stamped.bandwidth.value / plain.bandwidth.value).toBeCloseTo(1, 3);
    expect((1e120 * tiny.bandwidth.value) / plain.bandwidth.value).toBeCloseTo(1, 4);
    expect(tiny.rSquared).toBeCloseTo(plain.rSquared, 5);
  });

  it("reports empty, singular and sparse windows point by point", () => {
    const fit = kernelRegression([0, 0.1, 0.2, 5, 5], [1, 2, 3, 7, 9], {
      kernel: "uniform",
      bandwidth: 1,
    });
    const { estimate, status, warnings } = fit.evaluate([0.1, 0.9, 2.5, 5.2]);
    expect(status).toEqual(["regular", "sparse", "empty", "singular"]);
    expect([...estimate]).toEqual([expect.closeTo(2), expect.closeTo(10), NaN, 8]);
    expect(warnings).toHaveLength(3);
    expect(() => fit.predict(2.5)).toThrow(/too few rows/);
    expect(() => fit.derivative(5.2)).toThrow(/too few rows/);
  });

  it("follows the nearest row where every Gaussian weight underflows", () => {
    const fit = kernelRegression([0, 1, 2], [5, 6, 9], { degree: 0, bandwidth: 0.001 });
    expect([...fit.predict([-50, 1.4, 1.5, 1e4])]).toEqual([5, 6, 7.5, 9]);
  });

  it("keeps a neighbour bandwidth positive under ties", () => {
    for (const neighbors of ["generalized", "adaptive"]) {
      const fit = kernelRegression(grade, y, { neighbors, bandwidth: 3, degree: 0 });
      expect(fit.rows.fitted.every(Number.isFinite)).toBe(true);
    }
  });
});

describe("mixed predictors", () => {
  const types = { grade: "ordered" };

  it("weigh rows by the product kernel", () => {
    const fit = kernelRegression({ x, group, grade }, y, {
      degree: 0,
      types,
      bandwidth: [0.5, 0.2, 0.6],
    });
    const expected = weightedMean(
      x.map(
        (at, i) =>
          Math.exp(-2 * (at - x[4]) ** 2) *
          (group[i] === group[4] ? 0.8 : 0.1) *
          0.6 ** Math.abs(grade[i] - grade[4]),
      ),
    );
    expect(fit.predict([x[4], group[4], grade[4]])[0]).toBeCloseTo(expected, 12);
    expect(fit.rows.fitted[4]).toBeCloseTo(expected, 12);
  });

  it("fit each level apart at λ = 0, and ignore them at the other end", () => {
    const only = (values) => values.filter((_, i) => group[i] === "b");
    const at = (lambda) =>
      kernelRegression({ x, group }, y, { bandwidth: [0.6, lambda] }).predict({
        x: AT,
        group: "b",
      });
    expectClose(at(0), kernelRegression(only(x), only(y), { bandwidth: 0.6 }).predict(AT), 1e-12);
    expectClose(at(2 / 3), kernelRegression(x, y, { bandwidth: 0.6 }).predict(AT), 1e-12);
  });

  it("take ordered text from a list of levels", () => {
    const listed = kernelRegression({ group }, y, {
      types: { group: ["c", "a", "b"] },
      bandwidth: 0.3,
    });
    const places = group.map((level) => "cab".indexOf(level));
    const numbered = kernelRegression(places, y, { types: { x: "ordered" }, bandwidth: 0.3 });
    expectClose(listed.rows.fitted, numbered.rows.fitted, 1e-14);
  });

  it("have profiles at the chosen quantiles", () => {
    const fit = kernelRegression({ z, group, grade }, y, { types, bandwidth: [0.3, 0.1, 0.5] });
    const { held, profiles } = fit.marginalEffects({
      quantile: 1,
      hold: { group: "c" },
      gridSize: 5,
    });
    expect(held).toEqual({ z: Math.max(...z), group: "c", grade: 7 });
    expect([...profiles[2].x]).toEqual([1, 2, 4, 7]);
    expectClose(profiles[0].estimate, fit.predict({ ...held, z: profiles[0].x }), 1e-14);
    expectClose(profiles[1].estimate, fit.predict({ ...held, group: ["a", "b", "c"] }), 1e-14);
  });

  it("drop incomplete rows, and the levels that go with them", () => {
    const data = [{ x: [...x, NaN, 0], group: [...group, "d", null] }, [...y, 1, 1]];
    const fit = kernelRegression(...data, { missing: "drop", bandwidth: [1, 0.1] });
    expect(fit).toMatchObject({ n: 60, missing: 2 });
    expect(fit.predictors[1].levels).toEqual(["a", "b", "c"]);
    expect(() => kernelRegression(...data)).toThrow("x[60] is missing");
    expect(() => fit.predict({ x: 0, group: "d" })).toThrow(/not one of its levels/);
    expect(() => fit.predict({ x: 0, grp: "a" })).toThrow(/no column "group"/);
    expect(parseResult(JSON.stringify(fit)).effects.profiles[1].levels).toHaveLength(3);
  });
});

it.each([
  [
    [
      [1, 2],
      [1, 2],
    ],
    /at least 3/,
  ],
  [
    [
      [1, 1, 1],
      [1, 2, 3],
    ],
    /All values of x are equal/,
  ],
  [[x, y.slice(1)], /60 rows but y has 59/],
  [
    [
      [1, 2, "x"],
      [1, 2, 3],
    ],
    /not a finite number/,
  ],
  [[x.map(String), y], /numbers as text/],
  [[{ group }, y, { types: { group: "ordered" } }], /list of its levels/],
  [[{ group }, y, { types: { grp: "ordered" } }], /name under types/],
  [[{ x, group }, y, { bandwidth: 1 }], /each of x, group/],
  [[{ x, group }, y, { bandwidth: [1, 0.7] }], /lambda of group/],
  [[{ x, z }, y, { computation: "binned" }], /single continuous/],
  [[{ x, z }, y, { bandwidth: "plug-in" }], /cross-validation/],
  [[x, y, { bandwidth: 0 }], /above 0/],
  [[x, y, { bandwidth: 2.5, neighbors: "adaptive" }], /whole number/],
  [[x, y, { kernel: "gamma" }], /symmetric/],
  [[x, y, { bw: 1 }], /no option "bw"/],
])("refuses bad input %#", (input, message) => {
  expect(() => kernelRegression(...input)).toThrow(message);
});

describe("binning", () => {
  const many = draws(1500, () => random.normal()).with(0, 1e7);
  const noisy = many.map((at) => Math.sin(3 * at) + 0.5 * random.normal());
  const points = linearSpace(-3, 3, 41);

  it.each([
    (computation) => kernelRegression(many, noisy, { bandwidth: 0.15, computation }),
    (computation) => loess(many, noisy, { span: 0.15, computation }),
  ])("stays within a twentieth of a standard error, despite an outlier %#", (fit) => {
    const [exact, binned] = [fit("exact"), fit("auto")];
    expect(binned.computation).toBe("binned");
    const [a, b] = [exact.intervals(points), binned.intervals(points)];
    const ones = points.map(() => 1);
    expectClose(
      a.estimate.map((value, i) => 1 + (value - b.estimate[i]) / a.standardError[i]),
      ones,
      0.05,
    );
    expectClose(
      a.standardError.map((error, i) => error / b.standardError[i]),
      ones,
      0.02,
    );
    expect(binned.crossValidation / exact.crossValidation).toBeCloseTo(1, 2);
    expect(binned.degreesOfFreedom / exact.degreesOfFreedom).toBeCloseTo(1, 2);
  });

  it("keeps a straight line exact", () => {
    const bulk = many.slice(1);
    const line = bulk.map((at) => 3 - 2 * at);
    expectClose(kernelRegression(bulk, line, { bandwidth: 0.3 }).rows.fitted, line, 1e-10);
  });
});

describe("loess", () => {
  it("weighs the nearest rows in the plane by the tricube", () => {
    const distances = x.map((at, i) => Math.hypot(at - 0.2, z[i] - 0.5));
    const radius = distances.toSorted((a, b) => a - b)[29];
    const expected = weightedMean(distances.map((d) => Math.max(0, 1 - (d / radius) ** 3) ** 3));
    const fit = loess({ x, z }, y, { span: 0.5, degree: 0, normalize: false });
    expect(fit.predict([0.2, 0.5])[0]).toBeCloseTo(expected, 12);
  });

  it("does not depend on the units of a predictor", () => {
    const stretched = loess({ x, z: z.map((at) => 1000 * at) }, y);
    expectClose(stretched.rows.fitted, loess({ x, z }, y).rows.fitted, 1e-9);
  });

  it("ignores a wild response when it is robust", () => {
    const spoilt = z.map((at) => 2 * at + 0.01 * random.normal()).with(5, 50);
    const fit = loess(z, spoilt, { robust: true });
    expect(fit.robustWeights[5]).toBe(0);
    expect(Math.abs(fit.predict(z[5])[0] - 2 * z[5])).toBeLessThan(0.03);
  });
});

describe("a regressogram", () => {
  it("averages bins that are closed on the left", () => {
    const fit = regressogram([0.3, 0.35, 0.1, 0.62], [1, 2, 5, 7], { width: 0.1, origin: 0 });
    expect([...fit.rows.fitted]).toEqual([1.5, 1.5, 5, 7]);
    expect(fit.warnings).toEqual(["3 of 6 bins are empty, and have no estimate."]);
    expect(() => fit.predict(0.45)).toThrow(/empty/);
  });

  it("cross-validates as refitting does, and finds the width of a staircase", () => {
    const options = { width: 0.25, origin: 0 };
    const refit = (i) => regressogram(without(z, i), without(y, i), options).predict(z[i])[0];
    expect(regressogram(z, y, options).crossValidation).toBeCloseTo(heldOutError(refit), 12);
    const even = linearSpace(0, 0.999, 300);
    const stairs = even.map((at) => (Math.floor(3 * at) % 2) + 0.3 * random.normal());
    expect(regressogram(even, stairs).crossValidation).toBeLessThan(0.12);
  });
});
