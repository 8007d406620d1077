import { expect, it } from "vitest";
import { integrate, randomStream } from "../src/index.ts";
import { betaCdf, drawBinomial, drawTruncatedBeta } from "../src/internal.ts";

const DRAWS = 20_000;
/** Dvoretzky, Kiefer and Wolfowitz: a larger gap has probability under 1e-5. */
const LARGEST_GAP = Math.sqrt(Math.log(2e5) / (2 * DRAWS));

function largestGap(draw, cdf) {
  const random = randomStream(1);
  const sorted = Float64Array.from({ length: DRAWS }, () => draw(random)).sort();
  const gaps = Array.from({ length: 49 }, (_, i) => {
    const x = sorted[((i + 1) * DRAWS) / 50];
    return Math.abs((sorted.lastIndexOf(x) + 1) / DRAWS - cdf(x));
  });
  return Math.max(...gaps);
}

it.each([
  [1, 0.3],
  [12, 0.9],
  [60, 0.5],
  [500, 0.4],
  [1e6, 1e-5],
  [1e7, 0.999],
])("binomial variates follow their law at n = %d, p = %d", (n, p) => {
  const cdf = (k) => (k === n ? 1 : betaCdf(1 - p, n - k, k + 1));
  expect(largestGap((random) => drawBinomial(random, n, p), cdf)).toBeLessThan(LARGEST_GAP);
});

it("binomial variates are certain at the ends", () => {
  const random = randomStream(1);
  const counts = [0, 1].flatMap((p) => [0, 7, 5000].map((n) => drawBinomial(random, n, p)));
  expect(counts).toEqual([0, 0, 0, 0, 7, 5000]);
});

it.each([
  [1, 1, 0.5],
  [3, 12, 0.5],
  [12, 3, 0.5],
  [3000, 2950, 0.5],
  [1, 5, 1e-9],
  // Here the mass under the bound is about 1e-1500, which no double holds.
  [5500, 100, 0.5],
])("truncated beta variates follow their law at (%d, %d) under %d", (a, b, upper) => {
  const density = (t) =>
    Math.exp((a - 1) * Math.log(t) + (b - 1) * Math.log((1 - upper * t) / (1 - upper)));
  const mass = (t) =>
    integrate(density, { lower: 0, upper: t, breakpoints: [0.9, 0.99], relativeTolerance: 1e-8 })
      .value;
  const draw = (random) => drawTruncatedBeta(random, a, b, upper);
  expect(largestGap(draw, (x) => mass(x / upper) / mass(1))).toBeLessThan(LARGEST_GAP);
});
