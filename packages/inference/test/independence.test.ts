import { randomStream, sum } from "@gyrestat/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  correlation,
  correlationTest,
  distanceCorrelation,
  distanceCovarianceTest,
  independenceTest,
  normalDistanceCorrelation,
} from "../src/index.ts";

const normals = (random, n) => Array.from({ length: n }, () => random.normal());
const permutations = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, i) =>
        permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]),
      );
const level = fc.integer({ min: 0, max: 6 });
const tiedPairs = fc
  .array(fc.tuple(level, level), { maxLength: 40 })
  .map((rows) => [0, 1].map((k) => [0, 1, ...rows.map((row) => row[k])]));

describe("rank correlation", () => {
  it("Kendall's τ-b is the sum over pairs, with ties", () => {
    const signs = (a, b) =>
      sum(a.flatMap((u, i) => a.map((v, j) => Math.sign((u - v) * (b[i] - b[j])))));
    fc.assert(
      fc.property(tiedPairs, ([x, y]) => {
        const expected = signs(x, y) / Math.sqrt(signs(x, x) * signs(y, y));
        expect(correlation(x, y, { method: "kendall" })).toBeCloseTo(expected, 13);
      }),
      { seed: 1 },
    );
  });

  describe.each(["kendall", "spearman"])("%s", (method) => {
    it("has the exact law that enumeration gives", () => {
      const x = [1, 2, 3, 4, 5, 6];
      const orders = permutations(x);
      const all = orders.map((y) => correlation(x, y, { method }));
      for (const i of [0, 1, 100, 333, 719]) {
        const p = (alternative) => correlationTest(x, orders[i], { method, alternative }).pValue;
        expect(p("greater")).toBeCloseTo(all.filter((r) => r > all[i] - 1e-9).length / 720, 13);
        expect(p("less")).toBeCloseTo(all.filter((r) => r < all[i] + 1e-9).length / 720, 13);
      }
    });

    it("ignores increasing maps, and gives a perfect order a tiny positive p-value", () => {
      const random = randomStream(1);
      const [x, y] = [normals(random, 60), normals(random, 60)];
      const p = (a, b) => correlationTest(a, b, { method }).pValue;
      expect(p(x.map(Math.exp), y.map(Math.atan))).toBe(p(x, y));
      for (const sign of [1, -1]) {
        const perfect = p(
          x,
          x.map((value) => sign * value),
        );
        expect(perfect).toBeGreaterThan(0);
        expect(perfect).toBeLessThan(1e-20);
      }
    });
  });

  it("Spearman's series is within 0.001 of the exact law at 13 pairs", () => {
    const random = randomStream(2);
    for (let run = 0; run < 50; run++) {
      const x = normals(random, 13);
      const y = x.map((value) => value * (run / 25 - 1) + random.normal());
      const [exact, series] = ["exact", "asymptotic"].map(
        (pValueMethod) =>
          correlationTest(x, y, { method: "spearman", alternative: "less", pValueMethod }).pValue,
      );
      expect(Math.abs(series - exact)).toBeLessThan(0.001);
    }
  });
});

it("Pearson's coefficient survives any offset and scale", () => {
  const [x, y] = [
    [1, 2, 4, 8, 9],
    [2, 1, 5, 4, 9],
  ];
  const moved = correlation(
    x.map((v) => 1.7e12 + v),
    y.map((v) => 1e-200 * v),
  );
  expect(moved).toBeCloseTo(correlation(x, y), 6);
});

