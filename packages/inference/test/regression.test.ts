import { angles, circleGrid, randomStream, sum, TWO_PI, wrap, wrapSigned } from "@gyrestat/core";
import { expect, it } from "vitest";
import {
  angleOnAngleRegression,
  angleOnLinearRegression,
  circularCorrelation,
  circularLinearCorrelation,
  harmonicRegression,
} from "../src/index.ts";
import { degrees, draw, expectClose, expectRate, noise, repeat, someWeights } from "./helpers.ts";

const Z = 1.96;

it("circular correlation is 1 for a rotation and -1 for a reflection", () => {
  const x = draw(1, 20, 1);
  for (const method of ["jammalamadaka-sarma", "fisher-lee", "rank"]) {
    const of = (sign) =>
      circularCorrelation(
        x,
        x.map((t) => 2 + sign * t),
        { method, replicates: 9 },
      );
    expectClose([of(1).correlation, of(-1).correlation], [1, -1]);
  }
  expect(circularCorrelation(draw(1, 60, 0), draw(2, 60, 3)).warnings[0]).toMatch(/fisher-lee/);
  expect(() => circularCorrelation([1, 2, 3], [1, 1, 1])).toThrow(/all equal/);
});

it("pairs stay matched when each angle has lost different rows", () => {
  const x = degrees([10, null, 50, 80, 120, 200], { missing: "drop" });
  const y = degrees([20, 30, 70, null, 100, 250], { missing: "drop" });
  const complete = circularCorrelation(degrees([10, 50, 120, 200]), degrees([20, 70, 100, 250]));
  expect(circularCorrelation(x, y)).toEqual({ ...complete, missing: 2 });
  expect(() => circularCorrelation([1, 2, 3], [1, NaN, 3])).toThrow(/y\[1\] is missing/);
});

it.each([12, 13])(
  "the rank correlation of %d pairs reaches 1 for one peak, with Mardia's U",
  (n) => {
    const x = circleGrid(n);
    const y = x.map((theta) => Math.cos(theta - 0.1));
    const ranks = y.map((value) => y.filter((other) => other <= value).length);
    const sums = [Math.cos, Math.sin].map((f) => sum(ranks.map((rank, i) => rank * f(x[i]))) ** 2);
    const { correlation, statistic } = circularLinearCorrelation(x, y, { method: "rank" });
    expectClose([correlation, statistic], [1, (24 * sum(sums)) / (n * n * (n + 1))]);
  },
);

it("Mardia's correlation and its F test are those of the cosinor", () => {
  const x = draw(1, 60, 1);
  const y = noise(2, 60, 2).map((error, i) => 1e6 + Math.cos(x[i]) + error);
  const { correlation, pValue } = circularLinearCorrelation(x, y);
  const tiny = y.map((value) => 1e-40 * value);
  expectClose(circularLinearCorrelation(x, tiny).correlation, correlation);
  const fit = harmonicRegression(x, y);
  expectClose(
    [fit.rSquared, fit.rhythm.pValue, fit.harmonics[0].pValue],
    [correlation ** 2, pValue, pValue],
    1e-7,
  );
});

it("harmonic regression recovers amplitudes and acrophases in hours", () => {
  const hours = draw(1, 30, 0.5).map((theta) => (24 * theta) / TWO_PI);
  const curve = (t) =>
    5 + 3 * Math.cos((TWO_PI * (t - 20)) / 24) + Math.cos((TWO_PI * (t - 7)) / 12);
  const fit = harmonicRegression(angles(hours, { unit: "hours" }), hours.map(curve), { order: 2 });
  expectClose(
    [fit.mesor, ...fit.harmonics.flatMap((h) => [h.amplitude, h.acrophase])],
    [5, 3, 20, 1, 7],
  );
  expectClose(fit.predict([0, 13.5]), [curve(0), curve(13.5)]);
  expect(() => harmonicRegression([0, 0, Math.PI, Math.PI], [1, 2, 3, 4])).toThrow(/3 or more/);
  expect(harmonicRegression([0, 0.5, 1, 2], [1, 2, 3, 5]).warnings[0]).toMatch(/gap/);
});

it("the standard errors of a cosinor, and its test of a harmonic, hold their level", () => {
  const random = randomStream(1);
  const x = draw(random, 100, 1);
  const fits = Array.from({ length: 1000 }, () =>
    harmonicRegression(
      x,
      x.map((theta) => 4 * Math.cos(theta - 2) + random.normal()),
      { order: 2 },
    ),
  );
  for (const misses of [
    ({ mesor, mesorStandardError }) => Math.abs(mesor) > Z * mesorStandardError,
    ({ harmonics: [h] }) => Math.abs(h.amplitude - 4) > Z * h.amplitudeStandardError,
    ({ harmonics: [h] }) => Math.abs(h.acrophase - 2) > Z * h.acrophaseStandardError,
    ({ harmonics: [, h] }) => h.pValue <= 0.05,
  ]) {
    let run = 0;
    expectRate(() => misses(fits[run++]));
  }
});

