import { randomStream } from "@gyrestat/core";
import {
  binomial,
  exponential,
  finiteDistribution,
  normal,
  poisson,
  uniform,
} from "@gyrestat/distributions";
import { describe, expect, test } from "vitest";
import {
  andersonDarlingTest,
  correlation,
  cramerVonMisesTest,
  kolmogorovSmirnovTest,
  normalityTest,
  quantileBand,
} from "../src/index.ts";
import { expectClose, expectRate } from "./helpers.ts";

const standard = normal({ mu: 0, sigma: 1 });
const draw = (seed, n) => standard.sample(n, { seed });
const toHalves = (values) => values.map((value) => Math.round(2 * value) / 2);

describe.each(Object.entries({ kolmogorovSmirnovTest, cramerVonMisesTest, andersonDarlingTest }))(
  "%s against a law",
  (_, run) => {
    const counts = poisson({ lambda: 2 });

    test.each([
      ["exact values", standard, (seed) => draw(seed, 20)],
      ["three values", standard, (seed) => draw(seed, 3)],
      ["rounded values", standard, (seed) => toHalves(draw(seed, 40))],
      ["counts", counts, (seed) => counts.sample(30, { seed })],
    ])("holds its level with %s", (_, law, sample) => {
      const seed = randomStream(1);
      expectRate(() => run(sample(seed), law, { replicates: 9, seed }).pValue <= 0.2, {
        runs: 300,
        rate: 0.2,
      });
    });

    test("is the same for a law, its distribution function and the transformed values", () => {
      const x = draw(2, 30);
      expectClose(run(x, standard.cdf).pValue, run(x, standard).pValue);
      expectClose(
        run(x.map(standard.cdf), uniform({ lower: 0, upper: 1 })).pValue,
        run(x, standard).pValue,
      );
    });

    test("gives a tiny p-value, not 0, far from the law", () => {
      const { pValue } = run(
        draw(2, 10).map((x) => x + 10),
        standard,
      );
      expect(pValue).toBeGreaterThan(0);
      expect(pValue).toBeLessThan(1e-8);
    });

    test("finds the rounding, and warns where the p-value cannot allow for it", () => {
      const x = toHalves(draw(3, 200));
      expect(run(x, standard, { replicates: 9 })).toMatchObject({
        classWidth: 0.5,
        method: "simulation",
        warnings: [],
      });
      expect(run(x, standard.cdf).warnings.join()).toMatch(/too large/);
      expect(run(x, standard, { classWidth: 0 }).warnings.join()).toMatch(/ties/);
      expect(run([0, 0, 0, ...draw(3, 20)], standard).warnings.join()).toMatch(/ties/);
      expect(() => run(x, standard, { classWidth: 0.3 })).toThrow(/multiples/);
      expect(run([1, 2.5], counts, { replicates: 9 }).warnings.join()).toMatch(/2.5 is impossible/);
    });

    test("copes with one value, and with a law of one value", () => {
      expect(Math.abs(run([standard.quantile(0.9)], standard).pValue - 0.2)).toBeLessThan(0.016);
      expect(run([3, 3], finiteDistribution({ values: [3] }), { replicates: 9 }).pValue).toBe(1);
    });

    test("refuses what is no law", () => {
      expect(() => run([1, 2], (x) => x)).toThrow(/function at 2/);
      expect(() => run([1, 2], standard.pdf)).toThrow(/function at 2/);
      expect(() => run([1, 2], { kind: "fit", distribution: standard })).toThrow(
        /linearGoodnessOfFitTest/,
      );
    });
  },
);

test("the simulated p-value of coin flips is the binomial one", () => {
  const flips = Array.from({ length: 20 }, (_, i) => Number(i < 6));
  const coin = finiteDistribution({ values: [0, 1] });
  const { pValue, statistic } = kolmogorovSmirnovTest(flips, coin, { alternative: "greater" });
  expectClose(statistic, 0.2);
  expect(Math.abs(pValue - binomial({ trials: 20, p: 0.5 }).cdf(6))).toBeLessThan(0.01);
});

test("A² stays finite for a far outlier, and is flagged if a value is impossible", () => {
  expect(andersonDarlingTest([...draw(1, 20), 50], standard).statistic).toBeLessThan(100);
  const impossible = andersonDarlingTest(draw(1, 20), exponential({ rate: 1 }));
  expect(impossible).toMatchObject({
    statistic: Infinity,
    pValue: 0,
    warnings: [expect.stringMatching(/infinite/)],
  });
});