it("refuses what has no correlation, and counts dropped rows", () => {
  expect(() => correlation([1, 1, 1], [1, 2, 3])).toThrow("x is 1 in every complete row");
  expect(() => correlationTest([1, 2], [1, 2])).toThrow("at least 3");
  const tied = [1, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
  const exact = { method: "kendall", pValueMethod: "exact" };
  expect(() => correlationTest(tied, tied, exact)).toThrow("without ties");
  const test = correlationTest([1, 2, NaN, 4, 3], [2, 1, 3, 5, 4], { missing: "drop" });
  expect(test).toMatchObject({ n: 4, missing: 1, degreesOfFreedom: 2 });
});

describe("distance correlation", () => {
  function byDefinition(x, y) {
    const [a, b] = [x, y].map((rows) => {
      const d = rows.map((u) => rows.map((v) => Math.hypot(...u.map((value, k) => value - v[k]))));
      const means = d.map((row) => sum(row) / rows.length);
      const grand = sum(means) / rows.length;
      return d.flatMap((row, i) => row.map((value, j) => value - means[i] - means[j] + grand));
    });
    return sum(a.map((value, i) => value * b[i])) / a.length;
  }
  const rows = (...columns) => columns[0].map((_, i) => columns.map((column) => column[i]));

  it("is eq. 6.39, for scalars with ties and for vectors", () => {
    fc.assert(
      fc.property(tiedPairs, ([x, y]) => {
        for (const left of [rows(x), rows(x, y.toReversed())]) {
          const { covariance, varianceX } = distanceCorrelation(left, y);
          expect(covariance ** 2).toBeCloseTo(byDefinition(left, rows(y)), 11);
          expect(varianceX ** 2).toBeCloseTo(byDefinition(left, left), 11);
        }
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it.each([31, 401])("permutes alike as scalars and as vectors, with %i rows", (n) => {
    const random = randomStream(n);
    const [x, y] = [normals(random, n), normals(random, n)];
    const [scalar, vector] = [
      x,
      rows(
        x,
        x.map(() => 7),
      ),
    ].map((left) => distanceCovarianceTest(left, y, { replicates: 3 }).resampled);
    scalar.forEach((value, i) => expect(value).toBeCloseTo(vector[i], 9));
  });

  it("is 1 on a line, and 0 with a warning for a constant", () => {
    const x = [3, 1, 4, 1, 5, 9, 2];
    expect(
      distanceCorrelation(
        x,
        x.map((v) => 1.7e12 - 3 * v),
      ).correlation,
    ).toBeCloseTo(1, 12);
    const flat = distanceCovarianceTest(
      x,
      x.map(() => 2),
      { replicates: 9 },
    );
    expect(flat).toMatchObject({
      correlation: 0,
      pValue: 1,
      warnings: [expect.stringContaining("y is constant")],
    });
  });

  it("tends to the closed form for a normal pair", () => {
    const random = randomStream(3);
    const x = normals(random, 40_000);
    const y = x.map((value) => 0.6 * value + 0.8 * random.normal());
    // Four standard errors of a correlation, (1 - ρ²)/√n.
    expect(
      Math.abs(distanceCorrelation(x, y).correlation - normalDistanceCorrelation(0.6)),
    ).toBeLessThan(0.013);
    expect(normalDistanceCorrelation(1e-9) / 1e-9).toBeCloseTo(0.89066, 5);
  });
});

it.each([
  ["Pearson", 20, (x, y) => correlationTest(x, y)],
  ["Kendall", 60, (x, y) => correlationTest(x, y, { method: "kendall" })],
  ["Spearman", 60, (x, y) => correlationTest(x, y, { method: "spearman" })],
  [
    "permuted Kendall",
    25,
    (x, y, seed) => correlationTest(x, y, { method: "kendall", replicates: 59, seed }),
  ],
  [
    "distance covariance",
    25,
    (x, y, seed) => distanceCovarianceTest(x, y, { replicates: 59, seed }),
  ],
])("the %s test holds its level on rounded data", (_, n, test) => {
  const random = randomStream(4);
  const draw = () => normals(random, n).map((value) => Math.round(3 * value));
  const rejections = Array.from({ length: 1000 }, () =>
    Number(test(draw(), draw(), random).pValue <= 0.05),
  );
  expect(Math.abs(sum(rejections) - 50)).toBeLessThan(4 * Math.sqrt(1000 * 0.05 * 0.95));
});

it("a statistic of one's own is permuted as the built-in one is, even if it spoils its arrays", () => {
  const random = randomStream(5);
  const [x, y] = [normals(random, 15), normals(random, 15)];
  const statistic = ([a], [b]) => {
    const value = correlation(a, b);
    a.fill(0);
    b.sort();
    return value;
  };
  const builtIn = correlationTest(x, y, { pValueMethod: "permutation", replicates: 199 });
  expect(independenceTest(x, y, { statistic, replicates: 199 }).pValue).toBe(builtIn.pValue);
  expect(() => independenceTest(x, y, { statistic: () => NaN })).toThrow("a number for every");
});

it("lists every order of a few tied rows", () => {
  const x = [0, 0, 1, 1, 1, 2, 3];
  const y = [1, 0, 0, 2, 2, 2, 5];
  const alternative = "greater";
  const statistic = ([a], [b]) => sum(a.map((value, i) => value * b[i]));
  // Counted over the 5,040 orders with R's cor and energy's dcov.
  for (const [test, count] of [
    [correlationTest(x, y, { method: "kendall", alternative }), 144],
    [correlationTest(x, y, { pValueMethod: "exact", alternative }), 120],
    [independenceTest(x, y, { statistic, alternative }), 120],
    [distanceCovarianceTest(x, y), 192],
  ]) {
    expect(test).toMatchObject({ method: "exact", pValue: count / 5040 });
    expect(test.resampled.filter((value) => value > test.statistic - 1e-9)).toHaveLength(count);
  }
});

it.each(["kendall", "spearman"])("%s permutes two rare events, as Fisher's test does", (method) => {
  const event = (from) => Array.from({ length: 100 }, (_, i) => Number(i >= from && i < from + 5));
  const test = (options) =>
    correlationTest(event(0), event(3), { method, alternative: "greater", ...options });
  // The hypergeometric tail, within four standard errors.
  expect(Math.abs(test().pValue - 0.018984)).toBeLessThan(0.0055);
  expect(test({ pValueMethod: "asymptotic" }).warnings).toEqual([expect.stringContaining("rough")]);
});

it("takes the options of the other tests on the line", () => {
  const x = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const options = { pValueMethod: "permutation", replicates: 19, alternative: "greater" };
  expect(correlationTest(x, x, { ...options, pValueRule: "strict" })).toMatchObject({
    pValue: 0,
    alternativeHypothesis: "The correlation is positive.",
  });
  expect(() => correlationTest(x, x, { pValueRule: "strikt" })).toThrow("pValueRule");
});
