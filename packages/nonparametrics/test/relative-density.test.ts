import { integrate, linearSpace, normalPdf, parseResult, randomStream, sum } from "@gyrestat/core";
import { beta, normal, weibull } from "@gyrestat/distributions";
import { describe, expect, it } from "vitest";
import {
  bernsteinRelativeDensity,
  polynomialKernel,
  relativeDensity,
  relativeDensityBandwidth,
  relativeDensityMise,
  relativeDensityTest,
} from "../src/index.ts";
import { exactRankLaws } from "../src/relative/mise.ts";
import { expectClose, mean } from "./helpers.ts";

const standard = normal({ mu: 0, sigma: 1 });
const x = [...weibull({ shape: 3, scale: 2 }).sample(60, { seed: 1 })];
const y = [...weibull({ shape: 4, scale: 2.2 }).sample(45, { seed: 2 })];
const ranks = y.map((value) => mean(x.map((other) => Number(other <= value))));
const at = linearSpace(0, 1, 11);
const curveOnly = { level: null, gridSize: 2 };
const epanechnikov = (u) => Math.max(0, 0.75 * (1 - u * u));
const images = (z) => [-2, 0, 2].flatMap((shift) => [shift + z, shift - z]);
const over = (f) => integrate(f, { lower: 0, upper: 1, relativeTolerance: 1e-8 }).value;
const SELECTORS = [
  "sheather-jones",
  "cwik-mielniczuk",
  "rule-of-thumb",
  "exact-bootstrap",
  "bootstrap",
  "uniform-bootstrap",
  "smooth-bootstrap",
];
const select = (first, second, method, more = {}) =>
  relativeDensityBandwidth(first, second, { method, replicates: 20, ...more });

describe("the estimate", () => {
  const plain = (grades, h) =>
    at.map(
      (t) => mean(grades.map((z) => sum(images(z).map((s) => epanechnikov((t - s) / h))))) / h,
    );

  it.each([0.05, 0.4, 1.5])("is the reflected sum over ranks, with mass 1, at h = %d", (h) => {
    const fit = relativeDensity(x, y, { bandwidth: h, grades: "empirical", ...curveOnly });
    expectClose(fit.pdf(at), plain(ranks, h), 1e-13);
    expect(over((t) => fit.pdf([t])[0])).toBeCloseTo(1, 6);
    const [before, after] = fit.cdf([0.3 - 1e-6, 0.3 + 1e-6]);
    expect((after - before) / 2e-6).toBeCloseTo(fit.pdf([0.3])[0], 4);
  });

  it.each([0, -2])("smooths the reference, reflecting it only if positive (shift %d)", (shift) => {
    const [first, second] = [x, y].map((sample) => sample.map((value) => value + shift));
    const cdf = (v) => mean(first.map((o) => Math.min(1, Math.max(0, (v - o) / 3 + 0.5))));
    const grades = second.map((value) => cdf(value) - (shift === 0 ? cdf(-value) : 0));
    const fit = relativeDensity(first, second, { bandwidth: 0.2, referenceBandwidth: 1.5 });
    expectClose(fit.pdf(at), plain(grades, 0.2), 1e-12);
  });

  it("gives each grade its own bandwidth when adaptive", () => {
    const options = { bandwidth: 0.15, grades: "empirical", level: null };
    const pilot = relativeDensity(x, y, { ...options, bandwidth: 0.3 }).pdf(ranks);
    const fit = relativeDensity(x, y, { ...options, adaptive: true, pilotBandwidth: 0.3 });
    const each = ranks.map((z, j) => plain([z], 0.15 / Math.sqrt(pilot[j])));
    expectClose(
      fit.pdf(at),
      at.map((_, i) => mean(each.map((bump) => bump[i]))),
      1e-12,
    );
  });

  it("bins a large sample within its stated error", () => {
    const samples = [1, 2].map((seed) => standard.sample(12_000, { seed }));
    const [auto, exact] = ["auto", "exact"].map((computation) =>
      relativeDensity(...samples, { bandwidth: 0.05, computation, ...curveOnly }),
    );
    expect([auto.computation, exact.computation]).toEqual(["binned", "exact"]);
    expectClose(auto.pdf(at), exact.pdf(at), 1e-4);
  });

  it("takes its kernel and grades from a saved selection", () => {
    const bandwidth = parseResult(JSON.stringify(select(x, y, "exact-bootstrap")));
    expectClose(
      relativeDensity(x, y, { bandwidth, level: null }).density,
      relativeDensity(x, y, { bandwidth: "exact-bootstrap", level: null }).density,
      0,
    );
    expect(() => relativeDensity(x, y, { bandwidth, kernel: "biweight" })).toThrow(/"gaussian"/);
  });
});

