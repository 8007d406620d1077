import { matrixRows, rStream, sum } from "@gyrestat/core";
import { describe, expect, it } from "vitest";
import {
  exponential,
  fitExponential,
  fitGamma,
  fitLogNormal,
  fitMultivariateNormalMixture,
  fitNormal,
  fitNormalMixture,
  fitWeibull,
  gamma,
  logNormal,
  marronWand,
  multivariateNormalMixture,
  normal,
  rankFits,
  weibull,
} from "../src/index.ts";

const data = gamma({ shape: 2.5, rate: 0.1 }).sample(300, { seed: 1 });
const approximately = (fields, digits) =>
  Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [name, expect.closeTo(value, digits)]),
  );

describe.each([
  ["normal", fitNormal, normal],
  ["log-normal", fitLogNormal, logNormal],
  ["exponential", fitExponential, exponential],
  ["gamma", fitGamma, gamma],
  ["Weibull", fitWeibull, weibull],
])("the %s fit", (_, fit, family) => {
  it("is a summit of the likelihood, whose curvature gives its standard errors", () => {
    const { parameters, standardErrors, logLikelihood, aic } = fit(data);
    const names = Object.keys(parameters);
    const STEP = 0.003;
    // The likelihood at a distance that is counted in standard errors.
    const at = (...moves) =>
      sum(
        data.map(
          family(
            Object.fromEntries(
              names.map((name, k) => [
                name,
                parameters[name] + STEP * moves[k] * standardErrors[name],
              ]),
            ),
          ).logPdf,
        ),
      );
    expect(at(0, 0)).toBeCloseTo(logLikelihood, 9);
    expect(aic).toBeCloseTo(2 * names.length - 2 * logLikelihood, 9);
    const cross = (at(1, 1) + at(-1, -1) - at(1, -1) - at(-1, 1)) / (4 * STEP ** 2);
    const bends = [
      [1, 0],
      [0, 1],
    ].map(([a, b]) => {
      expect((at(a, b) - at(-a, -b)) / (2 * STEP)).toBeCloseTo(0, 4);
      return (2 * at(0, 0) - at(a, b) - at(-a, -b)) / STEP ** 2;
    });
    const variances =
      names.length === 1
        ? [1 / bends[0]]
        : bends.map((bend, k) => 1 / (bend - cross ** 2 / bends[1 - k]));
    for (const variance of variances) expect(variance).toBeCloseTo(1, 3);
  });

  it("takes weights as repeats, and any unit", () => {
    expect(fit([1, 2, 7], { weights: [2, 1, 3] }).parameters).toEqual(
      approximately(fit([1, 1, 2, 7, 7, 7]).parameters, 10),
    );
    for (const unit of [1e-100, 1e100]) {
      expect(fit(data.map((x) => x * unit)).distribution.cdf(30 * unit)).toBeCloseTo(
        fit(data).distribution.cdf(30),
        10,
      );
    }
  });

  it("refuses data with no maximum", () => {
    expect(() => fit(fit === fitExponential ? [0, 0] : [0.1, 0.1, 0.1])).toThrow(/no spread/);
    if (fit !== fitNormal) expect(() => fit([1, -2])).toThrow(/holds -2/);
  });
});

it("fits a gamma law to values that lie close together", () => {
  const close = data.map((x) => 1e7 + x);
  const [fit, limit] = [fitGamma(close), fitNormal(close)];
  expect(fit.distribution.variance / limit.distribution.variance).toBeCloseTo(1, 4);
  expect(fit.logLikelihood).toBeCloseTo(limit.logLikelihood, 2);
});

it("ranks families and mixtures together", () => {
  const { ranking } = rankFits([
    fitNormal(data),
    fitNormalMixture(data, { components: 2 }),
    fitGamma(data),
  ]);
  expect(ranking.map(({ name, freeParameters }) => [name, freeParameters])).toEqual([
    ["gamma", 2],
    ["mixture of 2 normal", 5],
    ["normal", 2],
  ]);
});

