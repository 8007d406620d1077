import { integrate, linearSpace, normalCdf, sum } from "@gyrestat/core";
import { normal, uniform } from "@gyrestat/distributions";
import { mannWhitneyTest } from "@gyrestat/inference";
import { describe, expect, it } from "vitest";
import {
  levelSetRoc,
  relativeDecomposition,
  relativeDensity,
  relativeDistribution,
  relativeLaw,
  relativeSummary,
  rocBandwidthConstant,
  rocBandwidths,
  rocCurve,
} from "../src/index.ts";
import { expectClose, mean } from "./helpers.ts";

const [healthy, ill] = [normal({ mu: 0, sigma: 1 }), normal({ mu: 1, sigma: 0.6 })];
const [x, y] = [[...healthy.sample(100, { seed: 1 })], [...ill.sample(35, { seed: 2 })]];
const [tiedX, tiedY] = [x, y].map((sample) => sample.map((value) => Math.round(2 * value)));
const at = [0.01, 0.07, 0.333, 0.5, 0.83, 0.95];
const share = (sample, test) => mean(sample.map((value) => Number(test(value))));
const variance = (values) =>
  sum(values.map((value) => (value - mean(values)) ** 2)) / (values.length - 1);

describe("the relative distribution", () => {
  it("warns when its rule smooths over a narrow comparison sample", () => {
    const narrow = y.map((value) => value / 100);
    expect(relativeDistribution(x, narrow, { method: "kernel" }).warnings).toEqual([
      expect.stringMatching(/bunched/),
    ]);
    expect(relativeDistribution(x, y, { method: "kernel" }).warnings).toEqual([]);
  });

  it.each([
    [x, y],
    [tiedX, tiedY],
  ])("is F₁ at the reference's quantiles", (first, second) => {
    const sorted = first.toSorted((a, b) => a - b);
    const expected = [1, 7, 34, 50, 83, 95].map((rank) =>
      share(second, (v) => v <= sorted[rank - 1]),
    );
    expectClose(relativeDistribution(first, second, { ties: "upper" }).cdf(at), expected, 1e-15);
  });

  it("is the diagonal for equal discrete samples", () => {
    const counts = [0, 0, 0, 1, 1, 5];
    expectClose(relativeDistribution(counts, counts).cdf(at), at, 1e-15);
  });

  it("with a kernel, is the integral of the relative density", () => {
    const options = { bandwidth: 0.2, grades: "empirical" };
    const { pdf } = relativeDensity(x, y, options);
    const integral = integrate((t) => pdf([t])[0], {
      lower: 0,
      upper: 0.8,
      relativeTolerance: 1e-7,
    });
    const fit = relativeDistribution(x, y, { method: "kernel", ...options });
    expect(fit.cdf([0.8])[0]).toBeCloseTo(integral.value, 6);
  });

  it("transformed, smooths on the scale of its pilot", () => {
    const options = { kernel: "gaussian", boundary: "none" };
    const { cdf } = relativeDistribution(x, y, { method: "kernel", bandwidth: 0.2, ...options });
    const moved = [...cdf(y.map((value) => share(x, (other) => other <= value)))];
    const fit = relativeDistribution(x, y, {
      method: "transformed",
      bandwidth: 0.1,
      pilotBandwidth: 0.2,
      ...options,
    });
    expectClose(
      fit.cdf(at),
      cdf(at).map((p) => mean(moved.map((u) => normalCdf((p - u) / 0.1)))),
      1e-12,
    );
  });

  it.each(["empirical", "kernel", "smooth", "transformed"])("by %s is near the truth", (method) => {
    const samples = [healthy, ill].map((law, k) => law.sample(3000, { seed: k + 3 }));
    const fit = relativeDistribution(...samples, {
      method,
      gridSize: method === "empirical" ? undefined : 2,
    });
    // About three standard errors, at the steepest point.
    expectClose(fit.cdf(at), relativeLaw(healthy, ill).cdf(at), 0.07);
  });

  it("refuses an option that its method would ignore", () => {
    expect(() => relativeDistribution(x, y, { bandwidth: 0.1 })).toThrow(/absent .* "empirical"/);
  });
});

