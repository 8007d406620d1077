import { integrate, randomStream } from "@gyrestat/core";
import { describe, expect, test } from "vitest";
import {
  andersonDarlingLaw,
  cramerVonMisesLaw,
  kolmogorovLaw,
  mannWhitneyLaw,
  runsLaw,
  signedRankLaw,
} from "../src/index.ts";
import { rankSumLaw } from "../src/laws/rank-laws.ts";
import { expectClose, expectRate } from "./helpers.ts";

const CONTINUOUS = [
  kolmogorovLaw(),
  kolmogorovLaw({ sides: 1 }),
  kolmogorovLaw({ n: 30 }),
  kolmogorovLaw({ n: 30, sides: 1 }),
  cramerVonMisesLaw(),
  cramerVonMisesLaw({ n: 20 }),
  andersonDarlingLaw(),
  andersonDarlingLaw({ n: 20 }),
];

describe.each(CONTINUOUS)("the law $name", (law) => {
  test("has a quantile function that inverts it", () => {
    for (const p of [0.001, 0.2, 0.5, 0.95, 1 - 1e-6])
      expectClose(law.cdf(law.quantile(p)), p, 1e-8);
    expect([law.quantile(0), law.quantile(1)]).toEqual(law.support);
    expect([law.cdf(-Infinity), law.cdf(Infinity), law.upperTail(0)]).toEqual([0, 1, 1]);
  });

  test("has an upper tail that keeps falling, and stays positive", () => {
    for (let x = 0.4, before = 1; x < Math.min(15, law.support[1]); x *= 1.1) {
      const tail = law.upperTail(x);
      expect(tail).toBeGreaterThan(0);
      expect(tail).toBeLessThan(before);
      before = tail;
    }
  });
});

test("the limit laws have their known means", () => {
  const mean = (law) =>
    integrate(law.upperTail, { lower: 0, upper: 40, breakpoints: [0.1, 1] }).value;
  expectClose(mean(cramerVonMisesLaw()), 1 / 6);
  expectClose(mean(andersonDarlingLaw()), 1);
  expectClose(mean(kolmogorovLaw()), Math.sqrt(Math.PI / 2) * Math.LN2);
});

test("far tails approach those of the leading χ² term", () => {
  expectClose(
    cramerVonMisesLaw().upperTail(100),
    (2 * Math.exp(-50 * Math.PI ** 2)) / Math.PI ** 1.5 / 10,
    0.002,
  );
  expectClose(
    andersonDarlingLaw().upperTail(600),
    Math.sqrt(3 / (600 * Math.PI)) * Math.exp(-600),
    0.002,
  );
});

test("Kolmogorov's exact law has its closed forms at both ends, and Marsaglia's value between", () => {
  const at = (n, d) => Math.sqrt(n) * d;
  expectClose(kolmogorovLaw({ n: 1 }).cdf(0.7), 0.4);
  expectClose(kolmogorovLaw({ n: 5 }).cdf(at(5, 0.15)), 120 * 0.1 ** 5);
  expectClose(kolmogorovLaw({ n: 50 }).upperTail(at(50, 0.99)), 2 * 0.01 ** 50);
  expectClose(kolmogorovLaw({ n: 10 }).cdf(at(10, 0.274)), 0.6284796154565043);
});

test("the two routes to Kolmogorov's exact law meet, and approach the limit", () => {
  const law = kolmogorovLaw({ n: 2000 });
  expectClose(law.upperTail(2 - 1e-12), law.upperTail(2 + 1e-12), 1e-7);
  expectClose(law.cdf(1), kolmogorovLaw().cdf(1 + 1 / (6 * Math.sqrt(2000))), 1e-4);
});

test("the corrected law of W² holds a level of 0.2% at n = 8", () => {
  const random = randomStream(1);
  const critical = cramerVonMisesLaw({ n: 8 }).quantile(0.998);
  const statistic = (u) =>
    u.reduce((total, value, i) => total + (value - (i + 0.5) / 8) ** 2, 1 / 96);
  expectRate(() => statistic(new Float64Array(8).map(() => random.uniform()).sort()) > critical, {
    runs: 100_000,
    rate: 0.002,
  });
});

/** Every word of `length` bits. */
const words = (length) =>
  Array.from({ length: 2 ** length }, (_, word) =>
    Array.from({ length }, (_, i) => (word >> i) & 1),
  );
const total = (values) => values.reduce((a, b) => a + b, 0);

function expectLaw(law, values) {
  const share = (holds) => values.filter(holds).length / values.length;
  expect(law.support).toEqual([Math.min(...values), Math.max(...values)]);
  for (let x = law.support[0] - 1; x <= law.support[1] + 1; x += 0.5) {
    expectClose(
      [law.pmf(x), law.cdf(x), law.upperTail(x)],
      [share((v) => v === x), share((v) => v <= x), share((v) => v >= x)],
    );
    if (law.pmf(x) > 0) expect(law.quantile(law.cdf(x))).toBe(x);
  }
}

test.each([
  [1, 1],
  [1, 6],
  [4, 4],
  [6, 3],
  [4, 5],
])("the rank laws equal enumeration for %i and %i", (n, m) => {
  const splits = words(n + m).filter((word) => total(word) === n);
  const rankSum = (word) => total(word.map((bit, i) => bit * (i + 1)));
  expectLaw(
    mannWhitneyLaw({ n, m }),
    splits.map((word) => rankSum(word) - (n * (n + 1)) / 2),
  );
  expectLaw(
    runsLaw({ n, m }),
    splits.map((word) => word.filter((bit, i) => bit !== word[i - 1]).length),
  );
  expectLaw(signedRankLaw({ n: n + m }), words(n + m).map(rankSum));
});

test.each([
  [100, 100],
  [100, 137],
])("the product formula for U keeps its digits at %i and %i", (n, m) => {
  const counted = rankSumLaw(
    new Float64Array(n + m).map((_, k) => k + 1),
    n,
  );
  const points = [0, 10, 1000, 3000, 4500, (n * m) / 2];
  expectClose(points.map(mannWhitneyLaw({ n, m }).pmf), points.map(counted.pmf), 1e-11);
});

test("bad sizes and arguments are refused", () => {
  expect(() => kolmogorovLaw({ n: 0 })).toThrow(/n must be/);
  expect(() => kolmogorovLaw({ sides: 3 })).toThrow(/sides/);
  expect(() => andersonDarlingLaw().cdf(NaN)).toThrow(/x must be/);
  expect(() => mannWhitneyLaw({ n: 1000, m: 1000 })).toThrow(/at most 100000/);
  expect(runsLaw({ n: 40_000, m: 60_000 }).quantile(0.5)).toBe(48_001);
});
