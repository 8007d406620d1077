import { besselJ, circleGrid, legendreP, randomStream, TWO_PI, wrap } from "@gyrestat/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as d from "../src/index.ts";

const ANGLES = [0.05, 0.9, 2, 3.1, 4.4, 6];
const between = (min, max) =>
  fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
const holds = (arbitraries, check) =>
  fc.assert(
    fc.property(...arbitraries, (...values) => void check(...values)),
    { seed: 1, numRuns: 25 },
  );

function expectSame(law, other, digits = 10) {
  for (const theta of ANGLES) expect(law.logPdf(theta)).toBeCloseTo(other.logPdf(theta), digits);
}

describe("the Jones-Pewsey law", () => {
  it("holds the cardioid, von Mises, wrapped Cauchy and Cartwright laws", () =>
    holds([between(0, 3)], (kappa) => {
      const at = (psi, k = kappa) => d.jonesPewsey({ mu: 1, kappa: k, psi });
      expectSame(at(1), d.cardioid({ mu: 1, rho: Math.tanh(kappa) / 2 }));
      expectSame(at(-1), d.wrappedCauchy({ mu: 1, rho: Math.tanh(kappa / 2) }));
      for (const psi of [0, 1e-12, -1e-12]) expectSame(at(psi), d.vonMises({ mu: 1, kappa }));
      expectSame(at(0.1 + kappa, 500), d.cartwright({ mu: 1, psi: 0.1 + kappa }));
    }));

  it("is normalised by the Legendre function", () =>
    holds([between(0.1, 3), between(0.1, 3), fc.constantFrom(-1, 1)], (kappa, size, sign) => {
      const psi = sign * size;
      const peak = kappa - Math.log(TWO_PI * legendreP(1 / psi, Math.cosh(kappa * psi)));
      expect(d.jonesPewsey({ mu: 0, kappa, psi }).logPdf(0)).toBeCloseTo(peak, 10);
    }));

  it("keeps unit mass in a spike far narrower than any grid", () => {
    const law = d.symmetricExtendedJonesPewsey({ mu: 0, kappa: 30, psi: -1, nu: 0.5 });
    expect(law.probability(-1e-6, 1e-6)).toBeCloseTo(1, 6);
  });
});

describe("transformations of the argument", () => {
  const shapes = [between(0.1, 2), between(-2, 3), between(-1, 1)];

  it("give back the base at ν = 0, a quarter turn on in the skew family", () =>
    holds(shapes, (kappa, psi) => {
      const base = (mu) => d.jonesPewsey({ mu, kappa, psi });
      expectSame(d.symmetricExtendedJonesPewsey({ mu: 1, kappa, psi, nu: 0 }), base(1));
      expectSame(
        d.asymmetricExtendedJonesPewsey({ mu: 1, kappa, psi, nu: 0 }),
        base(1 + Math.PI / 2),
      );
    }));

  it("agree whether generic, of Jones and Pewsey, or of the cardioid", () =>
    holds(shapes, (kappa, psi, nu) => {
      const base = d.jonesPewsey({ mu: 1, kappa, psi });
      expectSame(
        d.symmetricExtension(base, { nu }),
        d.symmetricExtendedJonesPewsey({ mu: 1, kappa, psi, nu }),
      );
      expectSame(
        d.asymmetricExtension(base, { nu }),
        d.asymmetricExtendedJonesPewsey({ mu: 1, kappa, psi, nu }),
      );
      const [k, own] = [Math.tanh(kappa), { mu: 1, kappa, psi: 1, nu }];
      expectSame(
        d.symmetricExtendedCardioid({ mu: 1, k, nu }),
        d.symmetricExtendedJonesPewsey(own),
      );
      expectSame(
        d.asymmetricExtendedCardioid({ mu: 1, k, nu }),
        d.asymmetricExtendedJonesPewsey(own),
      );
    }));

  it("mirror the skew law when ν changes sign", () =>
    holds(shapes, (kappa, psi, nu) => {
      const at = (sign) => d.asymmetricExtendedJonesPewsey({ mu: 0, kappa, psi, nu: sign * nu });
      expectSame(at(1), { logPdf: (theta) => at(-1).logPdf(Math.PI - theta) });
    }));

  it("have the counted number of modes", () =>
    holds([between(-12, 12)], (nu) => {
      const base = d.vonMises({ mu: 0, kappa: 1 });
      expect(d.symmetricExtension(base, { nu }).modes()).toHaveLength(
        d.extensionModeCount(nu, { extension: "symmetric" }),
      );
      expect(d.asymmetricExtension(base, { nu }).modes()).toHaveLength(
        d.extensionModeCount(nu, { extension: "asymmetric" }),
      );
    }));

  it("give the skew cardioid its closed-form shape and curvature", () =>
    holds([between(0.1, 1), between(0.05, 1)], (k, nu) => {
      const law = d.asymmetricExtendedCardioid({ mu: 0, k, nu });
      const rho = (k * (besselJ(0, nu) - besselJ(2, nu))) / 2;
      expect(d.distributionShape(law)).toMatchObject({
        meanDirection: expect.closeTo(Math.PI / 2, 12),
        variance: expect.closeTo(1 - rho, 12),
        skewness: expect.closeTo((-2 * k * besselJ(2, nu)) / nu / (1 - rho) ** 1.5, 12),
        kurtosis: expect.closeTo(-(rho ** 4) / (1 - rho) ** 2, 12),
      });
      const [mode] = law.modes();
      expect(d.densityCurvature(law, mode)).toBeCloseTo(
        (-k * (1 + nu * Math.cos(mode)) ** 2) / TWO_PI,
        7,
      );
    }));

  it("refuse a base that is not symmetric", () => {
    const skew = d.sineSkewedVonMises({ mu: 0, kappa: 1, lambda: 0.5 });
    expect(() => d.symmetricExtension(skew, { nu: 0.5 })).toThrow(/base must be a symmetric law/);
    expect(() => d.sineSkewed(skew, { lambda: 0.5 })).toThrow(/symmetric/);
    expect(() =>
      d.skewSymmetric(d.circularUniform(), { skewing: d.circularUniform(), odd: Math.cos }),
    ).toThrow(/odd w/);
  });
});

