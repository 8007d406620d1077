import { integrate, linearSpace, minimizeScalar, sum } from "@gyrestat/core";
import { describe, expect, it } from "vitest";
import {
  censoredRelativeBandwidth,
  censoredRelativeDensity,
  censoredRelativeDensityTest,
  censoredRelativeDistribution,
  hazardRatio,
  nelsonAalen,
  productLimit,
  proportionalHazardsTest,
  relativeDensity,
  relativeDistribution,
  relativeHazard,
  relativeLikelihood,
  relativeLikelihoodTest,
  smoothingKernel,
} from "../src/index.ts";
import { expectClose, mean } from "./helpers.ts";
import { lifetimes, retimed, uncensored } from "./lifetimes.ts";

const pair = [lifetimes(150, 1), lifetimes(120, 2, { rate: 1.6 })];
const values = [
  lifetimes(90, 3, { censoring: 0 }).exit,
  lifetimes(70, 4, { censoring: 0, rate: 1.5 }).exit,
];
const complete = values.map(uncensored);
const endedAt = (end, { entry, exit, event }) => ({
  entry,
  exit: exit.map((time) => Math.min(time, end)),
  event: event.map((seen, i) => seen && exit[i] < end),
});
const short = [endedAt(0.8, pair[0]), pair[1]];
const AT = [0, 0.13, 0.5, 0.87, 1];
const SELECTORS = ["rule-of-thumb", "plug-in", "solve-the-equation"];
const binomialError = (runs) => 3.5 * Math.sqrt((0.05 * 0.95) / runs);
const rate = (runs, happens) =>
  mean(Array.from({ length: runs }, (_, run) => Number(happens(2 * run, 2 * run + 1))));

