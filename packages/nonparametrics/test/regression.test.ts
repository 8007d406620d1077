import { angles, circleGrid, integrate, randomStream, TWO_PI } from "@gyrestat/core";
import { circularUniform, vonMises } from "@gyrestat/distributions";
import { describe, expect, it } from "vitest";
import { binAngles, circularRegression } from "../src/index.ts";
import { expectClose, mean, without } from "./helpers.ts";

const random = randomStream(7);
const noisy = (angles) => angles.map((theta) => 100 + Math.sin(2 * theta) + 0.4 * random.normal());
const x = [...vonMises({ mu: 3, kappa: 1 }).sample(60, { seed: 1 }), 2, 2, 2, 0, TWO_PI];
const y = noisy(x);
const METHODS = [
  ["nadaraya-watson", 15],
  ["local-linear", 15],
  ["spline", 0.05],
];

function plainFit(theta, nu) {
  const sumOf = (f) =>
    mean(
      x.map(
        (angle, i) =>
          Math.exp(nu * (Math.cos(angle - theta) - 1)) * f(Math.sin(angle - theta), y[i]),
      ),
    );
  const [s0, s1, s2] = [0, 1, 2].map((p) => sumOf((s) => s ** p));
  const [t0, t1] = [0, 1].map((p) => sumOf((s, value) => s ** p * value));
  const determinant = s0 * s2 - s1 * s1;
  return {
    constant: t0 / s0,
    line: (s2 * t0 - s1 * t1) / determinant,
    slope: (s0 * t1 - s1 * t0) / determinant,
  };
}

describe.each(METHODS)("%s", (method, bandwidth) => {
  const options = { method, bandwidth };
  const fit = circularRegression(x, y, options);

  it("cross-validates as real refits do, by row, by weighted row and by angle", () => {
    const heldOut = (keep, i, weights) =>
      y[i] -
      circularRegression(x.filter(keep), y.filter(keep), {
        ...options,
        weights: weights?.filter(keep),
      }).predict([x[i]])[0];
    const byRow = (weights) =>
      x.map((_, i) => (weights?.[i] ?? 1) * heldOut((_, j) => j !== i, i, weights) ** 2);
    expect(fit.crossValidation).toBeCloseTo(mean(byRow()), 9);
    const weights = x.map((_, i) => 0.5 + (i % 3));
    expect(circularRegression(x, y, { ...options, weights }).crossValidation).toBeCloseTo(
      mean(byRow(weights)) / mean(weights),
      9,
    );
    const same = (i) => [...x.keys()].filter((j) => x[j] % TWO_PI === x[i] % TWO_PI);
    const byAngle = x.map(
      (_, i) => mean(same(i).map((k) => heldOut((_, j) => !same(i).includes(j), k))) ** 2,
    );
    expect(circularRegression(x, y, { ...options, leaveOut: "angle" }).crossValidation).toBeCloseTo(
      mean(byAngle),
      9,
    );
  });

  it("has the hat diagonal of a nudged response", () => {
    const nudged = circularRegression(x, y.with(5, y[5] + 1), options);
    expect(nudged.rows.fitted[5] - fit.rows.fitted[5]).toBeCloseTo(fit.rows.leverage[5], 10);
  });

  it("moves with a rotation and reflection, keeping its bandwidth", () => {
    const [original, moved] = [x, x.map((angle) => 1 - angle)].map((data) =>
      circularRegression(data, y, { method }),
    );
    expect(original.bandwidth.status).toBe("interior");
    expect(moved.bandwidth.value / original.bandwidth.value).toBeCloseTo(1, 4);
    expectClose(moved.predict([1 - 3, 1 - 0.01]), original.predict([3, 0.01]), 1e-4);
  });

  it("treats a repeated row as weight 2, and bins as weighted means", () => {
    const doubled = circularRegression([...x, x[0]], [...y, y[0]], options);
    expectClose(
      circularRegression(x, y, { ...options, weights: x.map((_, i) => (i ? 1 : 2)) }).estimate,
      doubled.estimate,
      1e-10,
    );
    const { centres, means, counts } = binAngles(x, { bins: 40, response: y });
    const byHand = circularRegression(centres, means, {
      ...options,
      weights: counts,
      missing: "drop",
    });
    expectClose(
      circularRegression(x, y, { ...options, bins: 40 }).estimate,
      byHand.estimate,
      1e-10,
    );
  });

  it("flags a constant response and refuses unusable input", () => {
    const flat = circularRegression(
      x,
      x.map(() => 0.1),
      { method },
    );
    expect([flat.warnings[0], flat.estimate[9]]).toEqual(["The response is constant.", 0.1]);
    expect(() => circularRegression([1, 1, 1], [1, 2, 3], { method })).toThrow(/All angles/);
    expect(() => circularRegression(x, without(y, 0), { method })).toThrow(/rows but y has/);
    expect(() => circularRegression([1, 2], [1, 2], { method })).toThrow(/at least 3/);
  });
});

it.each(METHODS.filter(([method]) => method !== "local-linear"))(
  "%s has the slope of its finite differences",
  (method, bandwidth) => {
    const fit = circularRegression(x, y, { method, bandwidth });
    const [before, after] = fit.predict([2.2 - 1e-5, 2.2 + 1e-5]);
    expect(fit.derivative([2.2])[0]).toBeCloseTo((after - before) / 2e-5, 6);
  },
);

