import { randomStream } from "@gyrestat/core";
import { describe, expect, it } from "vitest";
import { linearModel, logisticModel } from "../src/index.ts";

const near = (actual, expected, tolerance = 1e-9) => {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, i) => expect(Math.abs(actual[i] / value - 1)).toBeLessThan(tolerance));
};
const x = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const g = [..."bacabcabca"];
const y = [2.1, 2.9, 6.2, 4.4, 6.9, 9.1, 7.2, 9.4, 12.5, 10.3];
const z = [0, 0, 1, 1, 0, 0, 0, 1, 1, 1];
const NEW = { g: ["c"], x: [12] };

describe("linearModel", () => {
  it("agrees with R's lm, with a factor", () => {
    const fit = linearModel({ x, g }, y);
    expect(fit.terms.map(({ name }) => name)).toEqual(["intercept", "x", "g=b", "g=c"]);
    near(fit.coefficients, [0.477754459601, 0.995173137461, 1.01143756558, 2.8178733823]);
    near(
      Object.values(fit.terms[0]).slice(2),
      [0.279108699784, 1.7117146831, 0.13779253578, -0.205199925659, 1.16070884486],
    );
    near(
      Object.values(fit.terms[3]).slice(2),
      [0.261326901516, 10.7829441437, 3.76254921702e-5, 2.17842948996, 3.45731727464],
    );
    near(
      [fit.sigma, fit.rSquared, fit.adjustedRSquared, fit.test.statistic, fit.aic, fit.bic],
      [0.341926657834, 0.992948501849, 0.989422752774, 281.62767135, 11.8073341126, 13.3202595775],
    );
    const limits = (options) => Object.values(fit.intervals(NEW, options)).map(([value]) => value);
    near(limits({ level: 0.9 }), [15.2377054914, 14.6484092028, 15.82700178]);
    near(limits({ target: "observation" }), [15.2377054914, 14.1193763233, 16.3560346596]);
    near(fit.predict([12, "c"]), [15.2377054914]);
    near(linearModel({ g, x }, y, { intercept: false }).fitted, fit.fitted);
  });

  it("agrees with R's lm through the origin", () => {
    const fit = linearModel(x, y, { intercept: false });
    near(
      [
        fit.terms[0].estimate,
        fit.terms[0].standardError,
        fit.rSquared,
        fit.adjustedRSquared,
        fit.test.statistic,
      ],
      [1.23194805195, 0.0745685792048, 0.968078731964, 0.964531924405, 272.943686883],
    );
  });

  it("loses nothing to a huge offset, or to powers of a year", () => {
    const powers = (t) => t.map((value) => [value, value ** 2, value ** 3]);
    near(
      linearModel(powers(x.map((value) => 2000 + value)), y).fitted,
      linearModel(powers(x), y).fitted,
      1e-8,
    );
    const late = linearModel(
      x.map((value) => 1.7e12 + value),
      y,
    );
    near(late.intervals([1.7e12 + 3]).upper, linearModel(x, y).intervals([3]).upper);
  });

  it("flags an exact fit", () => {
    const fit = linearModel(
      x,
      x.map((value) => 0.1 + value / 3),
    );
    expect(fit).toMatchObject({
      test: null,
      covariance: null,
      warnings: [expect.stringMatching(/exact/)],
    });
    near(fit.coefficients, [0.1, 1 / 3]);
  });
});