describe("the relative density", () => {
  it.each([{}, { adaptive: true }])(
    "is that of complete data when nothing is hidden: %j",
    (more) => {
      const options = { bandwidth: 0.1, kernel: "gaussian", gridSize: 9, ...more };
      const [ours, theirs] = [
        censoredRelativeDensity(...complete, options),
        relativeDensity(...values, { ...options, grades: "empirical" }),
      ];
      expectClose(ours.density, theirs.density, 1e-11);
      expectClose(ours.band?.upper ?? [], theirs.band?.upper ?? [], 1e-9);
      expect(ours.warnings).toEqual([]);
    },
  );

  it("has the variance r + κ² r² for complete data", () => {
    const options = { bandwidth: 0.1, kernel: "gaussian", interval: "wald", at: [0.5] };
    const [{ lower, upper, estimate: r }] = censoredRelativeDensityTest(
      ...complete,
      options,
    ).intervals;
    const error = Math.sqrt((0.2821 * (r + (70 / 90) * r * r)) / 7);
    expect((upper - lower) / (2 * 1.96 * error)).toBeCloseTo(1, 1);
  });

  it.each(SELECTORS)("depends only on ranks, under %s", (bandwidth) => {
    const options = { bandwidth, gridSize: 7 };
    const moved = pair.map((sample) => retimed(sample, (time) => 1e9 + Math.exp(time)));
    expect(censoredRelativeDensity(...moved, options).density).toEqual(
      censoredRelativeDensity(...pair, options).density,
    );
  });

  it("scales a bandwidth to the kernel, and keeps them together", () => {
    const bandwidth = censoredRelativeBandwidth(...pair, {
      method: "plug-in",
      kernel: "epanechnikov",
    });
    expect(
      bandwidth.value / censoredRelativeBandwidth(...pair, { method: "plug-in" }).value,
    ).toBeCloseTo(2.2138, 4);
    expect(() => censoredRelativeDensity(...pair, { bandwidth, kernel: "gaussian" })).toThrow(
      /for which the bandwidth was chosen/,
    );
    expect(() => censoredRelativeDensity(...pair, { bandwidth: "ste" })).toThrow(
      /"solve-the-equation"/,
    );
  });

  it("ends with the reference, says so, and rescales nothing", () => {
    const fit = censoredRelativeDensity(...short, { level: null });
    expect(fit.t.at(-1)).toBe(productLimit(short[0]).mass);
    expect(fit.mass).toBeCloseTo(productLimit(short[1]).cdf(0.8), 12);
    const area = (upper) => integrate((t) => fit.pdf([t])[0], { lower: 0, upper }).value;
    expectClose([area(0.3), area(fit.reach)], [fit.cdf([0.3])[0], fit.mass], 1e-8);
    expect(fit.warnings.join()).toMatch(
      /reference ends at 0.8, before the comparison does.*is left out/,
    );
    expect(() => fit.pdf([0.9])).toThrow(/where follow-up ends/);
    expect(censoredRelativeDensityTest(...short).intervals.every(({ t }) => t <= fit.reach)).toBe(
      true,
    );
    const whole = censoredRelativeDensity(...short, { support: "unit", level: null });
    expect(whole.mass).toBeCloseTo(productLimit(short[1]).mass, 12);
    expect(whole.warnings.join()).toMatch(/piles up/);
  });

  it("varies the bandwidth by the root of r itself on a short support", () => {
    const options = { bandwidth: 0.04, boundary: "none", level: null };
    const pilot = censoredRelativeDensity(...short, options);
    const [zero, one] = short.map((sample) => productLimit(sample));
    const terms = [...one.curve.times]
      .filter((time) => time <= 0.8)
      .map((time) => {
        const h = 0.04 / Math.sqrt(pilot.pdf([zero.cdf(time)])[0]);
        return (
          ((one.cdf(time) - one.cdf(time - 1e-9)) *
            smoothingKernel("gaussian").pdf((0.3 - zero.cdf(time)) / h)) /
          h
        );
      });
    expect(
      censoredRelativeDensity(...short, { ...options, adaptive: true }).pdf([0.3])[0],
    ).toBeCloseTo(sum(terms), 9);
  });

  it("spreads tied events as for complete samples", () => {
    const coarse = values.map((sample) => sample.map((x) => Math.ceil(4 * x)));
    const samples = coarse.map(uncensored);
    for (const ties of ["spread", "upper"]) {
      const options = { ties, bandwidth: 0.05, kernel: "gaussian", level: null };
      expectClose(
        censoredRelativeDensity(...samples, options).pdf(AT),
        relativeDensity(...coarse, { ...options, grades: "empirical" }).pdf(AT),
        1e-10,
      );
    }
    expectClose(
      censoredRelativeDistribution(...samples).cdf(AT),
      relativeDistribution(...coarse).cdf(AT),
      1e-10,
    );
  });

  it("finds no difference between a coarsely timed sample and itself", () => {
    const sample = lifetimes(600, 1, { round: 0.4 });
    const [inside, ones] = [
      [0.1, 0.3, 0.5],
      [1, 1, 1],
    ];
    const { t, probability, cdf } = censoredRelativeDistribution(sample, sample);
    expectClose(probability, t, 1e-12);
    expectClose(cdf(inside), inside, 1e-12);
    expectClose(
      censoredRelativeDensity(sample, sample, { bandwidth: 0.04 }).pdf(inside),
      ones,
      0.01,
    );
    expectClose(relativeHazard(sample, sample, { bandwidth: 0.1 }).at(inside), ones, 0.01);
    const pValue = (ties) => censoredRelativeDensityTest(sample, sample, { ties }).pValue;
    expect(pValue("spread")).toBe(1);
    expect(pValue("upper")).toBeLessThan(0.01);
  });

  it("flags a variance that rests on an empty risk set", () => {
    const late = retimed(pair[1], (time) => time + 0.7);
    const test = (other) =>
      censoredRelativeDensityTest(pair[0], other, { interval: "wald", bandwidth: 0.1 });
    const rule = (other) => censoredRelativeBandwidth(pair[0], other, { window: [0.3, 0.9] });
    for (const run of [test, rule]) {
      expect(run(late).warnings.join()).toMatch(/next to nobody at risk/);
      expect(run(pair[1]).warnings.join()).not.toMatch(/next to nobody/);
    }
  });

  it("takes the kernel of an earlier selection", () => {
    const bandwidth = censoredRelativeBandwidth(...pair, { kernel: "biweight" });
    expect(censoredRelativeDensity(...pair, { bandwidth, level: null }).kernel).toBe("biweight");
  });

  it("flags ties and unequal starts, and refuses samples that do not overlap", () => {
    const warnings = (...samples) =>
      censoredRelativeDensity(...samples, { level: null }).warnings.join();
    expect(warnings(lifetimes(50, 1, { round: 0.2 }), lifetimes(50, 2, { round: 0.2 }))).toMatch(
      /tied with a reference event/,
    );
    expect(
      warnings(
        pair[0],
        retimed(pair[1], (time) => time + 0.5),
      ),
    ).toMatch(/comparison is first seen at 0.5/);
    expect(() =>
      warnings(
        short[0],
        retimed(pair[1], (time) => time + 5),
      ),
    ).toThrow(/cannot be compared/);
    expect(() => warnings(pair[0], { exit: [1], event: [0] })).toThrow(/comparison has no event/);
  });

  it.each([1, 2, 3])("is finite for %d rows", (n) => {
    const tiny = [
      [1, 3, 5],
      [2, 2, 6],
    ].map((exit) => uncensored(exit.slice(0, n)));
    for (const bandwidth of SELECTORS) {
      const { density, band } = censoredRelativeDensity(...tiny, { bandwidth, gridSize: 5 });
      expect([...density, ...band.lower, ...band.upper].every(Number.isFinite)).toBe(true);
    }
  });

  it("bins a large sample with little change, and finds its curve and local bandwidths", () => {
    // Exponential rates 1 and 3 give r = 3(1 - t)², so r″ = 6 and r′ = -3 at 1/2.
    const quantiles = (n, scale) =>
      uncensored(new Float64Array(n).map((_, i) => -Math.log((i + 0.5) / n) / scale));
    const large = [quantiles(19_000, 1), quantiles(21_000, 3)];
    const options = { bandwidth: 0.03, gridSize: 5, level: null };
    const [fit, exact] = ["auto", "exact"].map((computation) =>
      censoredRelativeDensity(...large, { ...options, computation }),
    );
    expect([fit.computation, exact.computation]).toEqual(["binned", "exact"]);
    expectClose(fit.density, exact.density, 1e-4);
    const noise = 0.75 / 21_000 + 0.75 ** 2 / 19_000;
    expect(fit.localBandwidth([0.5])[0] / ((0.2821 * noise) / 36) ** 0.2).toBeCloseTo(1, 2);
    const smooth = censoredRelativeDistribution(...large, {
      method: "kernel",
      kernel: "gaussian",
      ...options,
    });
    expect(smooth.localBandwidth([0.5])[0] / Math.cbrt(noise / Math.sqrt(Math.PI) / 9)).toBeCloseTo(
      1,
      1,
    );
  });

  it("has a test that holds its level when follow-up is short, and finds a difference", () => {
    const rejects = (...seeds) =>
      censoredRelativeDensityTest(...seeds.map((seed) => endedAt(0.6, lifetimes(60, seed))))
        .pValue < 0.05;
    expect(rate(100, rejects)).toBeLessThan(0.05 + binomialError(100));
    expect(
      censoredRelativeDensityTest(pair[0], lifetimes(120, 2, { rate: 4 })).pValue,
    ).toBeLessThan(0.001);
  });
});