it("an angle on an angle predicts in the frame of y, and asks for a harmonic that it lacks", () => {
  const x = circleGrid(60, 360);
  const fit = angleOnAngleRegression(
    degrees(x),
    angles(
      x.map((d) => 3 + d / 15),
      { unit: "hours" },
    ),
  );
  expectClose([fit.rho, ...fit.predict([0, 345])], [1, 3, 2]);
  expect(fit.warnings).toEqual([]);
  const doubled = angleOnAngleRegression(degrees(x), degrees(x.map((d) => 2 * d)));
  expect(doubled.warnings[0]).toMatch(/order: 2/);
  const random = randomStream(1);
  expectRate(
    () =>
      angleOnAngleRegression(draw(random, 80, 0), draw(random, 80, 1)).higherOrder[0].pValue <=
      0.05,
  );
});

it("an angle on covariates finds a steep slope that one start misses, whatever their units", () => {
  const random = randomStream(1);
  const z = Float64Array.from({ length: 200 }, (_, i) => (i % 2 ? 1 : -1) * (1 + random.uniform()));
  const y = noise(random, 200, 20).map((error, i) => 2 + 2 * Math.atan(4 * z[i]) + error);
  const fit = angleOnLinearRegression(z, y, { centre: false });
  expect(Math.abs(fit.coefficients[0].estimate - 4)).toBeLessThan(
    4 * fit.coefficients[0].standardError,
  );
  expect(angleOnLinearRegression(z, y, { centre: false, starts: 1 }).aic).toBeGreaterThan(
    fit.aic + 1,
  );
  const plain = angleOnLinearRegression(z, y);
  const years = angleOnLinearRegression({ year: z.map((v) => 2000 + 1e3 * v) }, y);
  expectClose(years.predict({ year: [3000] }), plain.predict([1]), 1e-6);
  expectClose(plain.residuals[0], wrapSigned(y[0] - plain.predict([z[0]])[0]));
});

it("its standard errors allow for μ, which matters when a covariate is not centred", () => {
  const random = randomStream(1);
  const x = Float64Array.from({ length: 80 }, () => 2 * random.uniform());
  const misses = () => {
    const y = noise(random, 80, 8).map((error, i) => 2 * Math.atan(0.3 * x[i]) + error);
    const [slope] = angleOnLinearRegression(x, y, { centre: false, starts: 1 }).coefficients;
    return Math.abs(slope.estimate - 0.3) > Z * slope.standardError;
  };
  expectRate(misses, { runs: 500 });
});

it("screens its starts on part of a large sample, and then fits all of it", () => {
  const [a, b] = [noise(1, 9000, 1), noise(2, 9000, 1)];
  const y = noise(3, 9000, 5).map((error, i) => wrap(2 * Math.atan(2 * a[i] - b[i]) + error));
  const [one, other] = [1, 2].map((seed) => angleOnLinearRegression({ a, b }, y, { seed }));
  const slopes = (fit) => fit.coefficients.map((term) => term.estimate);
  expectClose(slopes(one), slopes(other), 1e-6);
  expectClose(slopes(one), [2, -1], 0.05);
  expect(one).toMatchObject({ converged: true, warnings: [] });
  expect(() => one.predict({ a: [1] })).toThrow(/at.b/);
});

it("checks its covariates", () => {
  const [x, y] = [[1, 2, NaN, 4, 5, 6], draw(1, 6, 5)];
  expect(angleOnLinearRegression(x, y, { missing: "drop" })).toMatchObject({ n: 5, missing: 1 });
  expect(() => angleOnLinearRegression({ depth: x }, y)).toThrow(/depth\[2\] is missing/);
  expect(() => angleOnLinearRegression({ a: y, b: y }, y)).toThrow(/follows from the others/);
  expect(() => angleOnLinearRegression([1, 2], y)).toThrow(/2 rows but y has 6/);
  expect(() => angleOnLinearRegression(angles(y), y)).toThrow(/real numbers/);
});

it.each([
  [harmonicRegression, (fit) => [fit.mesorStandardError, fit.rhythm.statistic]],
  [angleOnAngleRegression, (fit) => [fit.kappa, fit.higherOrder[0].statistic]],
  [angleOnLinearRegression, (fit) => [fit.aic, fit.coefficients[0].standardError]],
])("regression %# counts weights as repeats", (regress, figures) => {
  const x = draw(1, 30, 1, 3);
  const y = noise(2, 30, 6).map((error, i) => x[i] / 2 + error);
  const weights = someWeights(x);
  const [weighted, written] = [
    regress(x, y, { weights }),
    regress(repeat(x, weights), repeat(y, weights)),
  ];
  expectClose(
    [...weighted.predict([1]), ...figures(weighted)],
    [...written.predict([1]), ...figures(written)],
    1e-6,
  );
});