describe("kernel smoothers", () => {
  it.each([0, 2, 25])("equal the plain sums at ν = %d", (nu) => {
    const [constant, line] = ["nadaraya-watson", "local-linear"].map((method) =>
      circularRegression(x, y, { method, bandwidth: nu, gridSize: 30 }),
    );
    const expected = Array.from(line.angles, (theta) => plainFit(theta, nu));
    expectClose(
      constant.estimate,
      expected.map((one) => one.constant),
      1e-9,
    );
    expectClose(
      line.estimate,
      expected.map((one) => one.line),
      1e-7,
    );
    expectClose(
      line.slope,
      expected.map((one) => one.slope),
      1e-6,
    );
  });

  it("the local line reproduces a + b sin(Θ - θ), even far from the data", () => {
    const near = x.filter((angle) => Math.abs(angle - 3) < 1);
    const fit = circularRegression(
      near,
      near.map((angle) => 2 - 3 * Math.sin(angle - 4.6)),
      { bandwidth: 60 },
    );
    expectClose([fit.predict([4.6])[0], fit.derivative([4.6])[0]], [2, -3], 1e-9);
  });

  it("the two agree at the points of an even design", () => {
    const grid = circleGrid(40);
    const response = noisy(grid);
    const [a, b] = ["nadaraya-watson", "local-linear"].map((method) =>
      circularRegression(grid, response, { method, bandwidth: 9 }),
    );
    expectClose(a.rows.fitted, b.rows.fitted, 1e-11);
  });

  it("report singular arcs and stay finite at ν = 1e5", () => {
    const fit = circularRegression(x, y, { bandwidth: 1e5 });
    expect(fit.singularAngles.length).toBeGreaterThan(0);
    expect(fit.warnings[0]).toMatch(/singular/);
    expect([...fit.estimate, ...fit.slope, fit.crossValidation].every(Number.isFinite)).toBe(true);
  });
});

describe("the spline", () => {
  const spline = (bandwidth, options = {}) =>
    circularRegression(x, y, { method: "spline", bandwidth, ...options });

  it("is twice differentiable across the seam", () => {
    const fit = spline(0.01);
    const [left, centre, right] = fit.derivative([-1e-6, 0, 1e-6]);
    expect((centre - left) / 1e-6).toBeCloseTo((right - centre) / 1e-6, 3);
    expectClose(fit.predict([-1e-12]), fit.predict([0]), 1e-10);
  });

  it("interpolates as λ → 0 and gives the weighted mean as λ → ∞", () => {
    expectClose(spline(1e-18).rows.fitted.slice(0, 60), y.slice(0, 60), 1e-5);
    const weights = x.map((_, i) => 1 + i);
    expectClose(
      spline(1e14, { weights }).predict([1]),
      [mean(y.map((value, i) => value * weights[i])) / mean(weights)],
      1e-9,
    );
  });

  it("balances residuals against the penalty, as a minimiser must", () => {
    const fit = spline(0.3);
    const curvature = (t) =>
      fit.derivative([t + 1e-5])[0] / 2e-5 - fit.derivative([t - 1e-5])[0] / 2e-5;
    const penalty = integrate((t) => curvature(t) ** 2, {
      lower: 0,
      upper: TWO_PI,
      breakpoints: x,
      maxIntervals: 1,
    }).value;
    const pull = x.length * mean(fit.rows.fitted.map((value, i) => value * (y[i] - value)));
    expect(0.3 * penalty).toBeCloseTo(pull, 5);
  });

  it("is the same curve in any unit", () => {
    const hours = angles(
      x.map((angle) => (angle * 12) / Math.PI),
      { unit: "hours" },
    );
    expectClose(
      circularRegression(hours, y, { method: "spline", bandwidth: 0.05 }).predict([6]),
      spline(0.05).predict([Math.PI / 2]),
      1e-9,
    );
  });

  it("stays accurate on 50,000 random knots, whose gaps go down to 1e-9", () => {
    const knots = circularUniform().sample(50_000, { seed: 1 });
    const response = knots.map(Math.sin);
    const options = { method: "spline", bandwidth: 50 };
    const fit = circularRegression(knots, response, options);
    const nudged = circularRegression(knots, response.with(0, response[0] + 1), options);
    expect((nudged.rows.fitted[0] - fit.rows.fitted[0]) / fit.rows.leverage[0]).toBeCloseTo(1, 2);
    expectClose(
      fit.estimate,
      fit.angles.map((t) => Math.sin(t) / (1 + (TWO_PI * 50) / 50_000)),
      1e-3,
    );
  });
});

it.each(METHODS)("%s chooses much the same bandwidth on fine bins", (method) => {
  const [plain, binned] = [undefined, 2000].map((bins) =>
    circularRegression(x, y, { method, bins, leaveOut: "angle" }),
  );
  expect(binned.degreesOfFreedom / plain.degreesOfFreedom).toBeCloseTo(1, 0);
});

it.each(METHODS)("%s flags an arc with no data", (method, bandwidth) => {
  const arc = x.map((angle) => angle / 4);
  const fit = circularRegression(arc, y, { method, bandwidth });
  expect(fit.sparseAngles).toContain(fit.angles[225]);
  expect(fit.sparseAngles).not.toContain(fit.angles[45]);
  expect(fit.warnings.join()).toMatch(/extrapolation/);
});
