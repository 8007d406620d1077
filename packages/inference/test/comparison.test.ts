import { angles, anglesIn, arcDistance, randomStream, sum } from "@gyrestat/core";
import { expect, it } from "vitest";
import {
  angularRandomizationTest,
  commonMedianTest,
  equalConcentrationTest,
  harrisonKanjiTest,
  likelihoodRatioAnova,
  raoHomogeneityTest,
  splitBy,
  wallraffTest,
  watsonTwoSampleTest,
  watsonWheelerTest,
  watsonWilliamsTest,
} from "../src/index.ts";
import { degrees, draw, expectClose, expectRate } from "./helpers.ts";

it("splits angles and their weights by label, keeping missing rows in step", () => {
  const labels = ["a", "b", "a", null, "b", "a", "b", "a"];
  const data = degrees([10, 50, null, 0, 70, 30, 60, 25], { missing: "drop" });
  const samples = splitBy(data, labels, { missing: "drop" });
  const weights = splitBy([1, 2, 9, 9, 1, 2, 1, 1], labels, { missing: "drop" });
  expectClose(anglesIn(samples.a), [10, 30, 25]);
  const result = watsonWilliamsTest(samples, { weights });
  expect(result).toMatchObject({
    n: 8,
    missing: 1,
    groups: [
      { name: "a", n: 4 },
      { name: "b", n: 4 },
    ],
  });
  const written = watsonWilliamsTest([degrees([10, 30, 30, 25]), degrees([50, 50, 70, 60])]);
  expectClose(result.statistic, written.statistic);
  expect(() => splitBy(data, labels)).toThrow(/labels\[3\] is missing/);
  expect(() => splitBy(data, ["a"])).toThrow(/8 rows but labels has 1/);
});

it("converts samples to the frame of the first", () => {
  const compass = degrees([80, 90, 100], { convention: "compass" });
  const { statistic, groups } = watsonWilliamsTest([compass, [-0.1, 0, 0.1]]);
  expectClose([statistic, groups[1].meanDirection], [0, 90]);
  expect(() => watsonWheelerTest([compass, angles([1, 2], { axial: true })])).toThrow(/axial/);
});

it("names the sample at fault, and points a single sample to splitBy", () => {
  expect(() => wallraffTest({ a: [1, 2, 3], b: [1, NaN] })).toThrow(
    /sample "b": data\[1\] is missing/,
  );
  expect(() => watsonWheelerTest([1, 2, 3])).toThrow(/splitBy/);
  expect(() => watsonWheelerTest(angles([1, 2]))).toThrow(/splitBy/);
  expect(() => watsonTwoSampleTest([[1], [2], [3]])).toThrow(/must be 2/);
  expect(() => watsonWheelerTest({ a: [1], b: [2] }, { weights: { c: [1] } })).toThrow(/"c"/);
  expect(() =>
    watsonWilliamsTest([
      [1, 1],
      [2, 2],
    ]),
  ).toThrow(/some spread/);
});

it("warns when an assumption fails, and only then", () => {
  const warningsOf = (...designs) =>
    watsonWilliamsTest(designs.map(([n, kappa], g) => draw(g, n, kappa))).warnings.join();
  expect(warningsOf([200, 5], [200, 5])).toBe("");
  expect(warningsOf([200, 0.5], [200, 0.5])).toMatch(/concentration within the groups/);
  expect(warningsOf([200, 3], [200, 30])).toMatch(/concentrations differ/);
  expect(warningsOf([3, 50], [200, 50])).toMatch(/smallest group has 3/);
  const opposed = raoHomogeneityTest([draw(1, 50, 9, 0), draw(2, 80, 9, Math.PI)]);
  expect(opposed.warnings[0]).toMatch(/commonMeanTest/);
});

it("the common median statistic is the χ² of its two-way table", () => {
  const samples = [degrees([350, 352, 354, 10]), degrees([356, 12, 14, 16])];
  expectClose(commonMedianTest(samples).statistic, 2);
});

it("samples that are all one angle give no evidence of a difference", () => {
  for (const test of [watsonWheelerTest, watsonTwoSampleTest, commonMedianTest, wallraffTest]) {
    expect(test([Array(30).fill(1), Array(30).fill(1)]).pValue).toBe(1);
  }
});

const a = Array.from({ length: 36 }, (_, i) => i % 2);
const b = a.map((_, i) => "xyz"[i % 3]);

