import { angles, randomStream } from "@gyrestat/core";
import {
  estimateWrappedStable,
  fitVonMises,
  sineSkewedVonMises,
  vonMises,
  wrappedCauchy,
  wrappedStable,
} from "@gyrestat/distributions";
import { describe, expect, it } from "vitest";
import {
  characteristicDistance,
  edfStatistics,
  goodnessOfFitTest,
  parametricBootstrap,
  sineSkewnessTest,
  symmetryTest,
  warpSpeedPower,
  wrappedStableDistance,
  wrappedStableTest,
} from "../src/index.ts";

const sample = wrappedStable({ gamma: 1.4, tau: 0.6, mu: 2 }).sample(60, { seed: 1 });
const vonMisesModel = {
  estimate: (radians) => fitVonMises(radians, { standardErrors: false }).distribution,
  statistics: (radians, law) => ({ watson: edfStatistics(radians.map(law.cdf).sort()).watson }),
};

/** With 19 replicates, p ≤ 0.05 is an exact 5% test. Of 300, three standard errors allow 4 to 26. */
function expectLevel(pValue) {
  const random = randomStream(1);
  const rejections = Array.from({ length: 300 }, () =>
    pValue(random, { replicates: 19, seed: random }),
  ).filter((p) => p <= 0.05).length;
  expect(Math.abs(rejections - 15)).toBeLessThan(11.4);
}

describe("the characteristic distance", () => {
  const { distribution } = estimateWrappedStable(sample);

  it("is the same in all three forms", () => {
    const exact = wrappedStableDistance(sample, { lambda: 1 });
    expect(wrappedStableDistance(sample, { lambda: 1, form: "kernel" })).toBeCloseTo(exact, 11);
    const estimates = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) =>
      wrappedStableDistance(sample, { lambda: 1, form: "monte-carlo", seed, draws: 4000 }),
    );
    const mean = estimates.reduce((a, b) => a + b) / 8;
    // Each draw adds n times three kernels within ±1, whose sum has a deviation under 1.
    expect(Math.abs(mean - exact)).toBeLessThan((3 * sample.length) / Math.sqrt(8 * 4000));
    // The scatter between seeds gives a far tighter bound: 4.03 is the 99.5% two-sided point of t on 7.
    const variance = estimates.reduce((total, one) => total + (one - mean) ** 2, 0) / 7;
    expect(Math.abs(mean - exact)).toBeLessThan(4.03 * Math.sqrt(variance / 8));
  });

  it("has no terms of orders 0 and 1, and so a limit at λ = 0", () => {
    expect(characteristicDistance(sample, { distribution, orderWeights: [1, 1] })).toBeLessThan(
      1e-26,
    );
    const limit = characteristicDistance(sample, { distribution, lambda: 0 });
    const near = characteristicDistance(sample, { distribution, lambda: 1e-6 });
    expect((2 * near) / (sample.length * 1e-12) / limit).toBeCloseTo(1, 3);
  });
});

describe("bootstrap tests of fit", () => {
  it("do not depend on the origin or the unit", () => {
    const hours = angles(
      sample.map((theta) => 7 + (12 * theta) / Math.PI),
      { unit: "hours" },
    );
    const [plain, turned] = [sample, hours].map((data) =>
      wrappedStableTest(data, { replicates: 49 }),
    );
    expect(turned.statistics).toEqual(
      plain.statistics.map((one) => ({
        ...one,
        value: expect.closeTo(one.value, 9),
        criticalValue: expect.closeTo(one.criticalValue, 7),
      })),
    );
    const fixedAt = (data, mu) =>
      goodnessOfFitTest(data, { family: "von-mises", fixed: { mu }, replicates: 49 }).pValue;
    expect(fixedAt(hours, 7 + 24 / Math.PI)).toBe(fixedAt(sample, 2));
  });

  it("hold their level, on rounded angles too", () => {
    const law = vonMises({ mu: 1, kappa: 2 });
    const rounded = (seed) =>
      angles(
        law.sample(60, { seed }).map((theta) => 30 * Math.round((6 * theta) / Math.PI)),
        { unit: "degrees" },
      );
    expectLevel(
      (seed, options) =>
        goodnessOfFitTest(law.sample(40, { seed }), { family: "von-mises", ...options }).pValue,
    );
    expectLevel(
      (seed, options) =>
        parametricBootstrap(rounded(seed), { ...vonMisesModel, ...options }).statistics[0].pValue,
    );
    expectLevel(
      (seed, options) =>
        wrappedStableTest(
          wrappedStable({ gamma: 2, tau: 0.5, mu: 3 }).sample(40, { seed }),
          options,
        ).pValue,
    );
  });

  it("fit coarsely rounded angles as counts, or warn that they do not", () => {
    const coarse = (seed) =>
      angles(
        vonMises({ mu: 1, kappa: 8 })
          .sample(300, { seed })
          .map((theta) => 45 * Math.round((4 * theta) / Math.PI)),
        { unit: "degrees" },
      );
    const tests = Array.from({ length: 60 }, (_, seed) =>
      goodnessOfFitTest(coarse(seed), { family: "von-mises", classWidth: 45, replicates: 19 }),
    );
    // Three standard errors above the 3 expected.
    expect(tests.filter(({ pValue }) => pValue <= 0.05).length).toBeLessThan(8.1);
    expect(wrappedStableTest(coarse(1), { replicates: 9 }).warnings.at(-1)).toMatch(
      /coarse for their spread/,
    );
  });

  it("reject the wrong family, at the power that a warp-speed study gives", () => {
    const heavy = wrappedCauchy({ mu: 1, rho: 0.7 });
    expect(
      goodnessOfFitTest(heavy.sample(300, { seed: 1 }), { family: "von-mises", replicates: 99 })
        .pValue,
    ).toBe(0.01);
    const rate = (law) =>
      warpSpeedPower(law, { ...vonMisesModel, n: 100, replicates: 1000 }).rates[0].rate;
    expect(rate(heavy)).toBeGreaterThan(0.9);
    expect(Math.abs(rate(vonMises({ mu: 1, kappa: 2 })) - 0.05)).toBeLessThan(0.03);
  });
});

describe("the test of sine skewness", () => {
  const skewed = sineSkewedVonMises({ mu: 1, kappa: 1, lambda: 0.9 }).sample(500, { seed: 1 });
  const pValueMethod = "asymptotic";

  it("finds skewness, and is mirrored by a reflection as Batschelet's is", () => {
    const mirrored = skewed.map((theta) => 3 - theta);
    const [plain, turned] = [skewed, mirrored].map((data) =>
      sineSkewnessTest(data, { pValueMethod }),
    );
    expect(plain.pValue).toBeLessThan(0.01);
    expect([turned.statistic, turned.parameters.lambda]).toEqual([
      expect.closeTo(plain.statistic, 8),
      expect.closeTo(-plain.parameters.lambda, 5),
    ]);
    const z = (data) => symmetryTest(data, { method: "batschelet" }).statistic;
    expect(z(mirrored)).toBeCloseTo(-z(skewed), 10);
  });

  it("holds its level by the bootstrap", () => {
    expectLevel(
      (seed, options) =>
        sineSkewnessTest(vonMises({ mu: 1, kappa: 1 }).sample(20, { seed }), options).pValue,
    );
  });
});
