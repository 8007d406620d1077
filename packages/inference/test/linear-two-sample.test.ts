import { randomStream, sum } from "@gyrestat/core";
import { finiteDistribution, normal, poisson } from "@gyrestat/distributions";
import { describe, expect, test } from "vitest";
import {
  andersonDarlingTest,
  cramerVonMisesTest,
  exceedanceProbability,
  kolmogorovSmirnovTest,
  mannWhitneyTest,
  permutationTest,
  runsTest,
  signedRankTest,
  signTest,
} from "../src/index.ts";
import { expectClose, expectRate } from "./helpers.ts";

const standard = normal({ mu: 0, sigma: 1 });
const draw = (seed, n) => standard.sample(n, { seed });
const TESTS = {
  kolmogorovSmirnovTest,
  cramerVonMisesTest,
  andersonDarlingTest,
  mannWhitneyTest,
  runsTest,
};
const SIDES = ["two-sided", "less", "greater"];
const [tiedX, tiedY] = [
  [1, 2, 2, 4, 5, 5],
  [0, 1, 1, 2, 3],
];

describe.each(Object.entries(TESTS))("%s of two samples", (_, run) => {
  test("ignores monotone maps, and which sample comes first", () => {
    const [x, y] = [draw(1, 30), draw(2, 40)];
    const { statistic, pValue } = run(x, y);
    expect(run(x.map(Math.exp), y.map(Math.exp))).toMatchObject({ statistic, pValue });
    expectClose(run(y, x).pValue, run(x, y).pValue);
  });

  test("holds its level", () => {
    const random = randomStream(3);
    const conservative = run === kolmogorovSmirnovTest || run === runsTest;
    expectRate(() => run(draw(random, 27), draw(random, 32)).pValue <= 0.05, {
      runs: 400,
      conservative,
    });
  });

  test.each([8, 60])("holds its level with %i heavily tied values", (n) => {
    const seed = randomStream(4);
    const tied = () => draw(seed, n).map(Math.round);
    expectRate(() => run(tied(), tied(), { replicates: 39, seed }).pValue <= 0.05, {
      runs: 250,
      conservative: true,
    });
  });

  test("finds a plain shift, with a p-value above 0", () => {
    const { pValue } = run(
      draw(1, 60).map((x) => x + 20),
      draw(2, 60),
    );
    expect(pValue).toBeLessThan(1e-15);
    expect(pValue).toBeGreaterThan(0);
  });

  test("checks its input, and copes with one value a sample", () => {
    expect(() => run([1, NaN], [2, 3])).toThrow(/x\[1\] is missing/);
    expect(run([1, NaN, 4], [2, 3, null], { missing: "drop" })).toMatchObject({ n: 4, missing: 2 });
    expect(() => run([1, 1], [1])).toThrow(/no order/);
    expect(() => run([], [1])).toThrow(/no complete row/);
    expect(() => run([1], [2], { exact: true })).toThrow(/no option/);
    expect(() => run([1], [2], { pValueMethod: "simulation" })).toThrow(/pValueMethod/);
    expect(run([1], [2]).pValue).toBe(1);
  });
});

test.each(SIDES)("exact %s p-values with ties equal enumeration", (alternative) => {
  const gap = (x, y) => kolmogorovSmirnovTest(x, y, { alternative }).statistic;
  const pairs = (x, y) => sum(x.map((a) => sum(y.map((b) => (1 + Math.sign(a - b)) / 2))));
  for (const [x, y] of [
    [tiedX, tiedY],
    [tiedY, tiedX],
  ]) {
    expectClose(
      kolmogorovSmirnovTest(x, y, { alternative }).pValue,
      permutationTest(x, y, { statistic: gap, alternative: "greater" }).pValue,
    );
    expectClose(
      mannWhitneyTest(x, y, { alternative }).pValue,
      permutationTest(x, y, { statistic: pairs, alternative }).pValue,
    );
  }
});

test("the two values of U add up to nm", () => {
  expect(mannWhitneyTest(tiedX, tiedY).statistic + mannWhitneyTest(tiedY, tiedX).statistic).toBe(
    30,
  );
});

test("complete separation has the chance of one arrangement", () => {
  const [x, y] = [0, 100].map((from) => Array.from({ length: 50 }, (_, i) => from + i));
  const one = 1 / 1.0089134454556418e29;
  expectClose(kolmogorovSmirnovTest(x, y, { alternative: "greater" }).pValue, one);
  expectClose(mannWhitneyTest(x, y, { alternative: "less" }).pValue, one);
  expectClose(runsTest(x, y).pValue, 2 * one);
});

test("the limit law of tied data agrees with permutation", () => {
  const [x, y] = [1, 2].map((seed) =>
    draw(seed, 150).map((value) => Math.round(value + seed / 10)),
  );
  for (const run of [cramerVonMisesTest, andersonDarlingTest]) {
    const permuted = run(x, y, { pValueMethod: "permutation" });
    expect(permuted.resampled).toHaveLength(9999);
    expect(Math.abs(run(x, y).pValue - permuted.pValue)).toBeLessThan(0.025);
  }
});

