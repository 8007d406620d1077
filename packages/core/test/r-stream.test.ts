import { describe, expect, it } from "vitest";
import { randomStream, rStream, sampleIndices, sum } from "../src/index.ts";
import {
  drawBeta,
  drawBinomial,
  drawExponential,
  drawGamma,
  drawPoisson,
  multinomialSampler,
} from "../src/internal.ts";

const many =
  (draw, ...parameters) =>
  (random) =>
    Array.from({ length: 5000 }, () => draw(random, ...parameters));
const indices = (count, options) => (seed) =>
  Array.from(sampleIndices(count, { ...options, seed }), (index) => index + 1);
const tied = (n) => Array.from({ length: n }, (_, i) => ((i + 1) % 4) + 1);

// From R 4.2.2: set.seed(2023); x <- CALL; sum(x * seq_along(x)); runif(1).
const FROM_R = [
  ["runif(5000)", many((r) => r.uniform()), 6180441.48601026, 0.8301362516],
  ["rnorm(5000)", many((r) => r.normal()), 55288.8304577616, 0.9371120236],
  ["rexp(5000)", many(drawExponential), 12423432.9065069, 0.6917225949],
  ["rgamma(5000, 0.05)", many(drawGamma, 0.05), 554807.149339073, 0.7869541179],
  ["rgamma(5000, 0.999)", many(drawGamma, 0.999), 12092000.705166, 0.607533396],
  ["rgamma(5000, 1)", many(drawGamma, 1), 12670601.1335743, 0.1469598336],
  ["rgamma(5000, 2)", many(drawGamma, 2), 25027589.4841243, 0.8247046736],
  ["rgamma(5000, 3.7)", many(drawGamma, 3.7), 46101891.193038, 0.4626192115],
  ["rgamma(5000, 14)", many(drawGamma, 14), 174885291.768667, 0.3393393741],
  ["rgamma(5000, 1e+05)", many(drawGamma, 1e5), 1250212603873.44, 0.2728079529],
  ["rbeta(5000, 2, 2)", many(drawBeta, 2, 2), 6212464.16676302, 0.1500745628],
  ["rbeta(5000, 1, 1)", many(drawBeta, 1, 1), 6256578.66713363, 0.9371120236],
  ["rbeta(5000, 0.3, 4)", many(drawBeta, 0.3, 4), 875035.549633392, 0.05296491785],
  ["rbeta(5000, 3, 1)", many(drawBeta, 3, 1), 9321715.91167355, 0.4688355585],
  ["rbeta(5000, 7, 2)", many(drawBeta, 7, 2), 9731297.00435669, 0.9646698523],
  ["rbeta(5000, 40, 300)", many(drawBeta, 40, 300), 1469519.86488384, 0.6894430935],
  ["rbeta(5000, 0.01, 0.02)", many(drawBeta, 0.01, 0.02), 4148046.33153586, 0.9103949191],
  ["rpois(5000, 0)", many(drawPoisson, 0), 0, 0.4666139435],
  ["rpois(5000, 0.01)", many(drawPoisson, 0.01), 131371, 0.8301362516],
  ["rpois(5000, 9.99)", many(drawPoisson, 9.99), 124251898, 0.8301362516],
  ["rpois(5000, 10)", many(drawPoisson, 10), 124191922, 0.1364116799],
  ["rpois(5000, 50)", many(drawPoisson, 50), 625301348, 0.9270784385],
  ["rpois(5000, 1e+07)", many(drawPoisson, 1e7), 125024640170084, 0.3267221325],
  ["rbinom(5000, 1, 0.7)", many(drawBinomial, 1, 0.7), 8831597, 0.8301362516],
  ["rbinom(5000, 10, 1)", many(drawBinomial, 10, 1), 125025000, 0.4666139435],
  ["rbinom(5000, 59, 0.5)", many(drawBinomial, 59, 0.5), 368080982, 0.8301362516],
  ["rbinom(5000, 60, 0.5)", many(drawBinomial, 60, 0.5), 375417304, 0.3125068936],
  ["rbinom(5000, 200, 0.85)", many(drawBinomial, 200, 0.85), 2124450342, 0.310840298],
  ["rbinom(5000, 1000, 0.3)", many(drawBinomial, 1000, 0.3), 3746154912, 0.8060224906],
  ["rbinom(5000, 1e+06, 1e-05)", many(drawBinomial, 1e6, 1e-5), 124395997, 0.8301362516],
  ["rbinom(5000, 1e+06, 0.2)", many(drawBinomial, 1e6, 0.2), 2500487051654, 0.4533961837],
  ["sample.int(1, 5000, TRUE)", indices(1, { size: 5000, replace: true }), 12502500, 0.8301362516],
  [
    "sample.int(616, 5000, TRUE)",
    indices(616, { size: 5000, replace: true }),
    3916421405,
    0.5053336846,
  ],
  [
    "sample.int(32768, 5000, TRUE)",
    indices(32768, { size: 5000, replace: true }),
    203814753937,
    0.8301362516,
  ],
  [
    "sample.int(65537, 5000, TRUE)",
    indices(65537, { size: 5000, replace: true }),
    406321537751,
    0.9898489453,
  ],
  [
    "sample.int(2e+09, 5000, TRUE)",
    indices(2e9, { size: 5000, replace: true }),
    1.24841381969865e16,
    0.6625972842,
  ],
  ["sample(1000)", indices(1000, {}), 252561096, 0.7393674685],
  ["sample.int(2e+07, 5000)", indices(2e7, { size: 5000 }), 125350723703948, 0.8626647289],
  [
    "sample(7, 5000, TRUE, 1:7%%4 + 1)",
    indices(7, { replace: true, size: 5000, weights: tied(7) }),
    52942789,
    0.8301362516,
  ],
  ["sample(7, prob = 1:7%%4 + 1)", indices(7, { weights: tied(7) }), 97, 0.6178578807],
  [
    "sample(200, 5000, TRUE, 1:200%%4 + 1)",
    indices(200, { replace: true, size: 5000, weights: tied(200) }),
    1257059958,
    0.8301362516,
  ],
  ["sample(200, prob = 1:200%%4 + 1)", indices(200, { weights: tied(200) }), 2104896, 0.5314891229],
  [
    "sample(500, 5000, TRUE, 1:500%%4 + 1)",
    indices(500, { replace: true, size: 5000, weights: tied(500) }),
    3141289011,
    0.3112087874,
  ],
  [
    "sample(500, prob = 1:500%%4 + 1)",
    indices(500, { weights: tied(500) }),
    31183071,
    0.1148576569,
  ],
  [
    "rmultinom(1, 200, c(0.5, 0.3, 0.2))",
    (r) => multinomialSampler(200, Float64Array.of(0.5, 0.3, 0.2))(r),
    330,
    0.03039173083,
  ],
];

