import { matrixColumn, matrixRows, normalCdf, rStream, sum } from "@gyrestat/core";
import { covarianceOf } from "@gyrestat/core/internal";
import { expect, it } from "vitest";
import { multivariateNormal, multivariateNormalMixture } from "../src/index.ts";

const close = (actual, expected, digits = 10) =>
  expect([...actual]).toEqual([...expected].map((value) => expect.closeTo(value, digits)));
const SPACE = {
  mean: [1, 0, 1],
  covariance: [
    [1, 0.5, -0.3],
    [0.5, 2, 0.8],
    [-0.3, 0.8, 1.5],
  ],
};
const equicorrelated = (p, rho) => ({
  mean: Array(p).fill(0),
  covariance: Array.from({ length: p }, (_, i) => Array(p).fill(rho).with(i, 1)),
});
const mixture = multivariateNormalMixture([
  { weight: 1, ...SPACE },
  { weight: 2, ...equicorrelated(3, 0.4) },
]);

it("has mvtnorm's density, distribution function and draws", () => {
  const law = multivariateNormal(SPACE);
  close([law.logPdf([0.3, -1, 2]), law.cdf([0.3, -1, 2])], [-4.0767329525, 0.0848144720297]);
  const { values } = law.sample(50, { seed: rStream(1) });
  expect(sum(values.map((x, i) => x * (i + 1)))).toBeCloseTo(6896.55704254, 7);
});

it.each([-0.999999, -0.5, 0, 0.9, 0.999999])("has Sheppard's quadrant probability at %s", (rho) => {
  expect(multivariateNormal(equicorrelated(2, rho)).cdf([0, 0])).toBeCloseTo(
    0.25 + Math.asin(rho) / (2 * Math.PI),
    11,
  );
});

it.each([1, 3, 4, 7])(
  "gives an orthant of %i half-correlated variables 1 / (p + 1), within its error",
  (p) => {
    const law = multivariateNormal(equicorrelated(p, 0.5));
    for (const side of ["lower", "upper"]) {
      const { value, error, converged } = law.probability({ [side]: law.mean });
      expect(converged && error <= 1e-4).toBe(true);
      expect(Math.abs(value - 1 / (p + 1))).toBeLessThanOrEqual(error + 1e-14);
    }
  },
);

it("takes infinite, empty and far boxes", () => {
  expect(mixture.cdf([Infinity, 0.4, Infinity])).toBeCloseTo(mixture.marginal(1).cdf(0.4), 13);
  expect([mixture.probability({}).value, mixture.cdf([0, -Infinity, 0])]).toEqual([1, 0]);
  const { value } = multivariateNormal(equicorrelated(2, 0)).probability({ lower: [9, 9] });
  expect(value / normalCdf(-9) ** 2).toBeCloseTo(1, 6);
});

it("has the derivatives of its density", () => {
  const x = [0.3, -0.2, 0.9];
  const step = 1e-5;
  const slope = (f, k) => (f(x.with(k, x[k] + step)) - f(x.with(k, x[k] - step))) / (2 * step);
  close(
    mixture.gradient(x),
    x.map((_, k) => slope(mixture.pdf, k)),
  );
  close(
    mixture.hessian(x).values,
    x.flatMap((_, i) => x.map((_, k) => slope((at) => mixture.gradient(at)[i], k))),
  );
  close(mixture.hessian([1e200, 0, 0]).values, Array(9).fill(0));
});

it("is its marginal times its conditional", () => {
  expect(
    mixture.marginal(1).logPdf(3) + mixture.conditional([null, 3, null]).logPdf([0.5, -1]),
  ).toBeCloseTo(mixture.logPdf([0.5, 3, -1]), 12);
  expect(
    mixture.marginal([2, 0]).logPdf([-1, 0.5]) + mixture.conditional([0.5, null, -1]).logPdf([3]),
  ).toBeCloseTo(mixture.logPdf([0.5, 3, -1]), 12);
});

it("draws with its mean and covariance", () => {
  const points = mixture.sample(20_000, { seed: 1 });
  const columns = [0, 1, 2].map((k) => matrixColumn(points, k));
  // Half a unit of the first decimal is over three standard errors of each.
  close(
    columns.map((column) => sum(column) / points.rows),
    mixture.mean,
    1,
  );
  close(covarianceOf(columns).values, mixture.covariance.values, 1);
});

it("finds the modes printed in section 3.5.2 of García-Portugués (2023)", () => {
  const part = (weight, mean, cross) => ({
    weight,
    mean,
    covariance: [
      [9 / 25, cross / 25],
      [cross / 25, 49 / 100],
    ],
  });
  const height = 2 / Math.sqrt(3);
  const law = multivariateNormalMixture([
    part(3, [-1, 0], 6.3),
    part(3, [1, height], 0),
    part(1, [1, -height], 0),
  ]);
  close(
    law.modes().values,
    [-0.997533, 0.002125069, 0.9898321, 1.153091638, 0.9999969, -1.119886815],
    4,
  );
  for (const mode of matrixRows(law.modes())) close(law.gradient(mode), [0, 0], 13);
});

it("finds the third mode of two crossed components, and one where two merge", () => {
  const crossed = multivariateNormalMixture([
    {
      mean: [0, 0],
      covariance: [
        [1, 0],
        [0, 0.05],
      ],
    },
    {
      mean: [1, 1],
      covariance: [
        [0.05, 0],
        [0, 1],
      ],
    },
  ]);
  expect(crossed.modes().rows).toBe(3);
  const apart = (gap) =>
    multivariateNormalMixture(
      [0, gap].map((x) => ({ ...equicorrelated(2, 0), mean: [1e6 + x, 0] })),
    ).modes().rows;
  expect([0, 1.99, 2, 2.01, 1e4].map(apart)).toEqual([1, 1, 1, 2, 2]);
});

it.each([
  [() => multivariateNormal(equicorrelated(2, 1)), /positive definite/],
  [() => multivariateNormal({ ...SPACE, mean: [0, 0] }), /2 × 2/],
  [
    () => multivariateNormalMixture([SPACE, equicorrelated(2, 0)]),
    /components\[1\].mean must have 3/,
  ],
  [() => mixture.pdf([0, 0]), /3 coordinates/],
  [() => mixture.pdf([0, NaN, 0]), /point\[1\]/],
  [() => mixture.marginal([0, 0]), /without repeats/],
  [() => multivariateNormalMixture([{ w: 2, mean: [0], covariance: [[1]] }]), /it is "w"/],
  [() => mixture.marginal(3), /at most 2/],
  [() => mixture.conditional([0, 0, 0]), /null in some/],
  [() => mixture.probability({ lower: [0, 1, 0], upper: [1, 0, 1] }), /upper\[1\]/],
])("refuses %s", (call, message) => expect(call).toThrow(message));
