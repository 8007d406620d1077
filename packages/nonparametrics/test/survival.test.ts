import { integrate, parseResult, randomStream, sum } from "@gyrestat/core";
import { describe, expect, it } from "vitest";
import {
  censoredCdf,
  censoredDensity,
  censoredDensityBand,
  kernelDensity,
  nelsonAalen,
  productLimit,
  quasiIndependenceTest,
  sequentialDensityBand,
  survivalSample,
} from "../src/index.ts";
import { expectClose, mean } from "./helpers.ts";
import { lifetimes, retimed, rowsAtRisk, uncensored } from "./lifetimes.ts";

const tied = lifetimes(120, 1, { round: 0.1 });

describe("a sample", () => {
  it.each([
    [{ entry: [0, 5], exit: [2, 3], event: [1, 1] }, /exit\[1\] is 3, before its entry at 5/],
    [{ exit: [2, 3], event: [1, 2] }, /event\[1\] is 2\. Code an event as 1/],
    [{ exit: [2, 3], event: ["1", "0"] }, /event\[0\] is "1"/],
    [{ exit: [2, 3], event: [false, false] }, /no event: every row is censored/],
    [{ exit: [2, 3], event: [1] }, /has 2 rows but data.event has 1/],
    [{ exit: [2, 3] }, /data.event must be an array/],
    [{ time: [2], exit: [2], event: [1] }, /has a field "time"/],
    [{ exit: [2, null], event: [1, 1] }, /exit\[1\] is missing/],
    [{ exit: [], event: [] }, /no complete row/],
    [[1, 2], /an object \{ entry\?, exit, event \}/],
  ])("refuses %j", (data, message) => {
    expect(() => survivalSample(data)).toThrow(message);
  });

  it("takes booleans and series, counts what it leaves out, and keeps its settings", () => {
    const data = {
      entry: Float64Array.of(0, 0, 1, 4, 0),
      exit: [1, 5, 6, 7, 8],
      event: { values: [true, null, false, true, true] },
    };
    const sample = survivalSample(data, { missing: "drop", start: 2 });
    expect([...sample.entry]).toEqual([2, 4, 2]);
    expect([...data.entry]).toEqual([0, 0, 1, 4, 0]);
    expect(productLimit(sample)).toMatchObject({
      n: 3,
      events: 2,
      missing: 1,
      excluded: 1,
      start: 2,
    });
    expect(() => productLimit(sample, { start: 9 })).toThrow(/Check start/);
    expect(() => productLimit(sample, { conf: 0.9 })).toThrow(/no option "conf"/);
  });
});