describe("the relative distribution", () => {
  it.each(["empirical", "kernel", "transformed"])(
    "by the %s method is that of complete data",
    (method) => {
      const options = method === "empirical" ? {} : { method, bandwidth: 0.15 };
      expectClose(
        censoredRelativeDistribution(...complete, options).cdf(AT),
        relativeDistribution(...values, options).cdf(AT),
        1e-12,
      );
    },
  );

  it("composes the two laws, and draws the corners of its steps", () => {
    const fit = censoredRelativeDistribution(...short);
    const [zero, one] = short.map((sample) => productLimit(sample));
    expect(fit.cdf([0.3])[0]).toBe(one.cdf(zero.quantile(0.3)));
    expect([fit.t.at(-1), fit.probability[20]]).toEqual([zero.mass, fit.cdf([fit.t[20]])[0]]);
    expect(() => censoredRelativeDistribution(...short, { bandwidth: 0.1 })).toThrow(
      /absent for the method/,
    );
  });

  it.each(["empirical", "kernel"])(
    "has standard errors that match the spread of %s estimates",
    (method) => {
      const options = {
        method,
        level: null,
        ...(method === "kernel" && { bandwidth: 0.1, gridSize: 2 }),
      };
      const fitOf = (run, more) =>
        censoredRelativeDistribution(lifetimes(100, 2 * run), lifetimes(100, 2 * run + 1), {
          ...options,
          ...more,
        });
      const spread = Math.sqrt(
        mean(Array.from({ length: 200 }, (_, run) => (fitOf(run).cdf([0.4])[0] - 0.4) ** 2)),
      );
      for (const more of [{}, { variance: "bootstrap", replicates: 25 }]) {
        const errors = Array.from(
          { length: 12 },
          (_, run) => fitOf(run, more).standardError([0.4])[0],
        );
        // The spread has a standard error of 5%, and the mean of the errors about as much.
        expect(Math.abs(mean(errors) / spread - 1)).toBeLessThan(0.25);
      }
    },
  );
});

