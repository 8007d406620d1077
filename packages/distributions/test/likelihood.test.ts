import {
  angles,
  arcDistance,
  circleGrid,
  groupedAngles,
  parseResult,
  randomStream,
  TWO_PI,
} from "@gyrestat/core";
import { describe, expect, it } from "vitest";
import * as d from "../src/index.ts";

const logLikelihood = (law, sample) =>
  sample.reduce((total, theta) => total + law.logPdf(theta), 0);
const degrees = (sample) =>
  angles(
    sample.map((theta) => (theta * 180) / Math.PI),
    { unit: "degrees" },
  );

function countsOf(sample, breaks) {
  const counts = Array.from(breaks, () => 0);
  for (const theta of sample) counts[breaks.findLastIndex((from) => from <= theta)]++;
  return groupedAngles(counts, { breaks });
}

/** The 99.99% point of χ² on 4 degrees of freedom, halved: no family here has more parameters. */
const LARGEST_GAIN = 11.8;

describe.each([
  ["triangular", d.triangular, d.fitTriangular, { mu: 6, rho: 0.3 }],
  ["cartwright", d.cartwright, d.fitCartwright, { mu: 1, psi: 0.3 }],
  ["jones-pewsey", d.jonesPewsey, d.fitJonesPewsey, { mu: 1, kappa: 2, psi: -0.5 }],
  ["jones-pewsey", d.jonesPewsey, d.fitJonesPewsey, { mu: 1, kappa: 9, psi: -0.5 }],
  ["kato-jones", d.katoJones, d.fitKatoJones, { mu: 1, gamma: 0.4, rho: 0.5, lambda: 1 }],
  ["mobius-von-mises", d.mobiusVonMises, d.fitMobiusVonMises, { mu: 1, nu: 1, r: 0.4, kappa: 2 }],
  [
    "inverse-batschelet",
    d.inverseBatschelet,
    d.fitInverseBatschelet,
    { xi: 1, kappa: 2, nu: -0.4, lambda: 0.5 },
  ],
  [
    "projected-normal",
    d.projectedNormal,
    d.fitProjectedNormal,
    { mu1: 1, mu2: 0.5, sigma: 2, rho: 0.6 },
  ],
  [
    "generalized-von-mises",
    d.generalizedVonMises,
    d.fitGeneralizedVonMises,
    { mu1: 3, mu2: 2.4, kappa1: 1, kappa2: 2 },
  ],
  [
    "sine-skewed-von-mises",
    d.sineSkewedVonMises,
    d.fitSineSkewedVonMises,
    { mu: 1, kappa: 1, lambda: 0.8 },
  ],
  [
    "wrapped-skew-normal",
    d.wrappedSkewNormal,
    d.fitWrappedSkewNormal,
    { xi: 1, eta: 1, lambda: 4 },
  ],
  [
    "symmetric-extended-jones-pewsey",
    d.symmetricExtendedJonesPewsey,
    d.fitSymmetricExtendedJonesPewsey,
    { mu: 1, kappa: 2, psi: -1, nu: -0.6 },
  ],
  [
    "asymmetric-extended-jones-pewsey",
    d.asymmetricExtendedJonesPewsey,
    d.fitAsymmetricExtendedJonesPewsey,
    { mu: 1, kappa: 2, psi: -0.5, nu: -0.6 },
  ],
  [
    "wrapped-stable",
    d.wrappedStable,
    d.fitWrappedStable,
    { gamma: 1.5, delta: -0.7, tau: 0.5, mu: 1 },
  ],
  ["wrapped-exponential", d.wrappedExponential, d.fitWrappedExponential, { rate: 0.7 }],
  ["wrapped-gamma", d.wrappedGamma, d.fitWrappedGamma, { shape: 2.5, rate: 1 }],
  [
    "wrapped-quasi-lindley",
    d.wrappedQuasiLindley,
    d.fitWrappedQuasiLindley,
    { rate: 1, alpha: 0.5 },
  ],
])("the %s family", (family, law, fit, truth) => {
  const sample = law(truth).sample(300, { seed: 1 });

  it("is fitted at a maximum whose confidence region holds the truth", () => {
    const found = fit(sample);
    expect(found.converged).toBe(true);
    expect(found.logLikelihood).toBeCloseTo(logLikelihood(found.distribution, sample), 7);
    const gain = found.logLikelihood - logLikelihood(law(truth), sample);
    expect(gain).toBeGreaterThan(0);
    expect(gain).toBeLessThan(LARGEST_GAIN);
    for (const name of found.free.filter((one) => !found.atBound.includes(one))) {
      for (const step of [-1e-3, 1e-3]) {
        const moved = law({ ...found.parameters, [name]: found.parameters[name] + step });
        expect(logLikelihood(moved, sample)).toBeLessThan(found.logLikelihood);
      }
    }
  });

  it("is fitted to counts by name, with a parameter held", () => {
    const counts = countsOf(
      sample,
      Float64Array.of(0, 0.5, 0.95, 1, 1.05, 1.6, 2.5, 3.2, 4, 5, 5.8),
    );
    const [name, ...rest] = Object.keys(truth);
    const held = d.fitCircular(counts, { family, fixed: { [name]: truth[name] } });
    const atTruth = d.fitCircular(counts, { family, fixed: truth });
    expect([held.free, atTruth.free, held.grouped]).toEqual([rest, [], true]);
    expect(held.parameters[name]).toBeCloseTo(truth[name], 12);
    expect(held.logLikelihood).toBeGreaterThanOrEqual(atTruth.logLikelihood);
    expect(held.logLikelihood - atTruth.logLikelihood).toBeLessThan(LARGEST_GAIN);
  });
});