describe("the selectors", () => {
  it.each(SELECTORS.slice(0, 5))("%s on ranks ignores an increasing map", (method) => {
    const map = (sample) => sample.map((value) => Math.exp(3 * value) - 50);
    const options = { grades: "empirical" };
    expect(select(map(x), map(y), method, options).value).toBe(select(x, y, method, options).value);
  });

  it.each(SELECTORS)("%s ignores the unit", (method) => {
    const scaled = [x, y].map((sample) => sample.map((value) => value * 1e-180));
    expect(select(...scaled, method).value / select(x, y, method).value).toBeCloseTo(1, 4);
  });

  it.each(SELECTORS)("%s converts between kernels", (method) => {
    const [gaussian, compact] = ["gaussian", "epanechnikov"].map(
      (kernel) => select(x, y, method, { kernel }).value,
    );
    expect(compact / gaussian).toBeCloseTo((30 * Math.sqrt(Math.PI)) ** 0.2, 3);
  });

  it.each(["none", "reflect"])("sums functionals as defined, with boundary %s", (boundary) => {
    const options = { grades: "empirical", functionalBoundary: boundary };
    const { pilots, computation } = select(x, y, "sheather-jones", options);
    for (const order of [2, 4, 6]) {
      const [f, g] = [polynomialKernel(8).derivative(order), pilots[`g${order}`]];
      const others = boundary === "none" ? ranks : ranks.flatMap(images);
      const total = sum(ranks.flatMap((z) => others.map((other) => f((z - other) / g))));
      expect(total / (45 ** 2 * g ** (order + 1)) / pilots[`psi${order}`]).toBeCloseTo(1, 8);
    }
    const [exact, binned] = ["exact", "binned"].map((how) =>
      select(x, y, "sheather-jones", { functionalBoundary: boundary, computation: how }),
    );
    expect([computation, exact.computation, binned.computation]).toEqual([
      "exact",
      "exact",
      "binned",
    ]);
    expect(binned.value / exact.value).toBeCloseTo(1, 3);
  });

  it("resampling approaches the closed form", () => {
    const ratio =
      select(x, y, "bootstrap", { replicates: 3000 }).value / select(x, y, "exact-bootstrap").value;
    expect(Math.abs(ratio - 1)).toBeLessThan(0.02);
  });

  it("approaches the best bandwidth as the samples grow", () => {
    const [law, n] = [beta({ a: 4, b: 5 }), 20_000];
    const best = relativeDensityMise(law.pdf, { referenceSize: n, comparisonSize: n });
    const samples = [beta({ a: 1, b: 1 }), law].map((one, k) => one.sample(n, { seed: k + 1 }));
    for (const method of ["sheather-jones", "exact-bootstrap"]) {
      const { value } = select(...samples, method, { kernel: "gaussian", grades: "empirical" });
      expect(best.exact(value) / best.minimum).toBeLessThan(1.1);
    }
    expect(best.asymptoticBandwidth / best.bandwidth.value).toBeCloseTo(1, 1);
    expect(best.asymptotic(0.03) / best.exact(0.03)).toBeCloseTo(1, 0);
  });

  it("says when there is no root", () => {
    const { status, roots, warnings } = select(x, y, "sheather-jones", { range: [0.8, 1] });
    expect([status, roots]).toEqual(["fallback", []]);
    expect(warnings[0]).toMatch(/no root/);
  });
});

describe("the Bernstein reference and the exact error", () => {
  it.each([14, 90])(
    "has mass 1 and the functionals of its derivatives, with N = %d",
    (components) => {
      const { derivative, functional } = bernsteinRelativeDensity(x, y, { components });
      expect(over(derivative(0))).toBeCloseTo(1, 9);
      for (const order of [0, 1, 3]) {
        const f = derivative(order);
        expect(over((t) => (-1) ** order * f(t) ** 2) / functional(2 * order)).toBeCloseTo(1, 6);
        const slope = (f(0.4 + 1e-6) - f(0.4 - 1e-6)) / 2e-6;
        expect(slope / derivative(order + 1)(0.4)).toBeCloseTo(1, 4);
      }
    },
  );

  it("has rank laws that sum to 1, and are uniform for equal laws", () => {
    const { single, distance } = exactRankLaws(new Float64Array(1000).fill(1), 10);
    expectClose(single, new Array(11).fill(1 / 11), 1e-6);
    expectClose(
      distance,
      single.map((_, k) => (2 * (11 - k)) / (11 * 12)),
      1e-5,
    );
    expect(sum(distance)).toBeCloseTo(1, 12);
  });

  it.each([
    ["gaussian", normalPdf],
    ["epanechnikov", epanechnikov],
  ])("with one value in each sample and the %s kernel, is a plain integral", (kernel, pdf) => {
    const mise = relativeDensityMise(() => 1, { referenceSize: 1, comparisonSize: 1, kernel });
    const error = (t) => (pdf(t / 0.3) / 0.3 - Number(t > 0 && t < 1)) ** 2;
    const expected = integrate(error, { lower: -4, upper: 4, breakpoints: [-0.3, 0, 0.3, 1] });
    expect(mise.exact(0.3)).toBeCloseTo(expected.value, 5);
  });
});

