import { integrate, TWO_PI } from "@gyrestat/core";
import { describe, expect, it } from "vitest";
import {
  cardioid,
  circularMixture,
  circularUniform,
  vonMises,
  wrappedCauchy,
  wrappedNormal,
  wrappedSkewNormal,
} from "../src/index.ts";

const LAWS = {
  uniform: circularUniform(),
  "cardioid touching zero": cardioid({ mu: 5, rho: 0.5 }),
  "reversed cardioid": cardioid({ mu: 1, rho: -0.2 }),
  "flat von Mises": vonMises({ mu: 1, kappa: 0 }),
  "von Mises": vonMises({ mu: Math.PI, kappa: 2 }),
  "von Mises by series": vonMises({ mu: 0, kappa: 49.9 }),
  "von Mises by normal expansion": vonMises({ mu: -0.1, kappa: 50 }),
  "wrapped Cauchy": wrappedCauchy({ mu: 4, rho: 0.9 }),
  "flat wrapped normal": wrappedNormal({ mu: 2, rho: 0 }),
  "wide wrapped normal": wrappedNormal({ mu: 2, rho: 0.049 }),
  "wrapped normal": wrappedNormal({ mu: 6, rho: 0.8 }),
  "steep skew-normal": wrappedSkewNormal({ xi: 3, eta: 1, lambda: 20 }),
  "wide skew-normal": wrappedSkewNormal({ xi: 6, eta: 2.5, lambda: -0.7 }),
  mixture: circularMixture([vonMises({ mu: 3, kappa: 5 }), wrappedCauchy({ mu: 0.1, rho: 0.7 })], {
    weights: [4, 1],
  }),
};

describe.each(Object.entries(LAWS))("%s", (_, law) => {
  const expectation = (f, upper = TWO_PI) =>
    integrate((theta) => f(theta) * law.pdf(theta), {
      lower: 0,
      upper,
      breakpoints: [1, 2, 3, 4, 5, 6],
    }).value;

  it("has a periodic density whose integral is the distribution function", () => {
    for (const theta of [0, 0.3, 2, Math.PI, 4.5, 6.2, TWO_PI]) {
      expect(law.cdf(theta)).toBeCloseTo(
        expectation(() => 1, theta),
        12,
      );
      expect(Math.exp(law.logPdf(theta - 3 * TWO_PI))).toBeCloseTo(law.pdf(theta), 12);
    }
  });

  it("inverts its distribution function", () => {
    for (const p of [0, 0.01, 0.5, 0.97, 1]) expect(law.cdf(law.quantile(p))).toBeCloseTo(p, 12);
  });

  it("has the moments of its density, and so do its samples", () => {
    const n = 20_000;
    const draws = law.sample(n, { seed: 1 });
    expect(draws.every((theta) => theta >= 0 && theta < TWO_PI)).toBe(true);
    const moments = law.moments(12);
    for (const k of [0, 1, 2, 3, 12]) {
      for (const part of ["cos", "sin"]) {
        const f = (theta) => Math[part](k * theta);
        expect(moments[part][k]).toBeCloseTo(expectation(f), 12);
        const mean = draws.reduce((total, theta) => total + f(theta), 0) / n;
        expect(Math.abs(mean - moments[part][k])).toBeLessThan(4 / Math.sqrt(n));
      }
    }
    const mean = law.resultantLength * Math.sin(law.meanDirection ?? 0);
    expect(mean).toBeCloseTo(moments.sin[1], 14);
  });
});

it.each([0, 1e-300, 1e-8, 700, 1e5, 1e8, 1e30, 1e300])(
  "a von Mises law with κ = %d stays finite",
  (kappa) => {
    const law = vonMises({ mu: 1, kappa });
    const values = [0, 1, 1 + 1e-5, 4].flatMap((x) => [law.pdf(x), law.logPdf(x), law.cdf(x)]);
    const all = [
      ...values,
      law.quantile(0.3),
      law.resultantLength,
      ...law.sample(1000, { seed: 1 }),
    ];
    expect(all.every(Number.isFinite)).toBe(true);
  },
);

it.each([1e8, 1e20])("a von Mises sample with κ = %d has the normal spread", (kappa) => {
  const draws = vonMises({ mu: 1, kappa }).sample(20_000, { seed: 1 });
  const variance = draws.reduce((total, theta) => total + (theta - 1) ** 2, 0) / draws.length;
  expect(Math.abs(variance * kappa - 1)).toBeLessThan(4 * Math.sqrt(2 / draws.length));
});

it("skewness 0 gives the wrapped normal", () => {
  const skew = wrappedSkewNormal({ xi: 1, eta: 0.8, lambda: 0 });
  const normal = wrappedNormal({ mu: 1, rho: Math.exp(-0.32) });
  for (const theta of [0, 1, 4]) expect(skew.logPdf(theta)).toBeCloseTo(normal.logPdf(theta), 12);
});

it("bad parameters and arguments are named", () => {
  expect(() => vonMises({ mu: 0, kappa: -1 })).toThrow(/kappa must be .* at least 0, but it is -1/);
  expect(() => vonMises({ mu: NaN, kappa: 1 })).toThrow(/mu/);
  expect(() => cardioid({ mu: 0, rho: 0.6 })).toThrow(/rho/);
  expect(() => wrappedCauchy({ mu: 0, rho: 1 })).toThrow(/below 1/);
  expect(() => circularMixture([LAWS.uniform], { weights: [1, 2] })).toThrow(/2 weights/);
  expect(() => LAWS.uniform.pdf(NaN)).toThrow(/theta/);
  expect(() => LAWS.uniform.quantile(2)).toThrow(/p must/);
  expect(() => LAWS.uniform.sample(5)).toThrow(/seed/);
});