it("other families hold the classical ones", () => {
  const [vonMises, cauchy] = [
    d.vonMises({ mu: 1, kappa: 2 }),
    d.wrappedCauchy({ mu: 1, rho: 0.6 }),
  ];
  expectSame(d.inverseBatschelet({ xi: 1, kappa: 2, nu: 0, lambda: 0 }), vonMises);
  expectSame(
    d.inverseBatschelet({ xi: 1, kappa: 2, nu: 0, lambda: -1 }),
    d.symmetricExtension(vonMises, { nu: -1 }),
  );
  expectSame(d.mobiusVonMises({ mu: 1, nu: 2, r: 0, kappa: 2 }), vonMises);
  expectSame(d.mobiusVonMises({ mu: 0.5, nu: 0.5, r: 0.6, kappa: 0 }), cauchy);
  expectSame(d.generalizedVonMises({ mu1: 1, mu2: 2, kappa1: 2, kappa2: 0 }), vonMises);
  expectSame(d.katoJones({ mu: 1, gamma: 0.6, rho: 0.6, lambda: 0 }), cauchy);
  expectSame(
    d.katoJones({ mu: 1, gamma: 0.3, rho: 0, lambda: 1 }),
    d.cardioid({ mu: 1, rho: 0.3 }),
  );
  expectSame(d.projectedNormal({ mu1: 0, mu2: 0 }), d.circularUniform());
  expect(() => d.katoJones({ mu: 0, gamma: 0.6, rho: 0.5, lambda: 2 })).toThrow(
    /gamma must be at most 0.31/,
  );
});

it("a concentrated law keeps the digits of its shape and of its far tails", () => {
  const { variance, kurtosis } = d.distributionShape(d.vonMises({ mu: 2, kappa: 1e6 }));
  expect(variance * 2e6).toBeCloseTo(1, 5);
  expect(Math.abs(kurtosis)).toBeLessThan(1e-4);
  const tail = d.wrappedNormal({ mu: 0, rho: Math.exp(-0.005) }).probability(1, 2);
  expect(tail / 7.619853024160527e-24).toBeCloseTo(1, 9); // Φ(-10)
});