test("tied runs are the mean over the ways to break the ties", () => {
  // The orders xxyy and xyxy.
  expect(runsTest([1, 2], [2, 3]).statistic).toBe(3);
});

test("approximations that ignore ties or small samples warn", () => {
  for (const run of [kolmogorovSmirnovTest, runsTest]) {
    expect(run(tiedX, tiedY, { pValueMethod: "asymptotic" }).warnings.join()).toMatch(
      /rough.*Ties/,
    );
  }
  expect(mannWhitneyTest([1, 2, 3], draw(1, 4000), { replicates: 9 }).method).toBe("permutation");
});

describe("paired tests", () => {
  const differences = [1, -1, 2, 2, 0, 3, -2, 4, 0];
  const zeros = differences.map(() => 0);

  test.each(SIDES)("have exact %s p-values with ties and zeros", (alternative) => {
    const runs = [
      signTest,
      signedRankTest,
      (x, y, options) => signedRankTest(x, y, { ...options, zeros: "pratt" }),
    ];
    for (const run of runs) {
      const statistic = (x, y) => run(x, y, { pValueMethod: "asymptotic" }).statistic;
      expectClose(
        run(differences, zeros, { alternative }).pValue,
        permutationTest(differences, zeros, { paired: true, statistic, alternative }).pValue,
      );
    }
    expect(runs.map((run) => run(differences, zeros).statistic)).toEqual([5, 22.5, 32.5]);
  });

  test("see ties and zeros through floating-point rounding", () => {
    expect(signedRankTest([0.3, 0.3, 1], [0.1, 0.5, 0.1]).statistic).toBe(4.5);
    expect(signTest([0.3, 0.5, 1], [0.1, 0.3, 0.1], { median: 0.2 })).toMatchObject({
      zeros: 2,
      statistic: 1,
    });
  });

  test("take one sample, and refuse what has no sign", () => {
    expect(
      signedRankTest(
        differences.map((d) => d + 5),
        { median: 5 },
      ).statistic,
    ).toBe(22.5);
    expect(() => signTest([1, 2], [1, 2])).toThrow(/no sign/);
    expect(() => signedRankTest([1, 2], [1])).toThrow(/one of each/);
    expect(() => signedRankTest([1, 2], undefined, {})).toThrow(/y must be/);
  });

  test.each([30, 360])("hold their level on %i rounded values", (n) => {
    const random = randomStream(5);
    for (const run of [signedRankTest, signTest]) {
      expectRate(() => run(draw(random, n).map(Math.round)).pValue <= 0.05, {
        runs: 250,
        conservative: true,
      });
    }
  });
});

describe("permutationTest", () => {
  test("lists every split of a small sample, even on a huge offset", () => {
    const [x, y] = [
      [4, 5, 6],
      [1, 2, 3],
    ].map((values) => values.map((value) => value + 1e15));
    const result = permutationTest(x, y);
    expect(result).toMatchObject({ method: "exact", statistic: 3, pValue: 0.1 });
    expect(result.resampled).toHaveLength(20);
  });

  test("counts the data among the resamples, unless the rule is strict", () => {
    const options = { alternative: "greater", replicates: 99 };
    const x = draw(1, 20).map((value) => value + 9);
    expect(permutationTest(x, draw(2, 20), options).pValue).toBe(0.01);
    expect(permutationTest(x, draw(2, 20), { ...options, pValueRule: "strict" }).pValue).toBe(0);
  });

  test.each([false, true])(
    "holds its level with paired: %s, though the statistic sorts",
    (paired) => {
      const seed = randomStream(6);
      const statistic = (x, y) => x.sort()[12] - y.sort()[12];
      const run = () =>
        permutationTest(draw(seed, 15), draw(seed, 15), {
          paired,
          statistic,
          replicates: 39,
          seed,
        });
      expectRate(() => run().pValue <= 0.05, { conservative: true });
    },
  );

  test("refuses an undefined statistic, and warns of a constant one", () => {
    expect(() => permutationTest([1, 2], [3], { statistic: () => NaN })).toThrow(
      /every rearrangement/,
    );
    expect(permutationTest([1, 1], [1]).warnings).toHaveLength(1);
    expect(() => permutationTest(draw(1, 40), draw(2, 40), { pValueMethod: "exact" })).toThrow(
      /at most/,
    );
  });
});

test("P(X ≥ Y) has its closed forms", () => {
  for (const sigma of [1e-4, 1, 1e4]) {
    const expected = standard.cdf(1 / Math.hypot(1, sigma));
    expectClose(exceedanceProbability(normal({ mu: 1, sigma }), standard), expected, 1e-8);
  }
  const coin = finiteDistribution({ values: [0, 1], weights: [0.5, 0.5] });
  expectClose(exceedanceProbability(coin, poisson({ lambda: 1 })), 1.5 / Math.E);
  expectClose(exceedanceProbability(standard, coin), (0.5 + standard.cdf(-1)) / 2);
});