describe("the ROC curve", () => {
  it("has the rates at each threshold, with ties", () => {
    const { thresholds, sensitivity, falsePositiveRate, best } = rocCurve(tiedX, tiedY);
    expectClose(
      sensitivity,
      thresholds.map((cut) => share(tiedY, (v) => v >= cut)),
      1e-15,
    );
    expectClose(
      falsePositiveRate,
      thresholds.map((cut) => share(tiedX, (v) => v >= cut)),
      1e-15,
    );
    const gains = sensitivity.map((found, i) => found - falsePositiveRate[i]);
    expect(best.sensitivity + best.specificity - 1).toBeCloseTo(Math.max(...gains), 14);
  });

  it("has Mann and Whitney's area, and DeLong's error", () => {
    const roc = rocCurve(tiedX, tiedY);
    const placed = (own, other) =>
      own.map((a) => mean(other.map((b) => (1 + Math.sign(a - b)) / 2)));
    expect(roc.area).toBeCloseTo(1 - mannWhitneyTest(tiedX, tiedY).statistic / 3500, 14);
    expect(roc.standardError ** 2).toBeCloseTo(
      variance(placed(tiedY, tiedX)) / 35 + variance(placed(tiedX, tiedY)) / 100,
      14,
    );
    const logit = (p) => Math.log(p / (1 - p));
    const reach = (1.959964 * roc.standardError) / (roc.area * (1 - roc.area));
    expect(logit(roc.interval.upper) - logit(roc.area)).toBeCloseTo(reach, 6);
  });

  it.each(["empirical", "smooth"])("is 1 - R(1 - p), when %s", (method) => {
    const mirrored = relativeDistribution(x, y, { method }).cdf(at.map((p) => 1 - p));
    expectClose(
      rocCurve(x, y, { method }).at(at),
      mirrored.map((below) => 1 - below),
      1e-12,
    );
  });

  it("smoothed, has the area of the blurred comparisons", () => {
    const pairs = y.flatMap((b) => x.map((a) => normalCdf((b - a) / 0.5)));
    expect(rocCurve(x, y, { method: "smooth", bandwidths: [0.3, 0.4] }).area).toBeCloseTo(
      mean(pairs),
      6,
    );
  });

  it("turns round only when asked", () => {
    const [usual, turned] = [rocCurve(x, y), rocCurve(x, y, { direction: "lower" })];
    expect(turned.area).toBeCloseTo(1 - usual.area, 14);
    expect(turned.warnings[0]).toMatch(/under 1\/2/);
    expectClose(
      turned.sensitivity,
      turned.thresholds.map((cut) => share(y, (v) => v <= cut)),
      1e-15,
    );
  });

  // From pROC: auc, var and coords, with the directions "<" and ">".
  it.each([
    ["higher", [0.7142857143, 0.1356885493, 0.3714285714, 0.7619047619]],
    ["lower", [0.2857142857, 0.1356885493, 0, 0.2380952381]],
  ])("agrees with R on tied data when cases are %s", (direction, expected) => {
    const roc = rocCurve([1, 2, 2, 3, 3, 3, 5, 6], [2, 3, 3, 4, 6, 6, 7], { direction });
    expectClose([roc.area, roc.standardError, ...roc.at([0.1, 0.5])], expected, 1e-8);
  });

  it("flags samples that do not overlap", () => {
    const far = y.map((value) => value + 30);
    expect(rocCurve(x, far)).toMatchObject({
      area: 1,
      warnings: [expect.stringMatching(/no standard error/)],
    });
    for (const method of ["normal-reference", "hall-hyndman"]) {
      expect(rocBandwidths(x, far, { method }).map(({ status }) => status)).toEqual([
        "fallback",
        "fallback",
      ]);
    }
    expect(() => rocCurve(x, [1, 1], { method: "smooth" })).toThrow(/spread/);
  });
});