describe("the product-limit estimate", () => {
  it("equals the plain product, with ties and late entry", () => {
    const [fit, hazard] = [productLimit(tied), nelsonAalen(tied)];
    let [survival, total] = [1, 0];
    for (const time of fit.curve.times) {
      const rows = rowsAtRisk(tied, time);
      const share = rows.filter((j) => tied.exit[j] === time && tied.event[j]).length / rows.length;
      expect(fit.survival(time - 0.01)).toBeCloseTo(survival, 14);
      expect(fit.survival(time)).toBeCloseTo((survival *= 1 - share), 14);
      expect(hazard.cumulativeHazard(time)).toBeCloseTo((total += share), 13);
    }
    expect(fit.ties).toBe(fit.events - fit.curve.times.length);
    expect(fit.warnings.join()).toMatch(/Entries tied with an event time/);
  });

  it("is the empirical law of complete data, with the binomial variance", () => {
    const fit = productLimit(uncensored([4, 1, 3, 2, 2, 6, 5, 9, 8, 7]));
    expectClose([0, 2, 4.5, 9].map(fit.cdf), [0, 0.3, 0.5, 1], 1e-15);
    expect(fit.standardError(2)).toBeCloseTo(Math.sqrt(0.021), 14);
    expect([0, 0.3, 0.31, 0.5, 1].map(fit.quantile)).toEqual([1, 2, 3, 4, 9]);
    expect(fit.moments().mean).toBeCloseTo(4.7, 13);
    expect(fit.warnings).toEqual([]);
    expect(productLimit(uncensored([3])).median).toBe(3);
  });

  it("agrees with R's survival on the maintained arm of its leukaemia data", () => {
    const fit = productLimit({
      exit: [9, 13, 13, 18, 23, 28, 31, 34, 45, 48, 161],
      event: [1, 1, 0, 1, 1, 0, 1, 1, 0, 1, 0],
    });
    const { lower, upper } = fit.interval(31);
    expectClose(
      [fit.survival(31), fit.standardError(31), lower, upper],
      [0.491, 0.1642, 0.1673, 0.753],
      5e-4,
    );
    expect(fit.quantileInterval(0.5)).toEqual({ lower: 13, upper: null });
    expect(fit.moments().mean).toBeCloseTo(52.6455, 3);
  });

  it("takes no upper limit for a quantile from the fall to 0", () => {
    const fit = productLimit({ exit: [1, 2, 3], event: [1, 1, 1] });
    expect(fit.quantileInterval(0.5)).toEqual({ lower: 1, upper: null });
  });

  it("gives the same curve for follow-up split over open intervals", () => {
    const split = {
      entry: [0, 2, 0, 0, 2, 2],
      exit: [2, 5, 2, 2, 3, 2],
      event: [0, 1, 1, 0, 0, 0],
    };
    const fit = productLimit(split, { riskInterval: "open" });
    expect(fit.curve).toEqual(productLimit({ exit: [5, 2, 3], event: [1, 1, 0] }).curve);
    expect(fit.excluded).toBe(1);
  });

  it("flags mass below 1, and rescales only when asked", () => {
    const fit = productLimit({ exit: [1, 3, 10, 10, 10], event: [1, 1, 0, 0, 0] });
    expect([fit.median, fit.quantile(0.4)]).toEqual([null, 3]);
    expect(fit.warnings).toEqual([expect.stringMatching(/mass 0.4 when follow-up ends at 10/)]);
    expectClose(
      ["last-exit", "rescaled", "ignored"].map((tail) => fit.moments({ tail }).mean),
      [6.8, 2, 0.8],
      1e-14,
    );
    expect(parseResult(JSON.stringify(fit)).curve.atRisk).toEqual([5, 4]);
  });

  it("flags a risk set that dies out, and offers ways past it", () => {
    const data = { entry: [0, 2, 2], exit: [1, 3, 4], event: [1, 1, 1] };
    const survival = (options) => [...productLimit(data, options).curve.survival];
    expect(productLimit(data).warnings.join()).toMatch(
      /between 1 and 2.*dies out at 1.*later rows are ignored/,
    );
    expect(survival({})).toEqual([0, 0, 0]);
    expect(survival({ emptiedRisk: "bridge" })).toEqual([1, 0.5, 0]);
    expect(survival({ emptiedRisk: "skip" })).toEqual([1, 0.5, 0.5]);
    expect(survival({ minimumRisk: 2 })).toEqual([1, 0.5, 0.5]);
    expect(survival({ start: 2 })).toEqual([0.5, 0]);
  });

  it("has intervals that cover", () => {
    const covers = ({ lower, upper }) => Number(lower < Math.exp(-1) && Math.exp(-1) < upper);
    const rate = mean(
      Array.from({ length: 400 }, (_, seed) =>
        covers(productLimit(lifetimes(80, seed)).interval(1)),
      ),
    );
    expect(Math.abs(rate - 0.95)).toBeLessThan(3.5 * Math.sqrt((0.95 * 0.05) / 400));
  });
});

describe("Tsai's test", () => {
  it("equals the plain double sum, with the exact variance of tied terms", () => {
    let [concordance, variance] = [0, 0];
    for (const time of productLimit(tied).curve.times) {
      const rows = rowsAtRisk(tied, time);
      const scores = rows.map((i) =>
        sum(rows.map((j) => Math.sign(tied.entry[j] - tied.entry[i]))),
      );
      const own = scores.filter((_, k) => tied.exit[rows[k]] === time && tied.event[rows[k]]);
      concordance += sum(own);
      variance +=
        (own.length * (rows.length - own.length) * mean(scores.map((s) => s * s))) /
          (rows.length - 1) || 0;
    }
    const test = quasiIndependenceTest(tied);
    expect(test.concordance).toBe(concordance);
    expect(test.statistic).toBeCloseTo(concordance / Math.sqrt(variance), 12);
  });

  it("has unit variance under the null, and finds dependence", () => {
    const squares = Array.from(
      { length: 300 },
      (_, seed) => quasiIndependenceTest(lifetimes(60, seed, { round: 0.1 })).statistic ** 2,
    );
    expect(Math.abs(mean(squares) - 1)).toBeLessThan(3.5 * Math.sqrt(2 / 300));
    const entry = Array.from({ length: 40 }, (_, i) => i);
    const test = quasiIndependenceTest({ entry, ...uncensored(entry.map((time) => time + 10)) });
    expect(test.tau).toBe(1);
    expect(test.pValue).toBeLessThan(1e-10);
  });

  it("needs entries that vary", () => {
    expect(() => quasiIndependenceTest(uncensored([1, 2]))).toThrow(/give data.entry/);
    expect(() => quasiIndependenceTest({ entry: [0, 0], ...uncensored([1, 2]) })).toThrow(
      /nothing to compare/,
    );
  });
});