describe("the wrapped stable law", () => {
  it("is wrapped normal at γ = 2 and wrapped Cauchy at γ = 1", () =>
    holds([between(0.6, 2)], (tau) => {
      const normal = d.wrappedNormal({ mu: 1, rho: Math.exp(-tau * tau) });
      for (const gamma of [2, 2 - 1e-13])
        expectSame(d.wrappedStable({ gamma, tau, mu: 1 }), normal);
      for (const scale of [tau, tau / 1000]) {
        expectSame(
          d.wrappedStable({ gamma: 1, tau: scale, mu: 1 }),
          d.wrappedCauchy({ mu: 1, rho: Math.exp(-scale) }),
          9,
        );
      }
    }));

  it.each([
    [0.4, 0],
    [0.4, 1],
    [0.6, -0.5],
    [1.5, 0.8],
  ])("has its Fourier series at γ = %d and δ = %d", (gamma, delta) => {
    const law = d.wrappedStable({ gamma, delta, tau: 42 ** (1 / gamma) / 30_000, mu: 1 });
    const { cos, sin } = law.moments(30_000);
    for (const theta of [1, 1.001, ...ANGLES]) {
      const series = cos.reduce(
        (total, c, r) => total + c * Math.cos(r * theta) + sin[r] * Math.sin(r * theta),
        -0.5,
      );
      expect(law.pdf(theta)).toBeCloseTo(series / Math.PI, 9);
    }
  });

  it("has the distribution function of its draws at γ = 0.1, where no series could be summed", () => {
    const law = d.wrappedStable({ gamma: 0.1, tau: 0.01, mu: 0 });
    const draws = law.sample(20_000, { seed: 1 });
    for (const theta of [1e-9, 1e-4, 0.5, 4]) {
      const share = draws.filter((x) => x <= theta).length / draws.length;
      expect(Math.abs(share - law.cdf(theta))).toBeLessThan(0.015);
    }
  });

  it("wraps draws that have the stable characteristic function between the integers too", () => {
    const [draw, random] = [d.stableSampler({ gamma: 1.5, delta: -1, tau: 0.8 }), randomStream(1)];
    const draws = Array.from({ length: 20_000 }, () => draw(random));
    const decay = (0.8 * 0.6) ** 1.5; // The phase is δ tan(πγ/2) = 1 times this.
    for (const f of [Math.cos, Math.sin]) {
      const mean = draws.reduce((total, x) => total + f(0.6 * x), 0) / draws.length;
      expect(Math.abs(mean - Math.exp(-decay) * f(decay))).toBeLessThan(
        4 / Math.sqrt(draws.length),
      );
    }
  });

  it("is recovered from its moments, or says that γ was held", () => {
    const grid = circleGrid(400);
    const weights = grid.map(d.wrappedStable({ gamma: 1.3, tau: 0.6, mu: 2 }).pdf);
    expect(d.estimateWrappedStable(grid, { weights }).parameters).toEqual({
      gamma: expect.closeTo(1.3, 10),
      delta: 0,
      tau: expect.closeTo(0.6, 10),
      mu: expect.closeTo(2, 10),
    });
    expect(d.estimateWrappedStable([0, 0.1, 0.2, 3.1, 3.2])).toMatchObject({
      parameters: { gamma: 0.1 },
      outOfRange: true,
    });
  });
});

describe("wrapping and adding", () => {
  it("wrap a heavy tail and a very wide law", () => {
    const cauchy = d.linearDistribution({
      family: "Cauchy",
      parameters: {},
      mean: null,
      variance: null,
      logPdf: (x) => -Math.log(Math.PI * (1 + x * x)),
      cdf: (x) => 0.5 + Math.atan(x) / Math.PI,
      moments: () => Float64Array.of(1),
    });
    const [found, known] = [d.wrapped(cauchy), d.wrappedCauchy({ mu: 0, rho: Math.exp(-1) })];
    expectSame(found, known);
    expect(found.cdf(2)).toBeCloseTo(known.cdf(2), 11);
    expectSame(d.wrappedGamma({ shape: 1, rate: 0.001 }), d.wrappedExponential({ rate: 0.001 }));
  });

  it("commute, for quasi Lindley laws", () =>
    holds([between(0.1, 4), between(0, 3), between(0, 3)], (rate, alpha1, alpha2) => {
      const [first, second] = [alpha1, alpha2].map((alpha) =>
        d.wrappedQuasiLindley({ rate, alpha }),
      );
      expectSame(first, d.wrapped(d.quasiLindley({ rate, alpha: alpha1 })));
      const [numerical, closed] = [
        d.circularConvolution(first, second),
        d.wrappedQuasiLindleySum({ rate, alpha1, alpha2 }),
      ];
      expectSame(numerical, closed, 9);
      expect(numerical.moments(3).sin[3]).toBeCloseTo(closed.moments(3).sin[3], 13);
    }));

  it("give the wrapped exponential as α grows", () => {
    expectSame(
      d.wrappedQuasiLindley({ rate: 0.5, alpha: 1e12 }),
      d.wrappedExponential({ rate: 0.5 }),
    );
  });

  it("keep the sum of narrow mixtures a mixture", () => {
    const cauchy = (mu, rho) => d.wrappedCauchy({ mu, rho });
    const total = d.circularConvolution(
      d.circularMixture([cauchy(1, 0.999), cauchy(4, 0.5)], { weights: [1, 3] }),
      cauchy(5.9, 0.9999),
    );
    expect(total.parameters.weights).toEqual([0.25, 0.75]);
    expectSame(
      total,
      d.circularMixture([cauchy(wrap(6.9), 0.999 * 0.9999), cauchy(9.9, 0.5 * 0.9999)], {
        weights: [1, 3],
      }),
      9,
    );
  });
});
