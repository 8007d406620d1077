import { angles, parseResult } from "@gyrestat/core";
import { describe, expect, it } from "vitest";
import {
  cardioid,
  circularMixture,
  fitCardioid,
  fitVonMises,
  fitVonMisesMixture,
  fitWrappedCauchy,
  fitWrappedNormal,
  vonMises,
  wrappedCauchy,
  wrappedNormal,
} from "../src/index.ts";

describe.each([
  ["von Mises", vonMises, fitVonMises, { mu: 6, kappa: 3 }],
  ["cardioid", cardioid, fitCardioid, { mu: 2, rho: 0.3 }],
  ["wrapped Cauchy", wrappedCauchy, fitWrappedCauchy, { mu: 0.1, rho: 0.7 }],
  ["sharp wrapped Cauchy", wrappedCauchy, fitWrappedCauchy, { mu: 2, rho: 0.99999 }],
  ["wrapped normal", wrappedNormal, fitWrappedNormal, { mu: 4, rho: 0.4 }],
  ["sharp wrapped normal", wrappedNormal, fitWrappedNormal, { mu: 4, rho: 0.99999 }],
])("the %s fit", (_, family, fit, truth) => {
  const draws = family(truth).sample(300, { seed: 2 });
  const found = fit(draws);

  it("beats the truth and its own neighbours", () => {
    const logLikelihood = (law) => draws.reduce((total, theta) => total + law.logPdf(theta), 0);
    expect(found.converged).toBe(true);
    expect(found.logLikelihood).toBeGreaterThan(logLikelihood(family(truth)));
    const step = 1e-3 * (1 - found.distribution.resultantLength);
    for (const [name, value] of Object.entries(found.parameters)) {
      for (const moved of [value - step, value + step]) {
        expect(logLikelihood(family({ ...found.parameters, [name]: moved }))).toBeLessThan(
          found.logLikelihood,
        );
      }
    }
  });

  it("answers in the sample's unit, and counts weights as repeats", () => {
    const hours = draws.map((theta) => (theta * 12) / Math.PI);
    const weighted = fit(angles(hours, { unit: "hours" }), { weights: hours.map(() => 2) });
    expect(weighted.parameters.mu).toBeCloseTo((found.parameters.mu * 12) / Math.PI, 5);
    expect(weighted.logLikelihood).toBeCloseTo(2 * found.logLikelihood, 6);
  });
});

it("degenerate samples are refused or flagged", () => {
  for (const fit of [
    fitVonMises,
    fitCardioid,
    fitWrappedCauchy,
    fitWrappedNormal,
    fitVonMisesMixture,
  ]) {
    expect(() => fit([2, 2, 2])).toThrow(/unbounded/);
  }
  expect(() => fitWrappedCauchy([1, 1, 1, 2, 3])).toThrow(/Half or more/);
  expect(fitCardioid([2, 2, 2.1])).toMatchObject({ atBound: ["rho"], standardErrors: null });
  expect(fitVonMises([0, Math.PI]).warnings[0]).toMatch(/no mean direction/);
});

describe("von Mises mixtures", () => {
  const truth = circularMixture([vonMises({ mu: 1, kappa: 8 }), vonMises({ mu: 4, kappa: 3 })], {
    weights: [1, 2],
  });
  const draws = truth.sample(2000, { seed: 4 });

  it("never lower the likelihood, and report the likelihood of their law", () => {
    for (const components of [2, 3, 5]) {
      const fit = fitVonMisesMixture(draws, { components, maxIterations: 200 });
      expect(fit.trace.every((value, i) => i === 0 || value >= fit.trace[i - 1] - 1e-9)).toBe(true);
      expect(fit.logLikelihood).toBeCloseTo(
        draws.reduce((total, x) => total + fit.distribution.logPdf(x), 0),
        8,
      );
    }
  });

  it("with one component are the von Mises fit", () => {
    const [only] = fitVonMisesMixture(draws, { components: 1 }).components;
    expect(only.mu).toBeCloseTo(fitVonMises(draws).parameters.mu, 12);
    expect(only.kappa).toBeCloseTo(fitVonMises(draws).parameters.kappa, 12);
  });

  it("choose by AIC, with memberships that average to the weights", () => {
    const fit = fitVonMisesMixture(draws, { components: [1, 2] });
    expect(fit.components.map(({ mu }) => Math.round(mu))).toEqual([1, 4]);
    const share = fit.memberships()[0].reduce((total, p) => total + p) / draws.length;
    expect(share).toBeCloseTo(fit.components[0].weight, 6);
    expect(fit.memberships([4])[1][0]).toBeGreaterThan(0.99);
    expect(parseResult(JSON.stringify(fit)).components).toEqual(fit.components);
  });

  it("pass over a collapsed fit, and flag it when there is no other", () => {
    const spiked = [...vonMises({ mu: 1, kappa: 5 }).sample(50, { seed: 1 }), 4, 4, 4];
    expect(fitVonMisesMixture(spiked, { components: [1, 2] }).components).toHaveLength(1);
    const forced = fitVonMisesMixture(spiked, { components: 2 });
    expect([forced.collapsed, forced.warnings[0]]).toEqual([
      true,
      expect.stringMatching(/collapsed/),
    ]);
    expect(() => fitVonMisesMixture([1, 2], { components: 3 })).toThrow(/2 distinct angles/);
  });
});

it("tight clusters that maxKappa rules out are reported", () => {
  const tight = [1, 4].flatMap((mu) => [
    ...vonMises({ mu, kappa: 2000 }).sample(100, { seed: mu }),
  ]);
  expect(fitVonMisesMixture(tight, { components: [1, 2] }).warnings[0]).toMatch(/Raise maxKappa/);
  expect(fitVonMisesMixture(tight, { components: [1, 2], maxKappa: 1e4 }).components).toHaveLength(
    2,
  );
});

it("a unit passed to the fit, and angles equal but for rounding, are refused", () => {
  expect(() => fitVonMises([350, 10], { unit: "degrees" })).toThrow(/pass angles\(/);
  expect(() => fitVonMises(angles([10.1, 370.1, -349.9], { unit: "degrees" }))).toThrow(
    /unbounded/,
  );
});

it.each([2, 15, 80])("an EM step on a large sample with κ = %d is the plain one", (kappa) => {
  const draws = circularMixture([1, 2.5, 4].map((mu) => vonMises({ mu, kappa }))).sample(5000, {
    seed: 1,
  });
  const [fit, next] = [6, 7].map((maxIterations) =>
    fitVonMisesMixture(draws, { components: 3, maxIterations, tolerance: 0 }),
  );
  const plain = draws.reduce((total, theta) => total + fit.distribution.logPdf(theta), 0);
  expect(fit.logLikelihood / plain).toBeCloseTo(1, 12);
  fit.memberships().forEach((weights, m) => {
    const { parameters, n } = fitVonMises(draws, { weights });
    expect(next.components[m].weight).toBeCloseTo(n / draws.length, 12);
    expect(next.components[m].kappa / parameters.kappa).toBeCloseTo(1, 10);
  });
});