describe.each([
  "shapiro-wilk",
  "shapiro-francia",
  "anderson-darling",
  "cramer-von-mises",
  "lilliefors",
])("the %s test of normality", (method) => {
  test.each([3, 5, 10, 60])("holds its level at n = %i", (n) => {
    const seed = randomStream(n);
    expectRate(
      () => normalityTest(draw(seed, n), { method, replicates: 19, seed }).pValue <= 0.05,
      { runs: 300 },
    );
  });

  test("holds its level with rounded values, where the published formula warns", () => {
    const seed = randomStream(1);
    const run = (options) => normalityTest(toHalves(draw(seed, 80)), { method, ...options });
    expectRate(() => run({ replicates: 9, seed }).pValue <= 0.2, { runs: 120, rate: 0.2 });
    expect(run({ pValueMethod: "asymptotic" }).warnings.join()).toMatch(/far too small/);
  });

  test("ignores location and scale, and rejects a skewed law", () => {
    const x = exponential({ rate: 1 }).sample(50, { seed: 1 });
    const { pValue } = normalityTest(x, { method });
    expect(pValue).toBeLessThan(0.01);
    for (const moved of [(v) => 1e-200 * v, (v) => -1e200 * v, (v) => 1.7e9 + v]) {
      expectClose(normalityTest(x.map(moved), { method }).pValue, pValue, 1e-4);
    }
  });
});

test("a test of normality needs three values that differ, and says when its formula ends", () => {
  expect(() => normalityTest([1, 2])).toThrow(/at least 3/);
  expect(() => normalityTest([1, 1, 1])).toThrow(/no shape/);
  const large = normalityTest(exponential({ rate: 1 }).sample(6000, { seed: 1 }));
  expect(large).toMatchObject({
    test: "Anderson-Darling normality",
    warnings: [expect.stringMatching(/upper bound/)],
  });
});

test("Shapiro-Wilk p-values of small samples are those of R's shapiro.test", () => {
  const x = [1.4, 0.35, 2.62, -0.2, 1.18, 3.05, 0.77, 1.96, 0.52, 2.31, 9.27];
  expectClose(
    [3, 4, 5, 6, 11].map((n) => normalityTest(x.slice(0, n)).pValue),
    [0.9174735058458, 0.7918908692599, 0.8915233974954, 0.7570059029583, 0.0009805765193],
  );
});

test("quantile bands cover as they say", () => {
  const seed = randomStream(1);
  const leaves = (method, ranks) => {
    const { lower, upper } = quantileBand(standard, { n: 20, method, level: 0.8 });
    return () =>
      draw(seed, 20)
        .sort()
        .some((x, i) => ranks(i) && (x < lower[i] || x > upper[i]));
  };
  expectRate(
    leaves("pointwise", (i) => i === 0),
    { rate: 0.2 },
  );
  expectRate(
    leaves("asymptotic", (i) => i === 10),
    { rate: 0.2 },
  );
  expectRate(
    leaves("simultaneous", () => true),
    { rate: 0.2 },
  );
  const { ranks } = quantileBand(standard, { n: 1e6, method: "asymptotic" });
  expect([ranks[0], ranks.at(-1)]).toEqual([1, 1e6]);
});

test("a count far beyond the cells of a discrete law is pointed out", () => {
  const { warnings } = andersonDarlingTest([2, 3, 1, 4, 500], poisson({ lambda: 3 }), {
    replicates: 9,
  });
  expect(warnings).toEqual([expect.stringContaining("500 is all but impossible")]);
});

test("A² of a long sample with far tails is eq. 6.7", () => {
  const x = standard.sample(2003, { seed: 1 }).with(0, -50).with(1, 12).sort();
  const n = x.length;
  const total = x.reduce(
    (sum, value, i) =>
      sum + (2 * i + 1) * (standard.logCdf(value) + standard.logSurvival(x[n - 1 - i])),
    0,
  );
  expectClose(andersonDarlingTest(x, standard).statistic, -n - total / n);
});

test("W′ of a long sample is the squared correlation with Blom's scores", () => {
  const x = standard.sample(3001, { seed: 2 }).sort();
  const scores = x.map((_, i) => standard.quantile((i + 5 / 8) / (x.length + 1 / 4)));
  expectClose(
    normalityTest(x, { method: "shapiro-francia" }).statistic,
    correlation(x, scores) ** 2,
    1e-13,
  );
});

test("Shapiro-Wilk keeps its level with steps over a deviation", () => {
  const seed = randomStream(1);
  const rejects = () => {
    const x = standard.sample(400, { seed }).map((value) => Math.round(value / 1.15));
    return normalityTest(x, { replicates: 4, seed }).pValue <= 0.2;
  };
  expectRate(rejects, { runs: 400, rate: 0.2 });
});
