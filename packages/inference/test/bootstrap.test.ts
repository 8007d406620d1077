import { randomStream, sum } from "@gyrestat/core";
import { exponential, normal } from "@gyrestat/distributions";
import { expect, test } from "vitest";
import { bootstrap, correlation } from "../src/index.ts";
import { expectClose, expectRate } from "./helpers.ts";

const mean = (x) => sum(x) / x.length;
const moment = (x, k) => mean(x.map((value) => (value - mean(x)) ** k));
const waits = (seed, n) => exponential({ rate: 1 }).sample(n, { seed });

test("the bias of a cubed mean is that of Molanes López (2007), and is subtracted", () => {
  const x = waits(1, 10);
  const result = bootstrap(x, { statistic: (values) => mean(values) ** 3, replicates: 100_000 });
  const bias = (3 * mean(x) * moment(x, 2)) / 10 + moment(x, 3) / 100;
  const error = result.standardError / Math.sqrt(result.replicates);
  expect(Math.abs(result.corrected - (mean(x) ** 3 - bias))).toBeLessThan(4 * error);
  expect(bias).toBeGreaterThan(20 * error);
});

test("independent samples add their variances, and paired ones need not", () => {
  const [x, y] = [waits(1, 30), waits(2, 50)];
  const statistic = ({ x, y }) => mean(x) - mean(y);
  const { standardError } = bootstrap({ x, y }, { statistic, paired: false });
  expectClose(standardError, Math.sqrt(moment(x, 2) / 30 + moment(y, 2) / 50), 0.03);
  expect(bootstrap({ x, y: x }, { statistic, paired: true }).warnings.join()).toMatch(/no width/);
  expect(() => bootstrap({ x, y }, { statistic })).toThrow(/paired must be/);
});

test.each([20, 2000])("the BCa interval of a mean of %i follows Efron's formula", (n) => {
  const x = waits(3, n);
  const { lower, upper, resampled, estimate } = bootstrap(x, { statistic: mean, replicates: 1999 });
  const { cdf, quantile } = normal({ mu: 0, sigma: 1 });
  const under = (bound) => resampled.filter((value) => value < bound).length / 1999;
  const [shift, a] = [
    quantile(under(estimate)),
    moment(x, 3) / moment(x, 2) ** 1.5 / (6 * Math.sqrt(n)),
  ];
  [lower, upper].forEach((end, side) => {
    const z = shift + quantile([0.025, 0.975][side]);
    expect(Math.abs(under(end) - cdf(shift + z / (1 - a * z)))).toBeLessThan(0.0015);
  });
});

test.each(["bca", "percentile", "basic", "normal"])("the %s interval covers a mean", (method) => {
  const seed = randomStream(4);
  const misses = () => {
    const x = normal({ mu: 0, sigma: 1 }).sample(60, { seed });
    const { lower, upper } = bootstrap(x, {
      statistic: mean,
      method,
      level: 0.8,
      replicates: 99,
      seed,
    });
    return lower > 0 || upper < 0;
  };
  expectRate(misses, { runs: 300, rate: 0.2 });
});

test("the basic interval mirrors the percentile one, even if the statistic sorts", () => {
  const [basic, percentile] = ["basic", "percentile"].map((method) =>
    bootstrap(waits(5, 21), { statistic: (x) => x.sort()[10], method, replicates: 199 }),
  );
  const sorted = percentile.resampled.toSorted();
  expectClose([percentile.lower, percentile.upper], [sorted[4], sorted[194]]);
  expectClose(basic.lower + percentile.upper, 2 * basic.estimate);
});

test("what the bootstrap cannot do is flagged", () => {
  const warnings = (...args) => bootstrap(...args).warnings.join();
  expect(warnings(waits(1, 20), { statistic: (x) => Math.max(...x), replicates: 99 })).toMatch(
    /maximum/,
  );
  const statistic = ({ x, y }) => correlation(x, y);
  expect(
    warnings({ x: [1, 2, 3], y: [1, 3, 2] }, { statistic, paired: true, replicates: 99 }),
  ).toMatch(/left out/);
  expect(warnings(waits(1, 20), { statistic: mean, replicates: 19 })).toMatch(/more replicates/);
  expect(() => bootstrap([1], { statistic: mean })).toThrow(/at least 2/);
  expect(() => bootstrap([1, 2], { statistic: () => NaN })).toThrow(/finite/);
});
