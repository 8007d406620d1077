import { expect, it } from "vitest";
import { normalCdf, randomStream } from "../src/index.ts";

const N = 50_000;

/** √n times the Kolmogorov distance from the uniform law; over 2.2 once in 10,000 samples. */
const kolmogorov = (draw) => {
  const sorted = Float64Array.from({ length: N }, draw).sort();
  return Math.sqrt(N) * sorted.reduce((d, u, i) => Math.max(d, Math.abs(u - (i + 0.5) / N)), 0);
};

it("draws uniform, normal and whole numbers from the right laws", () => {
  const random = randomStream(1);
  expect(kolmogorov(() => random.uniform())).toBeLessThan(2.2);
  expect(kolmogorov(() => normalCdf(random.normal()))).toBeLessThan(2.2);
  expect(kolmogorov(() => (random.integer(7) + random.uniform()) / 7)).toBeLessThan(2.2);
});

it("gives neighbouring seeds and keys unrelated first draws", () => {
  const root = randomStream(0);
  expect(kolmogorov((_, i) => root.split(i).uniform())).toBeLessThan(2.2);
  const gap = (i) => (1 + randomStream(2 * i).uniform() - randomStream(2 * i + 1).uniform()) % 1;
  expect(kolmogorov((_, i) => gap(i))).toBeLessThan(2.2);
});

it("splits by key alone", () => {
  const used = randomStream(5);
  used.normal();
  expect(used.split("a", 1).uniform()).toBe(randomStream(5).split("a").split(1).uniform());
  const firsts = [["ab", "c"], ["a", "bc"], [1], ["1"]].map((keys) =>
    used.split(...keys).uniform(),
  );
  expect(new Set(firsts).size).toBe(4);
});

it("refuses a seed that is not whole", () => {
  for (const seed of [0.5, NaN, undefined, null, "1"])
    expect(() => randomStream(seed)).toThrow(/seed/);
});
