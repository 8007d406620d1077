import { describe, expect, it } from "vitest";
import {
  expectationMaximization,
  findRoot,
  gaussLegendre,
  integrate,
  minimize,
  minimizeScalar,
  minimizeSimplex,
  randomStream,
} from "../src/index.ts";
import { CyclicBandLeastSquares } from "../src/internal.ts";

describe("quadrature", () => {
  it("is exact for polynomials", () => {
    const once = integrate((x) => x ** 22, { lower: -1, upper: 1, maxIntervals: 1 });
    expect(once.value).toBeCloseTo(2 / 23, 15);
    expect(integrate((x) => x ** 12, { lower: -1, upper: 1 }).error).toBeLessThan(1e-15);
    const { nodes, weights } = gaussLegendre(20, { lower: 0, upper: 1 });
    expect(nodes.reduce((total, x, i) => total + weights[i] * x ** 39, 0)).toBeCloseTo(1 / 40, 14);
  });

  it("handles infinite ranges and marked peaks, and admits failure", () => {
    const bell = (x) => Math.exp(-x * x);
    expect(integrate(bell, { lower: -Infinity, upper: Infinity }).value).toBeCloseTo(
      Math.sqrt(Math.PI),
      12,
    );
    const spike = integrate((x) => 1e5 * bell(1e5 * (x - 1)), {
      lower: 0,
      upper: 9,
      breakpoints: [0.9999, 1.0001],
    });
    expect(spike.value).toBeCloseTo(Math.sqrt(Math.PI), 9);
    expect(integrate((x) => 1 / x, { lower: 0, upper: 1 }).converged).toBe(false);
  });
});

describe("one variable", () => {
  it("finds smooth roots quickly and jumps surely", () => {
    const smooth = findRoot(Math.cos, { lower: 0, upper: 3 });
    expect(smooth.x).toBeCloseTo(Math.PI / 2, 15);
    expect(smooth.iterations).toBeLessThan(12);
    expect(findRoot((x) => (x < 0.3 ? -1 : 1), { lower: 0, upper: 1 }).x).toBeCloseTo(0.3, 15);
    expect(findRoot((x) => x, { lower: 0, upper: 1 }).x).toBe(0);
    expect(() => findRoot(Math.exp, { lower: 0, upper: 1 })).toThrow(/change sign/);
  });

  it("finds minima inside, at an end, and beside undefined values", () => {
    const inside = minimizeScalar(Math.cos, { lower: 0, upper: 6 });
    expect(inside.x).toBeCloseTo(Math.PI, 7);
    expect(inside.iterations).toBeLessThan(15);
    expect(minimizeScalar(Math.exp, { lower: 1, upper: 2 }).x).toBeCloseTo(1, 6);
    expect(minimizeScalar((x) => x - Math.log(x), { lower: -9, upper: 9 }).x).toBeCloseTo(1, 6);
  });
});

describe("minimize", () => {
  const rosenbrock = ([a, b]) => 100 * (b - a * a) ** 2 + (1 - a) ** 2;

  it("follows a curved valley", () => {
    const { x, converged } = minimize(rosenbrock, { start: [-1.2, 1] });
    expect(converged).toBe(true);
    expect(Math.hypot(x[0] - 1, x[1] - 1)).toBeLessThan(1e-6);
  });

  it("stops on a bound without ever crossing it", () => {
    const guarded = (x) => (expect(x[0]).toBeLessThanOrEqual(0.5), rosenbrock(x));
    const found = minimize(guarded, { start: [-1.2, 1], upper: [0.5, Infinity] });
    expect(found).toMatchObject({ converged: true, atBound: [0] });
    expect(found.x[1]).toBeCloseTo(0.25, 7);
  });

  it("reports running out of iterations", () => {
    expect(minimize(rosenbrock, { start: [-1.2, 1], maxIterations: 3 }).converged).toBe(false);
  });
});

describe("the EM driver", () => {
  const halve = ([x]) => ({ logLikelihood: -1 - x * x, next: Float64Array.of(x / 2) });
  const start = Float64Array.of(1);

  it("converges, caps, flags and aborts", () => {
    expect(expectationMaximization(halve, { start }).parameters[0]).toBeLessThan(1e-5);
    expect(expectationMaximization(halve, { start, maxIterations: 3 })).toMatchObject({
      converged: false,
      logLikelihood: -1.0625,
    });
    const blowUp = () => ({ logLikelihood: 0, next: Float64Array.of(Infinity) });
    expect(expectationMaximization(blowUp, { start })).toMatchObject({
      degenerate: true,
      parameters: start,
    });
    expect(() => expectationMaximization(halve, { start, signal: AbortSignal.abort() })).toThrow(
      /Aborted/,
    );
  });
});

it.each([1, 2, 3, 4, 5, 7, 20])(
  "cyclic band least squares in %i unknowns solves its normal equations",
  (size) => {
    const random = randomStream(size);
    const system = new CyclicBandLeastSquares(size, 4);
    const dot = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0);
    const rows = Array.from({ length: 3 * size }, (_, r) => {
      const first = Math.floor(r / 3);
      const values = Float64Array.from({ length: 4 }, () => random.normal());
      const dense = new Float64Array(size);
      values.forEach((value, k) => (dense[(first + k) % size] += value));
      const [weight, target] = [random.uniform(), random.normal()];
      system.addRow(first, values, 0, weight, target);
      return { first, values, dense, weight, target };
    });
    const solution = system.solve();
    const solved = system.solveNormal(rows[1].dense);
    for (let j = 0; j < size; j++) {
      const gather = (f) =>
        rows.reduce((total, row) => total + row.weight * row.dense[j] * f(row), 0);
      expect(gather((row) => row.target - dot(row.dense, solution))).toBeCloseTo(0, 11);
      expect(gather((row) => dot(row.dense, solved))).toBeCloseTo(rows[1].dense[j], 11);
    }
    for (const { first, values, dense } of rows) {
      expect(system.leverage(first, values, 0)).toBeCloseTo(
        dot(dense, system.solveNormal(dense)),
        10,
      );
    }
  },
);

it("the simplex crosses kinks, stops at a bound, and keeps to where the function is defined", () => {
  const kinked = ([a, b]) => Math.abs(a - 2) + 3 * Math.abs(b - a);
  expect(minimizeSimplex(kinked, { start: [0, 1] }).value).toBeLessThan(1e-9);
  expect(minimizeSimplex(kinked, { start: [0, 1], upper: [1, 5] })).toMatchObject({
    converged: true,
    atBound: [0],
    value: expect.closeTo(1, 9),
  });
  const walled = ([a, b]) => (a * a + b * b > 1 ? NaN : Math.hypot(a - 0.7, b - 0.7));
  expect(minimizeSimplex(walled, { start: [0.99, 0] }).value).toBeLessThan(1e-9);
});