describe("the ROC bandwidths", () => {
  it("have the constant of the defining integrals", () => {
    const [f0, f1] = [normal({ mu: 2, sigma: 3 }), normal({ mu: -1, sigma: 2 })];
    const over = (f) => integrate(f, { lower: -30, upper: 30 }).value;
    const cube =
      over((u) => f0.pdf(u) * f1.pdf(u) ** 2) /
      (Math.sqrt(Math.PI) * over((u) => (((u - 2) / 9) * f0.pdf(u) * f1.pdf(u)) ** 2));
    expect(rocBandwidthConstant(f0.parameters, f1.parameters)).toBeCloseTo(Math.cbrt(cube), 8);
  });

  it.each(["lloyd-yong", "normal-reference", "hall-hyndman"])("by %s follow the unit", (method) => {
    const moved = [x, y].map((sample) => sample.map((value) => (value + 7) * 1e-180));
    const [plain, scaled] = [[x, y], moved].map((samples) => rocBandwidths(...samples, { method }));
    expectClose(
      scaled.map(({ value }) => value * 1e180),
      plain.map(({ value }) => value),
      1e-6,
    );
  });

  it("by plug-in approach the constant", () => {
    const scores = (law) => linearSpace(0.5, 2999.5, 3000).map((rank) => law.quantile(rank / 3000));
    const [{ value }] = rocBandwidths(scores(healthy), scores(ill), { method: "hall-hyndman" });
    expect(Math.abs((value * Math.cbrt(3000)) / 1.45504891 - 1)).toBeLessThan(0.15);
  });

  it.each([
    [0.5, 0.25],
    [1, 0.1],
  ])("by plug-in stay near the constant for cases of mean %d and spread %d", (mu, sigma) => {
    const laws = [healthy, normal({ mu, sigma })];
    const chosen = [1, 2, 3, 4, 5].map((seed) =>
      rocBandwidths(...laws.map((law, k) => law.sample(1000, { seed: seed + 10 * k })), {
        method: "hall-hyndman",
      }),
    );
    for (const k of [0, 1]) {
      const best = rocBandwidthConstant(laws[k].parameters, laws[1 - k].parameters) / 10;
      expect(Math.abs(mean(chosen.map((pair) => Math.log(pair[k].value / best))))).toBeLessThan(
        0.25,
      );
    }
  });
});

describe("summaries", () => {
  it.each([0, 1, 6])("of normal laws %d apart have their closed forms", (mu) => {
    const law = relativeLaw(healthy, normal({ mu, sigma: 1 }));
    const { kullbackLeibler, overlap } = relativeSummary(law);
    expect(kullbackLeibler).toBeCloseTo(mu ** 2 / 2, 7);
    expect(overlap).toBeCloseTo(2 * normalCdf(-mu / 2), 7);
    expect(levelSetRoc(law).area).toBeCloseTo(normalCdf(mu / Math.SQRT2), 3);
  });

  it("count mass outside the reference's support", () => {
    const law = relativeLaw(uniform({ lower: 0, upper: 1 }), uniform({ lower: 0.5, upper: 2.5 }));
    expect(relativeSummary(law)).toMatchObject({
      kullbackLeibler: Infinity,
      overlap: expect.closeTo(0.25, 8),
    });
    expect(levelSetRoc(law).rule).toMatchObject({
      sensitivity: expect.closeTo(0.75, 8),
      specificity: 1,
    });
  });

  it("of an estimate approach those of the laws, and find cases in both tails", () => {
    const wide = normal({ mu: 0, sigma: 1.5 });
    const samples = [healthy, wide].map((law, k) => law.sample(4000, { seed: k + 1 }));
    const fit = relativeDensity(...samples, {
      bandwidth: 0.08,
      computation: "binned",
      level: null,
    });
    const truth = relativeSummary(relativeLaw(healthy, wide));
    expect(Math.abs(relativeSummary(fit).overlap - truth.overlap)).toBeLessThan(0.03);
    const { regions } = levelSetRoc(fit, { threshold: 1.3 });
    expect([regions.length, regions[0].from, regions[1].to]).toEqual([2, 0, 1]);
    expectClose(fit.pdf([regions[0].to, regions[1].from]), [1.3, 1.3], 1e-9);
  });

  it.each([
    [{ location: "mean" }, (v) => v + 0.5, { shift: 0.5, stretch: 1 }],
    [{ shift: "multiplicative" }, (v) => 1.25 * v, { shift: 1.25, stretch: 1 }],
    [{ scale: "interquartile-range" }, (v) => 2 * v - 5, { shift: 0, stretch: 2 }],
  ])("a decomposition by %j leaves no shape", (options, map, { shift, stretch }) => {
    const scores = linearSpace(0.5, 400.5, 401).map((rank) => 5 + healthy.quantile(rank / 401));
    const parts = relativeDecomposition(scores, scores.map(map), {
      ...options,
      bandwidth: 0.1,
      gridSize: 2,
    });
    expectClose([parts.shift, parts.stretch], [shift, stretch], 1e-12);
    expectClose(
      parts.shape.pdf(at),
      at.map(() => 1),
      0.1,
    );
    expectClose((parts.scale ?? parts.location).pdf(at), parts.overall.pdf(at), 0.02);
  });
});
