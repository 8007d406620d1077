import { groupedAngles, parseResult, randomStream, sum, TWO_PI } from "@gyrestat/core";
import { vonMises } from "@gyrestat/distributions";
import { describe, expect, it } from "vitest";
import * as inference from "../src/index.ts";
import { multinomialSampler } from "@gyrestat/core/internal";
import { expectClose, expectRate } from "./helpers.ts";

const COUNTS = [14, 30, 21, 9, 0, 2, 3, 6];
const POINTS = groupedAngles(COUNTS, { unit: "degrees", convention: "compass", centred: true });
const FEW = { replicates: 19 };

/** [function, its options, whether it has `classWidth`]. */
const CASES = [
  ["circularSummary", {}, true],
  ["resultantLength", {}, true],
  ["trigonometricMoment", { order: 2 }, true],
  ["vonMisesConcentration", {}, true],
  ["concentrationInterval", {}, true],
  ["hermansRassonTest", FEW, true],
  ["ajneTest", FEW, true],
  ["raoSpacingTest", {}, true],
  ["rangeTest", {}, true],
  ["hodgesAjneTest", {}, true],
  ["vonMisesFitTest", FEW, true],
  ["meanDirection", {}],
  ["medianDirection", {}],
  ["meanDirectionInterval", {}],
  ["meanDirectionTest", { mean: 40 }],
  ["medianDirectionInterval", {}],
  ["medianDirectionTest", { median: 40 }],
  ["rayleighTest", {}],
  ["vTest", { direction: 40 }],
  ["symmetryTest", {}],
];
const FOR_ANY_CLASSES = ["chiSquareTest", "kuiperTest", "watsonTest"];

it.each([...CASES, ...FOR_ANY_CLASSES.map((name) => [name, FEW, true])])(
  "%s takes equal classes as their midpoints, counts and width",
  (name, options, hasWidth = false) => {
    const spelt = { ...options, weights: COUNTS, ...(hasWidth && { classWidth: 45 }) };
    expect(inference[name](POINTS, options)).toEqual(inference[name](POINTS.midpoints, spelt));
  },
);

it("refuses weights or a class width beside counts in classes", () => {
  expect(() => inference.rayleighTest(POINTS, { weights: COUNTS })).toThrow(/weights must be left/);
  expect(() => inference.circularSummary(POINTS, { classWidth: 45 })).toThrow(/classWidth must/);
});

it("empty classes count, and two classes serve only the tests of any classes", () => {
  expect(inference.chiSquareTest(groupedAngles([20, 0, 20, 0])).degreesOfFreedom).toBe(3);
  expectClose(inference.chiSquareTest(groupedAngles([30, 10])).statistic, 10);
  expect(() => inference.rayleighTest(groupedAngles([30, 10]))).toThrow(/3 or more classes/);
});

describe("calendar months", () => {
  const DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
  // The year is cut in mid-December, so that one class passes 0.
  const breaks = DAYS.map((_, month) => 350 + sum(DAYS.slice(0, month)));
  const byMonth = (counts) => groupedAngles(counts, { period: 365, breaks });
  const counts = [40, 22, 31, 35, 28, 30, 45, 31, 20, 33, 30, 20];
  const pearson = (shares) =>
    sum(counts.map((count, j) => (count - 365 * shares[j]) ** 2 / (365 * shares[j])));

  it.each(CASES)("are refused by %s, with the way out", (name, options) => {
    expect(() => inference[name](byMonth(counts), options)).toThrow(/equal width.*chiSquareTest/);
  });

  it("expect counts in proportion to their days, also once saved", () => {
    const result = inference.chiSquareTest(parseResult(JSON.stringify(byMonth(counts))));
    expectClose(result.statistic, pearson(DAYS.map((days) => days / 365)));
    expect([result.degreesOfFreedom, result.classWidth]).toEqual([11, undefined]);
  });

  it("expect what a given law puts between their limits", () => {
    const distribution = vonMises({ mu: 1, kappa: 0.3 });
    const below = (day) => distribution.cdf(((day % 365) * TWO_PI) / 365);
    const shares = breaks.map((day, j) => (below(day + DAYS[j]) - below(day) + 1) % 1);
    const { statistic } = inference.chiSquareTest(byMonth(counts), { distribution });
    expectClose(statistic, pearson(shares));
  });

  it.each(FOR_ANY_CLASSES)("%s holds its level where equal months would not", (name) => {
    const seed = randomStream(1).split(name);
    const drawCounts = multinomialSampler(50_000, Float64Array.from(DAYS));
    const rejects = () =>
      inference[name](byMonth(drawCounts(seed)), { ...FEW, seed }).pValue <= 0.05;
    expectRate(rejects, { runs: 400 });
  });

  it("have no asymptotic law for Watson's test", () => {
    const options = { pValueMethod: "asymptotic" };
    expect(() => inference.watsonTest(byMonth(counts), options)).toThrow(/by simulation/);
  });
});