describe("rStream", () => {
  it.each(FROM_R)("draws %s and leaves the stream where R does", (_, draw, checksum, next) => {
    const random = rStream(2023);
    const total = sum(Array.from(draw(random), (x, i) => x * (i + 1)));
    expect(Math.abs(total - checksum)).toBeLessThanOrEqual(1e-12 * Math.abs(checksum));
    expect(random.uniform()).toBeCloseTo(next, 9);
  });

  it("splits by seed and keys alone", () => {
    const used = rStream(5);
    used.normal();
    const first = rStream(5).split("a", 1).uniform();
    expect(used.split("a", 1).uniform()).toBe(first);
    const others = [used.split("a", 2), rStream(6).split("a", 1), randomStream(5).split("a", 1)];
    for (const other of others) expect(other.uniform()).not.toBe(first);
    expect(() => used.split()).toThrow(/keys/);
  });

  it.each([1.5, 2 ** 31, NaN, "1"])("refuses the seed %s", (seed) => {
    expect(() => rStream(seed)).toThrow(/seed must be a whole number/);
  });
});

describe("sampleIndices", () => {
  it.each([4, 400])("follows %i weights, and never draws one of 0", (count) => {
    const weights = Array.from({ length: count }, (_, i) => i % 4);
    const size = 30_000;
    const drawn = sampleIndices(count, { size, replace: true, weights, seed: 1 });
    for (const k of [0, 1, 2, 3]) {
      const share = drawn.filter((index) => index % 4 === k).length / size;
      expect(Math.abs(share - k / 6)).toBeLessThanOrEqual(4 * Math.sqrt(k / 6 / size));
    }
  });

  it("exhausts the positive weights, however unequal", () => {
    const weights = [1e-200, 0, 1, 1e-100];
    expect([...sampleIndices(4, { size: 3, weights, seed: 1 })]).toEqual([2, 3, 0]);
  });

  it.each([
    [{ size: 4 }, /at most the 3/],
    [{ weights: [1, 0, 1] }, /at most the 2/],
    [{ weights: [0, 0, 0], replace: true }, /not all be 0/],
    [{ weights: [1, -1, 1] }, /negative/],
    [{ weights: [1, 1] }, /weights has 2/],
    [{ replace: "yes" }, /true or false/],
    [{ prob: [1, 1, 1] }, /no option "prob"/],
  ])("refuses %j", (options, message) => {
    expect(() => sampleIndices(3, { seed: 1, ...options })).toThrow(message);
  });
});