describe("extended Jones-Pewsey fits", () => {
  const sample = d
    .asymmetricExtendedJonesPewsey({ mu: 1, kappa: 1, psi: -0.5, nu: 0.6 })
    .sample(400, { seed: 1 });

  it.each([
    [d.fitSymmetricExtendedJonesPewsey, 1, 0],
    [d.fitAsymmetricExtendedJonesPewsey, -1, Math.PI],
  ])("follow a rotation and a reflection, and beat their submodels", (fit, sign, half) => {
    const found = fit(sample);
    const { mu, kappa, psi, nu } = found.parameters;
    const expectFit = ({ parameters }, location, skew) => {
      expect(arcDistance(parameters.mu, location)).toBeLessThan(1e-5);
      expect(parameters).toMatchObject({
        kappa: expect.closeTo(kappa, 4),
        psi: expect.closeTo(psi, 4),
        nu: expect.closeTo(skew, 4),
      });
    };
    expectFit(fit(sample.map((theta) => theta + 4)), mu + 4, nu);
    expectFit(fit(sample.map((theta) => -theta)), half - mu, sign * nu);
    for (const fixed of [{ psi: -1 }, { psi: 0 }, { psi: 1 }, { nu: 0 }]) {
      expect(fit(sample, { fixed }).logLikelihood).toBeLessThanOrEqual(found.logLikelihood);
    }
  });

  it("to narrow classes approach the fit to the angles", () => {
    const raw = d.fitAsymmetricExtendedJonesPewsey(sample);
    const narrow = d.fitAsymmetricExtendedJonesPewsey(countsOf(sample, circleGrid(1000)));
    for (const name of raw.free) {
      expect(Math.abs(narrow.parameters[name] - raw.parameters[name])).toBeLessThan(
        0.02 * raw.standardErrors[name],
      );
      expect(narrow.standardErrors[name] / raw.standardErrors[name]).toBeCloseTo(1, 1);
    }
  });

  it.each([-0.6, 0.6])("start from moment estimates that recover ν = %d", (nu) => {
    const grid = circleGrid(64);
    const weights = grid.map(d.asymmetricExtendedCardioid({ mu: 2, k: 0.7, nu }).pdf);
    expect(d.estimateAsymmetricCardioid(grid, { weights })).toMatchObject({
      parameters: {
        mu: expect.closeTo(2, 10),
        k: expect.closeTo(0.7, 10),
        nu: expect.closeTo(nu, 10),
      },
      outOfRange: false,
    });
    expect(d.estimateAsymmetricCardioid([1, 1.1, 1.3]).warnings).toEqual([
      expect.stringMatching(/nu is outside/),
      expect.stringMatching(/k is above 1/),
    ]);
  });
});