describe("smooth estimates", () => {
  const data = lifetimes(300, 2, { censoring: 0.8, lifetime: Math.cbrt });

  it("are the ordinary ones for complete data, with a bandwidth near the normal rule", () => {
    const random = randomStream(1);
    const values = Array.from({ length: 2000 }, () => random.normal());
    const fit = censoredDensity(uncensored(values));
    expectClose(
      fit.pdf([-1, 0.5]),
      kernelDensity(values, { bandwidth: fit.bandwidth.value }).pdf([-1, 0.5]),
      1e-12,
    );
    // Between the 5% and 95% points, ∫ f is 0.9 and ∫ f″² is 0.1688.
    expect(fit.bandwidth.value / ((0.2821 * 0.9) / 0.1688 / 2000) ** 0.2).toBeCloseTo(1, 1);
  });

  it("keep the mass of the jumps inside follow-up", () => {
    const short = { ...data, event: data.event.map((seen, i) => seen && data.exit[i] < 1) };
    const fit = censoredDensity(short);
    const [lower, upper] = fit.bounds;
    expect(fit.mass).toBeLessThan(0.8);
    expect(integrate(fit.pdf, { lower, upper }).value).toBeCloseTo(productLimit(short).mass, 8);
    expect(censoredCdf(short).cdf(upper)).toBeCloseTo(fit.mass, 12);
    expect(fit.warnings.join()).toMatch(/not rescaled/);
  });

  it.each([
    [1e9, 1e3],
    [0, 1e-12],
  ])("follow a shift of %d and a scale of %d", (shift, scale) => {
    const moved = retimed(data, (time) => shift + scale * time);
    for (const smooth of [censoredDensity, censoredCdf]) {
      expect(smooth(moved).bandwidth.value / scale / smooth(data).bandwidth.value).toBeCloseTo(
        1,
        6,
      );
    }
    const width = (sample, f) =>
      censoredDensityBand(sample, { window: [0.5, 1.2].map(f) }).halfWidth;
    expect(
      (scale * width(moved, (time) => shift + scale * time)) / width(data, Number),
    ).toBeCloseTo(1, 6);
  });

  it("find the local bandwidth of Remark 1.3.3", () => {
    // For complete exponential data f′ = -f, so h³ = D_K / (n f), with D_K = 1/√π.
    const exit = Array.from({ length: 4000 }, (_, i) => -Math.log((i + 0.5) / 4000));
    const [h] = censoredCdf(uncensored(exit)).localBandwidth([1]);
    expect(h / Math.cbrt(Math.E / Math.sqrt(Math.PI) / 4000)).toBeCloseTo(1, 1);
  });

  it("refuse to choose a bandwidth for one jump", () => {
    expect(() => censoredDensity(uncensored([2, 2]))).toThrow(/at one time/);
    expect(censoredCdf(uncensored([20]), { bandwidth: 1 }).cdf(20)).toBeCloseTo(0.5, 12);
  });

  it("have a simultaneous band that holds", () => {
    const holds = Array.from({ length: 100 }, (_, seed) => {
      const { x, band } = censoredDensityBand(lifetimes(400, seed), { window: [0.3, 1.5] });
      return Number(
        x.every((time, j) => band.lower[j] <= Math.exp(-time) && Math.exp(-time) <= band.upper[j]),
      );
    });
    expect(mean(holds)).toBeGreaterThan(0.95 - 3.5 * Math.sqrt((0.95 * 0.05) / 100));
  });

  it("stop at the first sample whose band is narrow enough", () => {
    const [stream, window] = [lifetimes(200, 3), [0.3, 1.5]];
    const first = (size) =>
      Object.fromEntries(
        Object.entries(stream).map(([name, column]) => [name, column.slice(0, size)]),
      );
    const { stopped, size } = sequentialDensityBand(stream, { window, precision: 0.5, growth: 0 });
    const widths = Array.from(
      { length: size - 29 },
      (_, k) => censoredDensityBand(first(30 + k), { window }).halfWidth,
    );
    expect(stopped && size > 30).toBe(true);
    expect(widths.findIndex((width) => width <= 0.5)).toBe(size - 30);
    const short = sequentialDensityBand(stream, { window, precision: 0.01, growth: 0.5 });
    expect([short.stopped, short.size]).toEqual([false, 200]);
    expect(short.warnings[0]).toMatch(/has not stopped/);
  });
});