describe("fitNormalMixture", () => {
  const seed = rStream(123456);
  const x = [
    [2, 0.5],
    [-2, 1],
  ].flatMap(([mu, sigma]) => [...normal({ mu, sigma }).sample(100, { seed })]);

  it("stops where nor1mix does on request, and otherwise higher", () => {
    const theirs = fitNormalMixture(x, { components: 2, method: "nor1mix" });
    expect(theirs.components).toEqual([
      approximately({ weight: 0.5036905479, mu: -2.022667438, sigma: 1.005046439 }, 8),
      approximately({ weight: 0.4963094521, mu: 2.017496585, sigma: 0.4841333721 }, 8),
    ]);
    expect(fitNormalMixture(x, { components: 2 }).logLikelihood).toBeGreaterThan(
      theirs.logLikelihood,
    );
  });

  it("chooses the count, never descends, and ends at a fixed point of EM", () => {
    const sample = marronWand("trimodal").sample(1500, { seed: 1 });
    const fit = fitNormalMixture(sample, { components: [1, 2, 3, 4], starts: 3 });
    expect([fit.components.length, fit.converged, fit.warnings]).toEqual([3, true, []]);
    expect(fit.logLikelihood).toBeCloseTo(sum(sample.map(fit.distribution.logPdf)), 7);
    expect(fit.bic).toBeCloseTo(8 * Math.log(1500) - 2 * fit.logLikelihood, 9);
    expect(fit.trace.every((value, i) => i === 0 || value >= fit.trace[i - 1] - 1e-9)).toBe(true);
    fit.memberships().forEach((shares, m) => {
      expect(sum(shares) / 1500).toBeCloseTo(fit.components[m].weight, 6);
      expect(sum(shares.map((share, i) => share * sample[i])) / sum(shares)).toBeCloseTo(
        fit.components[m].mu,
        5,
      );
    });
    expect([...fit.classify([-1e3, -1, 0, 1.2])].slice(1)).toEqual([0, 1, 2]);
  });

  it("ignores the unit and the origin, and takes weights as repeats", () => {
    const { components } = fitNormalMixture(x, { components: 2 });
    const moved = fitNormalMixture(
      x.map((value) => 1.7e9 + 60 * value),
      { components: 2 },
    );
    expect(moved.components.map(({ sigma }) => sigma / 60)).toEqual(
      components.map(({ sigma }) => expect.closeTo(sigma, 6)),
    );
    const weighted = fitNormalMixture([...x, 99, NaN], {
      components: 2,
      weights: [...x.map((_, i) => (i < 50 ? 2 : 1)), 0, 1],
      missing: "drop",
    });
    expect([weighted.n, weighted.missing]).toEqual([250, 1]);
    expect(weighted.logLikelihood).toBeCloseTo(
      fitNormalMixture([...x, ...x.slice(0, 50)], { components: 2 }).logLikelihood,
      7,
    );
  });

  it("flags collapse and a search cut short, and passes over a collapsed count", () => {
    const tied = [0, 0, 0, 0, 1, 1, 1, 1];
    expect(fitNormalMixture(tied, { components: 3 })).toMatchObject({
      collapsed: true,
      warnings: [expect.stringMatching(/collapsed/)],
    });
    expect(fitNormalMixture(tied).components).toEqual([
      approximately({ weight: 1, mu: 0.5, sigma: 0.5 }, 12),
    ]);
    expect(fitNormalMixture(x, { components: 3, maxIterations: 2 })).toMatchObject({
      converged: false,
      iterations: 2,
      warnings: [expect.stringMatching(/not converged/)],
    });
  });

  it("warns when it passes over a better fit that has a lone outlier for a component", () => {
    const fit = fitNormalMixture([...x, 1e6], { components: [1, 2, 3], starts: 3 });
    expect(fit.warnings).toEqual([expect.stringMatching(/passed over/)]);
  });

  it.each([
    [[3, 3, 3], {}, /no spread/],
    [[1, 2, 3], { components: 2 }, /at most 1 for 3 rows/],
    [{ rows: 2, columns: 2, values: [1, 2, 3, 5] }, {}, /fitMultivariateNormalMixture/],
    [x, { k: 2 }, /no option "k"/],
    [x, { signal: { aborted: true } }, /Aborted/],
  ])("refuses bad input (%#)", (values, options, message) =>
    expect(() => fitNormalMixture(values, options)).toThrow(message),
  );
});

it("recovers a mixture in the plane, and its labels", () => {
  const truth = multivariateNormalMixture([
    {
      weight: 0.7,
      mean: [-3, 0],
      covariance: [
        [1, 80],
        [80, 1e4],
      ],
    },
    {
      weight: 0.3,
      mean: [3, 0],
      covariance: [
        [1, -50],
        [-50, 1e4],
      ],
    },
  ]);
  const { points, labels } = truth.labelledSample(600, { seed: 1 });
  const fit = fitMultivariateNormalMixture(points, { components: [1, 2, 3], starts: 3 });
  expect(fit.components).toHaveLength(2);
  expect(fit.classify().filter((label, i) => label !== labels[i]).length).toBeLessThan(12);
  const likelihood = (law) => sum(matrixRows(points).map(law.logPdf));
  expect(fit.logLikelihood).toBeCloseTo(likelihood(fit.distribution), 7);
  // Twice the gain over the truth is about χ² with 11 degrees of freedom.
  expect(2 * (fit.logLikelihood - likelihood(truth))).toSatisfy((gain) => gain > 0 && gain < 37);
  expect(() => fitMultivariateNormalMixture({ a: [1, 2, 4, 5], b: [2, 4, 8, 10] })).toThrow(
    /hyperplane/,
  );
});
