import { matrixRows, normalPdf, sum } from "@gyrestat/core";
import { multivariateDensity } from "@gyrestat/nonparametrics";
import { describe, expect, it } from "vitest";
import { confusionTable, discriminantAnalysis } from "../src/index.ts";
import { blobs, expectNear } from "./points.ts";

const DATA = [
  ...blobs([[0, 0]], 9),
  ...blobs([[1, 0.5]], 14, 2, 2),
  ...blobs([[0, 2]], 7, 0.5, 3),
  [40, 40],
];
const LABELS = DATA.map((_, i) => (i < 9 ? "a" : i < 23 ? "b" : "c"));
const PRIORS = { a: 2, b: 1, c: 1 };

describe.each([
  { method: "kernel", bandwidths: { a: 0.3 }, bandwidth: [0.5, 0.8] },
  { method: "linear" },
  { method: "quadratic" },
])("$method discriminant analysis", (options) => {
  const fit = discriminantAnalysis(DATA, LABELS, { ...options, priors: PRIORS });

  it("tabulates the training rows, and each by a fit to the others", () => {
    const refitted = DATA.map((row, i) => {
      const others = discriminantAnalysis(DATA.toSpliced(i, 1), LABELS.toSpliced(i, 1), {
        ...options,
        priors: PRIORS,
      });
      return others.predict(row)[0];
    });
    expect(fit.leaveOneOut.counts).toEqual(confusionTable(LABELS, refitted).counts);
    expect(fit.confusion.counts).toEqual(confusionTable(LABELS, fit.predict(DATA)).counts);
    expect(fit.leaveOneOut.errorRate).toBeGreaterThan(fit.confusion.errorRate);
  });

  it("follows Bayes's rule, also where every density underflows", () => {
    const joint = matrixRows(fit.density([0.5, 1]))[0].map((f, c) => f * [0.5, 0.25, 0.25][c]);
    expectNear(matrixRows(fit.posterior([0.5, 1])), [joint.map((one) => one / sum(joint))], 1e-12);
    expect(sum(fit.density([1e6, -1e6]).values)).toBe(0);
    expect(sum(fit.posterior([1e6, -1e6]).values)).toBeCloseTo(1, 12);
    expect(() => fit.predict([1e300, 0])).toThrow(/too far/);
  });
});

it.each(["kernel", "linear", "quadratic"])("the %s default ignores units and offsets", (method) => {
  const [data, labels] = [DATA.slice(0, 23), LABELS.slice(0, 23)];
  const moved = data.map(([x, y]) => [1.7e9 + 1e4 * x, 1e-9 * y]);
  const [before, after] = [data, moved].map((rows) =>
    matrixRows(discriminantAnalysis(rows, labels, { method }).posterior(rows)),
  );
  expectNear(after, before, 1e-5);
});

it("the densities are kernel estimates, or normal with unbiased variances", () => {
  const own = multivariateDensity(DATA.slice(9, 23));
  expect(discriminantAnalysis(DATA, LABELS).density([1, 1]).values[1]).toBeCloseTo(
    own.pdf([1, 1])[0],
    12,
  );
  const densities = (method) =>
    matrixRows(discriminantAnalysis([-1, 1, 2, 4, 6], [0, 0, 1, 1, 1], { method }).density([1]));
  const normal = (mean, variance) =>
    normalPdf((1 - mean) / Math.sqrt(variance)) / Math.sqrt(variance);
  expectNear(densities("quadratic"), [[normal(0, 2), normal(4, 4)]], 1e-14);
  expectNear(densities("linear"), [[normal(0, 10 / 3), normal(4, 10 / 3)]], 1e-14);
});

it("a class of one row is missed when that row is left out", () => {
  for (const options of [{ method: "linear" }, { bandwidth: 1 }]) {
    const fit = discriminantAnalysis([0, 1, 2, 9], [true, true, true, false], options);
    expect(fit.confusion.errorRate).toBe(0);
    expect(fit.leaveOneOut.counts).toEqual([
      [3, 0],
      [1, 0],
    ]);
  }
});

it("drops rows with no value or no label, and a class that they empty", () => {
  const fit = discriminantAnalysis([NaN, 0, 1, 2, 5, 6, 7], ["z", "a", "a", null, "b", "b", "b"], {
    method: "linear",
    missing: "drop",
  });
  expect(fit).toMatchObject({ classes: ["a", "b"], priors: [0.4, 0.6], droppedRows: [0, 3], n: 5 });
});

it.each([
  [LABELS.map(() => "a"), {}, /two or more classes/],
  [LABELS.slice(1), {}, /31 rows but labels has 30/],
  [LABELS.with(0, "lone"), {}, /In class "lone"/],
  [LABELS.with(0, "lone"), { method: "quadratic" }, /class "lone" is singular/],
  [LABELS, { priors: { a: 1, b: 1 } }, /priors.c/],
  [LABELS, { bandwidths: { d: 1 } }, /one of "a", "b", "c"/],
  [LABELS, { method: "linear", bandwidth: 1 }, /takes a bandwidth/],
])("refuses bad input %#", (labels, options, message) => {
  expect(() => discriminantAnalysis(DATA, labels, options)).toThrow(message);
});

it("a confusion table has every class that either side names", () => {
  expect(confusionTable([1, 1, 2, null], ["2", "1", "3", "1"], { missing: "drop" })).toMatchObject({
    classes: ["1", "2", "3"],
    counts: [
      [1, 1, 0],
      [0, 0, 1],
      [0, 0, 0],
    ],
    errorRate: 2 / 3,
    missing: 1,
  });
});