describe("intervals and the test", () => {
  it.each([
    ["continuous", (random) => random.normal()],
    ["discrete", (random) => random.integer(4)],
    ["very skewed", (random) => Math.exp(3 * random.normal())],
  ])("holds its level for equal %s laws", (_, draw) => {
    const random = randomStream(1);
    const sample = () => Array.from({ length: 60 }, () => draw(random));
    const rejections = Array.from({ length: 100 }, () =>
      Number(relativeDensityTest(sample(), sample()).pValue < 0.05),
    );
    // A level of 5% gives more than 11 in 100 with a chance under 0.005.
    expect(sum(rejections)).toBeLessThanOrEqual(11);
  });

  it("finds where a narrower law differs, and its band covers the truth", () => {
    const samples = [1, 0.5].map((sigma, k) =>
      normal({ mu: 0, sigma }).sample(500, { seed: k + 1 }),
    );
    const test = relativeDensityTest(...samples, { at: [0.05, 0.25, 0.5] });
    expect(test.pValue).toBeLessThan(1e-4);
    expect(test.intervals.map(({ excludesOne }) => excludesOne)).toEqual([true, false, true]);
    const { band } = relativeDensity(...samples, { gridSize: 3, level: 0.99 });
    expect(band.lower[1]).toBeLessThan(2);
    expect(band.upper[1]).toBeGreaterThan(2);
  });

  it.each(["stabilized", "wald"])("%s limits touch 1 at the level of the p-value", (interval) => {
    const options = { interval, at: [0.1], bandwidth: 0.2 };
    const { pValue } = relativeDensityTest(x, y, options);
    const [{ upper }] = relativeDensityTest(x, y, { ...options, level: 1 - pValue }).intervals;
    expect(upper).toBeCloseTo(1, 7);
  });
});

describe("awkward data", () => {
  const repeat = (values, times) => values.flatMap((value) => new Array(times).fill(value));
  const normals = [...standard.sample(100, { seed: 3 })];

  it("spreads ties, so that equal discrete laws give 1", () => {
    const counts = repeat([0, 0, 0, 1, 2], 100);
    const fit = relativeDensity(counts, counts, { bandwidth: 0.1, level: null });
    expectClose(fit.pdf(at), new Array(11).fill(1), 1e-3);
    expect(fit.warnings[0]).toMatch(/300 reference values are equal/);
  });

  it.each([
    ["one value each", [1], [2], /too small/],
    ["no spread", repeat([0], 20), repeat([0], 20), /does not vary/],
    ["no overlap", normals, normals.map((value) => value + 50), /100 of 100 .* above/],
    ["a constant comparison", normals, repeat([0.1], 30), /bunched/],
  ])("%s gives a finite curve and a flag", (_, first, second, flag) => {
    for (const bandwidth of SELECTORS) {
      const fit = relativeDensity(first, second, { bandwidth, replicates: 5, gridSize: 5 });
      expect([...fit.density, ...fit.band.lower, ...fit.band.upper].every(Number.isFinite)).toBe(
        true,
      );
      expect(fit.warnings.join()).toMatch(flag);
    }
  });

  it("is not upset by an outlier in the reference, and says what it did", () => {
    const fit = relativeDensity([...normals, -1e15], normals, { bandwidth: 0.2, ...curveOnly });
    expectClose(fit.pdf(at), new Array(11).fill(1), 0.3);
    expect(fit.warnings[0]).toMatch(/bandwidth was cut/);
  });

  it("is not moved by a huge offset", () => {
    const [near, far] = [-10, 1.7e12].map((offset) =>
      relativeDensity(
        ...[x, y].map((sample) => sample.map((v) => offset + 1000 * (v - 1))),
        curveOnly,
      ),
    );
    expectClose(far.pdf(at), near.pdf(at), 1e-4);
  });

  it("counts dropped values, and leaves its input alone", () => {
    const input = Float64Array.of(3, NaN, 1, 2);
    expect(relativeDensity(input, [2, null], { missing: "drop" })).toMatchObject({
      n: 4,
      missing: 2,
    });
    expect([...input]).toEqual([3, NaN, 1, 2]);
  });

  it.each([
    [{ bandwith: 1 }, /no option "bandwith"/],
    [{ bandwidth: "plug-in" }, /sheather-jones/],
    [{ bandwidth: 0 }, /above 0/],
    [{ kernel: "gamma" }, /symmetric/],
    [{ grades: "empirical", referenceBandwidth: 1 }, /referenceBandwidth/],
    [{ pilotBandwidth: 0.1 }, /adaptive/],
    [{ level: 95 }, /level/],
    [{ components: 3 }, /at least 5/],
  ])("refuses %j", (options, message) => {
    expect(() => relativeDensity(x, y, options)).toThrow(message);
  });

  it("refuses bad samples and points", () => {
    expect(() => relativeDensity(x, [1, NaN])).toThrow(/comparison\[1\] is missing/);
    expect(() => relativeDensity([], y)).toThrow(/reference/);
    expect(() => relativeDensity(x, y, curveOnly).pdf([1.5])).toThrow(/between 0 and 1/);
    expect(() => relativeDensityTest(x, y, { at: [] })).toThrow(/one or more/);
    expect(() => relativeDensityMise(() => 2, { referenceSize: 5, comparisonSize: 5 })).toThrow(
      /integral/,
    );
  });
});