describe("logisticModel", () => {
  it("agrees with R's glm, with a factor", () => {
    const fit = logisticModel({ x, g }, z);
    near(fit.coefficients, [-2.04349873137, 0.35849256154, -0.503816944202, 0.712384411948]);
    // R takes its errors from the step before the last.
    near(
      fit.terms.map(({ standardError }) => standardError),
      [1.95840677695, 0.284386178611, 1.76099169745, 1.74498971211],
      1e-7,
    );
    near([fit.deviance, fit.nullDeviance, fit.aic], [11.2342659396, 13.8629436112, 19.2342659396]);
    const { lower, estimate, upper } = fit.intervals(NEW);
    near([...lower, ...estimate, ...upper], [0.171856916065, 0.951237232147, 0.99945496564], 1e-7);
  });

  it("takes booleans and labels as the response", () => {
    const { coefficients } = logisticModel(x, z);
    const words = z.map((one) => (one ? "yes" : "no"));
    near(logisticModel(x, z.map(Boolean)).coefficients, coefficients);
    near(logisticModel(x, words).coefficients, coefficients);
    near(
      logisticModel(x, words, { success: "no" }).coefficients,
      coefficients.map((value) => -value),
    );
  });

  it("flags separation just when the two responses do not overlap", () => {
    const random = randomStream(1);
    const seen = new Set();
    for (let trial = 0; trial < 200; trial++) {
      const values = [-3, 3, ...x.map(() => Math.round(4 * random.normal()) / 2)];
      const outcomes = values.map((value, i) =>
        i < 2 ? value > 0 : random.uniform() < 1 / (1 + Math.exp(-2 * value)),
      );
      const apart =
        Math.min(...values.filter((_, i) => outcomes[i])) >=
        Math.max(...values.filter((_, i) => !outcomes[i]));
      const fit = logisticModel(values, outcomes);
      expect([fit.separated, fit.converged, fit.terms[1].pValue === null]).toEqual([
        apart,
        !apart,
        apart,
      ]);
      seen.add(apart);
    }
    expect(seen.size).toBe(2);
  });

  it("flags a level with one response, but not a far point that fits", () => {
    const fit = logisticModel({ x, g }, z.with(5, 1));
    expect(fit.warnings).toEqual([expect.stringMatching(/separate/)]);
    expect(fit.predict(NEW)[0]).toBeCloseTo(1, 6);
    expect(() => fit.intervals(NEW)).toThrow(/separate/);
    near(
      logisticModel([...x, 1e9], [...z, 1]).coefficients,
      logisticModel(x, z).coefficients,
      1e-8,
    );
  });
});

describe.each([
  ["linearModel", linearModel, y],
  ["logisticModel", logisticModel, z],
])("%s", (_, model, response) => {
  it("leaves out aliased columns, and names them", () => {
    const columns = { x, double: x.map((value) => 2 * value + 0.1), flat: x.map(() => 0.3), g };
    const fit = model(columns, response);
    expect(fit.aliased).toEqual(["double", "flat"]);
    expect(fit.warnings).toHaveLength(2);
    near(fit.coefficients, model({ x, g }, response).coefficients);
    near(fit.predict(columns), fit.fitted);
  });

  it("reads the text of a table as a factor", () => {
    const table = { names: ["x", "g"], cells: (name) => ({ x, g })[name] };
    near(model(table, response).predict(table), model({ x, g }, response).fitted);
  });

  it("takes weights as repeats, and drops missing rows on request", () => {
    const weights = [2, ...x.slice(1).map(() => 1), 0, 1];
    const fit = model({ x: [...x, 50, 3], g: [...g, "d", null] }, [...response, 1, 1], {
      weights,
      missing: "drop",
    });
    const plain = model({ x: [...x, 1], g: [...g, "b"] }, [...response, response[0]]);
    expect([fit.n, fit.missing]).toEqual([11, 1]);
    near([...fit.covariance.values, fit.bic], [...plain.covariance.values, plain.bic], 1e-8);
  });

  it.each([
    [() => model(x.slice(1), response), /10 rows but x has 9/],
    [() => model(x.with(2, "3"), response), /x\[2\] is "3"/],
    [() => model(x, response.with(4, null)), /y\[4\] is missing/],
    [
      () =>
        model(
          x,
          x.map(() => 1),
        ),
      /nothing to explain/,
    ],
    [() => model(x, response, { level: 95 }), /level must be/],
    [() => model(x, response, { family: "binomial" }), /no option/],
    [() => model({ x, g }, response).predict({ x: [1], g: ["d"] }), /one of "a", "b", "c"/],
    [() => model({ dose: x }, response).predict({ age: [1] }), /columns dose/],
    [() => model(x.map(String), response), /numbers as text/],
    [() => model({ x, id: [..."abcdefghij"] }, response), /id has a different label/],
    [() => model({ x, g }, response).predict({ group: ["a"], x: [1] }), /columns x, g/],
  ])("refuses %s", (call, message) => expect(call).toThrow(message));
});

it("orders levels alphabetically, whatever their case", () => {
  expect(
    logisticModel(
      x,
      z.map((one) => (one ? "Yes" : "no")),
    ).success,
  ).toBe("Yes");
});

it("refuses too few rows, and a response of three values", () => {
  expect(() => linearModel([1, 2], [3, 5])).toThrow(/more than 2 observations/);
  expect(() => logisticModel(x, g)).toThrow(/two values/);
});