describe("the toolkit", () => {
  const truth = d.vonMises({ mu: 0.05, kappa: 3 });
  const sample = truth.sample(60, { seed: 1 });
  const fit = d.fitVonMises(degrees(sample));

  it("finds by search and differences what the von Mises formulas give", () => {
    const searched = d.fitVonMises(degrees(sample), { start: { mu: 90 } });
    for (const name of ["mu", "kappa"]) {
      expect(searched.parameters[name]).toBeCloseTo(fit.parameters[name], 5);
      expect(searched.standardErrors[name] / fit.standardErrors[name]).toBeCloseTo(1, 4);
    }
    expect(Math.abs(searched.correlation[0][1])).toBeLessThan(1e-4);
  });

  it("puts each profile limit where the likelihood-ratio test has p = 0.05, across 0", () => {
    const { intervals } = d.parameterIntervals(fit);
    expect(intervals[0].lower).toBeGreaterThan(intervals[0].upper);
    for (const { parameter, lower, upper } of intervals) {
      for (const limit of [lower, upper]) {
        const held = d.fitVonMises(degrees(sample), { fixed: { [parameter]: limit } });
        expect(d.likelihoodRatioTest(held, fit).pValue).toBeCloseTo(0.05, 4);
      }
    }
  });

  it("has intervals and tests that hold their level", () => {
    const random = randomStream(1);
    const misses = { profile: 0, wald: 0, ratio: 0, pearson: 0 };
    for (let i = 0; i < 300; i++) {
      const drawn = d.vonMises({ mu: 2, kappa: 1 }).sample(150, { seed: random });
      const [raw, grouped] = [d.fitVonMises(drawn), d.fitVonMises(countsOf(drawn, circleGrid(8)))];
      const excludes = ({ lower, upper }) => !(lower < 1 && 1 < upper);
      misses.profile += excludes(d.profileLikelihood(raw, { parameter: "kappa" }));
      misses.wald += excludes(d.parameterIntervals(grouped, { method: "wald" }).intervals[1]);
      misses.ratio += d.likelihoodRatioTest(raw, d.fitJonesPewsey(drawn)).pValue < 0.05;
      misses.pearson += d.pearsonTest(grouped).pValue < 0.05;
    }
    // Three binomial standard errors round 15.
    for (const count of Object.values(misses)) expect(Math.abs(count - 15)).toBeLessThan(11.4);
  });

  it("lowers the cut, and halves the p-value, on a bound", () => {
    const bounded = d.fitCardioid(sample);
    expect(bounded).toMatchObject({ atBound: ["rho"], standardErrors: null });
    expect(() => d.parameterIntervals(bounded, { method: "wald" })).toThrow(/method: "profile"/);
    const profile = d.profileLikelihood(bounded, { parameter: "rho" });
    expect([bounded.logLikelihood - profile.cut, profile.upper]).toEqual([
      expect.closeTo(1.3528, 4),
      0.5,
    ]);

    const wide = d.cardioid({ mu: 1, rho: 0.45 }).sample(200, { seed: 1 });
    const test = d.likelihoodRatioTest(
      d.fitCardioid(wide, { fixed: { rho: 0.5 } }),
      d.fitCardioid(wide),
    );
    expect(test.pValue).toBeCloseTo(
      1 - d.normal({ mu: 0, sigma: 1 }).cdf(Math.sqrt(test.statistic)),
      12,
    );
  });

  it("reports both maxima of a family of one's own, and a confidence set in two pieces", () => {
    const family = {
      name: "squared",
      parameters: { root: { lower: -5, upper: 5 } },
      distribution: ({ root }) => d.vonMises({ mu: 0.05 + 0.01 * root, kappa: root * root }),
      starts: () => [{ root: -1 }, { root: 1 }],
    };
    const found = d.fitCircular(sample, { family });
    expect(found.otherMaxima[0].parameters.root).toBeCloseTo(-found.parameters.root, 1);
    const { pieces, warnings } = d.profileLikelihood(found, { parameter: "root" });
    expect(pieces.map(({ lower, upper }) => Math.sign(lower) + Math.sign(upper))).toEqual([-2, 2]);
    expect(warnings).toEqual(["The confidence set is in 2 pieces."]);
  });

  it("ranks families, and leaves out a spike on a tied angle", () => {
    const heavy = d.wrappedCauchy({ mu: 1, rho: 0.8 }).sample(400, { seed: 1 });
    const { ranking } = d.rankFamilies(heavy, { criterion: "bic" });
    expect([ranking[0].name, ranking.at(-1).name, ranking.length]).toEqual([
      "wrapped Cauchy",
      "uniform",
      11,
    ]);
    expect(ranking.reduce((total, { weight }) => total + weight, 0)).toBeCloseTo(1, 12);

    const tied = [...Array(40).fill(1), ...circleGrid(30)];
    expect(d.fitJonesPewsey(tied).collapsed).toBe(true);
    expect(() => d.parameterIntervals(d.fitJonesPewsey(tied))).toThrow(/collapsed/);
    const sound = d.rankFamilies(tied, {
      families: ["von-mises", "wrapped-cauchy", "jones-pewsey"],
    });
    expect([sound.ranking.length, sound.warnings.length]).toEqual([1, 2]);
  });

  it("counts a location that a hypothesis idles as a degree of freedom", () => {
    const [flat, uniform] = [
      d.fitVonMises(degrees(sample), { fixed: { kappa: 0 } }),
      d.fitCircular(sample, { family: "uniform" }),
    ].map((held) => d.likelihoodRatioTest(held, fit));
    expect([flat.degreesOfFreedom, flat.pValue / uniform.pValue]).toEqual([
      2,
      expect.closeTo(1, 9),
    ]);
  });

  it("profiles a parameter whose ceiling the others set", () => {
    const full = d.fitKatoJones(sample);
    const { upper } = d.profileLikelihood(full, { parameter: "gamma" });
    const held = d.fitCircular(sample, { family: full.family, fixed: { gamma: upper } });
    expect(full.logLikelihood - held.logLikelihood).toBeCloseTo(1.9207, 2);
  });

  it("settles on one of two peaks when that is better, or says that only a spike does", () => {
    const twoPeaks = d.circularMixture([1, 4].map((mu) => d.vonMises({ mu, kappa: 20 })));
    for (let seed = 1; seed <= 20; seed++) {
      const drawn = twoPeaks.sample(100, { seed });
      const full = d.fitJonesPewsey(drawn);
      const beaten =
        d.fitJonesPewsey(drawn, { fixed: { psi: -1.8 } }).logLikelihood > full.logLikelihood;
      expect(!beaten || /only a local maximum/.test(full.warnings.join())).toBe(true);
    }
  });

  it("is not stopped by a count whose class has no probability in a double", () => {
    const counts = Array(36).fill(0).with(0, 1e6).with(1, 5e5).with(18, 1);
    const found = d.fitVonMises(groupedAngles(counts));
    expect(found.distribution.probability(Math.PI, 3.3)).toBe(0);
    expect([found.warnings, found.standardErrors.kappa > 0]).toEqual([[], true]);
  });

  it("searches a large sample through a condensed one, at no loss", () => {
    const large = d.jonesPewsey({ mu: 1, kappa: 2, psi: -1.5 }).sample(20_000, { seed: 1 });
    const found = d.fitJonesPewsey(large);
    for (const name of found.free) {
      const at = (z) =>
        logLikelihood(
          d.jonesPewsey({
            ...found.parameters,
            [name]: found.parameters[name] + z * found.standardErrors[name],
          }),
          large,
        );
      expect(Math.max(at(-0.002), at(0.002))).toBeLessThan(found.logLikelihood);
    }
  });

  it("refuses what makes no sense, and says why", () => {
    const counts = groupedAngles([5, 9, 3]);
    expect(() => d.fitVonMises(sample, { fixed: { rho: 1 } })).toThrow(/one of "mu", "kappa"/);
    expect(() => d.fitVonMises(sample, { fixed: { kappa: -1 } })).toThrow(/kappa must be/);
    expect(() => d.fitVonMises(sample, { bounds: { mu: [0, TWO_PI] } })).toThrow(
      /left out for an angle/,
    );
    expect(() => d.fitCircular(sample, { family: "normal" })).toThrow(/"von-mises"/);
    expect(() => d.likelihoodRatioTest(fit, d.fitJonesPewsey(sample.slice(1)))).toThrow(
      /same data/,
    );
    expect(() => d.likelihoodRatioTest(fit, fit)).toThrow(/more free parameters/);
    expect(() => d.rankFits([fit, d.fitVonMises(counts)])).toThrow(/same data/);
    expect(() => d.rankFits([fit, d.fitVonMises(sample.map((theta) => -theta))])).toThrow(
      /same data/,
    );
    expect(() => d.pearsonTest(fit)).toThrow(/groupedAngles/);
    expect(() => d.pearsonTest(d.fitVonMises(counts))).toThrow(/at least 4 classes/);
    const saved = parseResult(JSON.stringify(fit));
    expect(saved.standardErrors).toEqual(fit.standardErrors);
    expect(() => d.profileLikelihood(saved, { parameter: "mu" })).toThrow(/fit it again/);
  });
});