describe("empirical likelihood", () => {
  const fit = relativeLikelihood(...pair, { at: 0.4, bandwidth: 0.2 });

  it("is 0 at the estimate, and χ² at the limits", () => {
    expect(fit.deviance(fit.estimate)).toBeCloseTo(0, 10);
    expectClose(
      Object.values(fit.interval).map((limit) => fit.scale * fit.deviance(limit)),
      [3.841459, 3.841459],
      1e-4,
    );
    expect(
      relativeLikelihoodTest(...pair, { at: 0.4, bandwidth: 0.2, value: fit.interval.upper })
        .pValue,
    ).toBeCloseTo(0.05, 5);
    expect(fit.deviance(0)).toBeGreaterThan(50);
  });

  it("equals a plain search over η and λ", () => {
    const { cdf } = smoothingKernel("biweight");
    const deviance = (sample, eta, target) => {
      const errors = sample.map((x) => cdf((eta - x) / 0.1) - target);
      const ends = {
        lower: -1 / Math.max(...errors),
        upper: -1 / Math.min(...errors),
        tolerance: 1e-6,
      };
      return -minimizeScalar((lambda) => -2 * sum(errors.map((e) => Math.log1p(lambda * e))), ends)
        .value;
    };
    const least = Math.min(
      ...linearSpace(0.4, 1.2, 321).map(
        (eta) => deviance(values[0], eta, 0.5) + deviance(values[1], eta, 0.45),
      ),
    );
    expect(relativeLikelihood(...complete, { bandwidth: 0.1 }).deviance(0.45)).toBeCloseTo(
      least,
      2,
    );
  });

  it("needs no scale for complete data", () => {
    const large = [1, 2].map((seed) => uncensored(lifetimes(3000, seed, { censoring: 0 }).exit));
    expect(relativeLikelihoodTest(...large, { bandwidth: 0.03 }).scale).toBeCloseTo(1, 1);
  });

  it("holds its level at an early quantile of samples of unlike sizes", () => {
    const rejects = (a, b) =>
      relativeLikelihoodTest(lifetimes(300, a), lifetimes(50, b), { at: 0.1 }).pValue < 0.05;
    expect(rate(100, rejects)).toBeLessThan(0.05 + binomialError(100));
  });

  it("holds its level with the default bandwidths, on any clock", () => {
    const rejects = (...seeds) =>
      relativeLikelihoodTest(...seeds.map((seed) => lifetimes(80, seed))).pValue < 0.05;
    expect(Math.abs(rate(200, rejects) - 0.05)).toBeLessThan(binomialError(200));
    const moved = pair.map((sample) => retimed(sample, (time) => 1.7e9 + 86_400 * time));
    expect(relativeLikelihoodTest(...moved).statistic).toBeCloseTo(
      relativeLikelihoodTest(...pair).statistic,
      5,
    );
  });

  it("flags an empty window, and refuses a quantile that is never reached", () => {
    const apart = [uncensored([1, 2, 8, 9]), uncensored([1.5, 8.5, 9.5])];
    expect(relativeLikelihood(...apart, { bandwidth: 0.1 }).warnings.join()).toMatch(/taken as 1/);
    expect(() => relativeLikelihood(...short, { at: 0.9 })).toThrow(/reaches only/);
  });
});

describe("hazards", () => {
  const doubled = [lifetimes(3000, 1), lifetimes(3000, 2, { rate: 2 })];

  it("find a constant ratio, which is the reciprocal of Li's slope", () => {
    for (const intercept of [false, true]) {
      const { ratio, slope } = hazardRatio(...doubled, { intercept });
      expectClose([ratio / 2, 2 * slope], [1, 1], 0.1);
    }
    expectClose(relativeHazard(...doubled, { bandwidth: 0.4 }).at([0, 0.5, 1]), [2, 2, 2], 0.35);
  });

  it("smooth the comparison's whole cumulative hazard", () => {
    const fit = relativeHazard(...pair, { window: [0, 1] });
    const [zero, one] = pair.map((sample) => nelsonAalen(sample).cumulativeHazard(1));
    expect(fit.t.at(-1)).toBeCloseTo(zero, 12);
    expect(
      zero * mean([...fit.at(linearSpace(0.001, 0.999, 500).map((u) => u * zero))]),
    ).toBeCloseTo(one, 3);
    expect(() => relativeHazard(...pair, { window: [50, 60] })).toThrow(/wider window/);
  });

  it("test a constant ratio at its level, and reject a changing or a wrong one", () => {
    const rejects = (a, b) =>
      proportionalHazardsTest(lifetimes(60, a), lifetimes(60, b, { rate: 1.5 }), { replicates: 19 })
        .pValue <= 0.05;
    expect(rate(60, rejects)).toBeLessThan(0.05 + binomialError(60));
    const options = { replicates: 99 };
    expect(
      proportionalHazardsTest(
        lifetimes(300, 1),
        lifetimes(300, 2, { lifetime: Math.sqrt }),
        options,
      ).pValue,
    ).toBeLessThan(0.05);
    expect(proportionalHazardsTest(...pair, { ...options, ratio: 4 }).pValue).toBeLessThan(0.05);
  });
});