it("in a balanced design, Harrison-Kanji's sums of squares come from the resultants", () => {
  const x = draw(1, 36, 8).map((theta, i) => theta + 0.3 * a[i]);
  const fitted = (labels) =>
    sum(
      Object.values(splitBy(x, labels)).map(
        (part) => (sum(part.map(Math.cos)) ** 2 + sum(part.map(Math.sin)) ** 2) / part.length,
      ),
    );
  const [none, byA, byB, cells] = [a.map(() => 0), a, b, a.map((v, i) => v + b[i])].map(fitted);
  const { effects, kappa } = harrisonKanjiTest(x, { factors: { a, b } });
  const scale = 30 / (36 - cells) / (1 - 1 / (5 * kappa) - 1 / (10 * kappa ** 2));
  expect(effects.map(({ effect }) => effect)).toEqual(["a", "b", "a × b"]);
  expectClose(
    effects.map(({ statistic }) => statistic / scale),
    [byA - none, (byB - none) / 2, (cells - byA - byB + none) / 2],
  );
});

it("a strong effect does not leak into the other factor, even when the two are unbalanced", () => {
  const random = randomStream(1);
  const tilted = a.map((level, i) => (i < 12 ? level : Math.floor(i / 2) % 2));
  for (const index of [1, 2]) {
    expectRate(() => {
      const x = draw(random, 36, 8).map((theta, i) => theta + 0.5 * a[i]);
      return harrisonKanjiTest(x, { factors: { a, tilted } }).effects[index].pValue <= 0.05;
    });
  }
});

it("Harrison-Kanji drops the interaction without repeats, and refuses confounded factors", () => {
  const factors = { a: a.slice(0, 6), b: b.slice(0, 6) };
  expect(harrisonKanjiTest(draw(1, 6, 9), { factors }).effects).toHaveLength(2);
  expect(() => harrisonKanjiTest(draw(1, 6, 9), { factors, interaction: true })).toThrow(
    /repeated/,
  );
  expect(() => harrisonKanjiTest(draw(1, 36, 9), { factors: { a, c: a } })).toThrow(/crossed/);
});

it("a label of spaces is missing, and any other text names a group", () => {
  const labels = ["__proto__", " ", "constructor"];
  expect(() => splitBy([1, 2, 3], labels)).toThrow(/labels\[1\] is missing/);
  const groups = splitBy([1, 2, 3], labels, { missing: "drop" });
  expect(Object.keys(groups)).toEqual(["__proto__", "constructor"]);
});

it("one constant sample is refused, not given a p-value of 0 for its concentration", () => {
  const samples = { still: degrees([5, 5, 5, 5, 5]), varied: degrees([5, 5, 5, 5, 10]) };
  expect(() => equalConcentrationTest(samples)).toThrow(/sample "still".*some spread/);
  expect(watsonWilliamsTest(samples).pValue).toBeGreaterThan(0.05);
});

it("the angular randomisation statistic is the sum of all arcs between the samples", () => {
  const samples = [
    [350, 10, 10, 180, 95],
    [0, 10, 190, 275, 300, 170, 44, 44],
  ];
  const arcs = samples[0].flatMap((x) =>
    samples[1].map((y) => (arcDistance((x * Math.PI) / 180, (y * Math.PI) / 180) * 180) / Math.PI),
  );
  const result = angularRandomizationTest(
    samples.map((x) => degrees(x)),
    { replicates: 9 },
  );
  expectClose(result.statistic, sum(arcs));
  expect(result.warnings[0]).toMatch(/sizes differ/);
  expect(() => angularRandomizationTest([[1], [2], [3]])).toThrow(/must be 2/);
});

it("the likelihood-ratio ANOVA is that of R's aov.circular, but for its approximate κ", () => {
  const samples = [
    [10, 35, 50, 80, 350, 20],
    [60, 95, 120, 70, 140, 100],
    [30, 75, 55, 110],
  ];
  const { statistic, kappa } = likelihoodRatioAnova(samples.map((x) => degrees(x)));
  // R gives 8.6565041934331 at κ = 2.5537514914667 and R = 12.3432159762131.
  expectClose(kappa, 2.5537514914667, 0.01);
  const atKappa = (k) => k - ((1 / 6 + 1 / 6 + 1 / 4 - 1 / 16) * 12.3432159762131) / (4 * 16);
  expectClose(statistic, (8.6565041934331 * atKappa(kappa)) / atKappa(2.5537514914667), 1e-3);
});

it("the likelihood-ratio ANOVA warns of opposite means, and of many small groups", () => {
  const { warnings } = likelihoodRatioAnova([draw(1, 20, 10, 0), draw(2, 20, 10, 3)]);
  expect(warnings.at(-1)).toMatch(/opposite means/);
  const many = Array.from({ length: 20 }, (_, g) => draw(g, 5, 1));
  expect(likelihoodRatioAnova(many).warnings.join()).toMatch(/many small groups/);
});
