import { expect, it } from "vitest";
import { normalCdf, randomStream } from "../src/index.ts";
import { drawGamma, gammaCdf, shuffle } from "../src/internal.ts";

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

it.each([0.2, 1, 7.5])("gamma variates of shape %d follow their law", (shape) => {
  const random = randomStream(1);
  const n = 20_000;
  const uniforms = Float64Array.from({ length: n }, () =>
    gammaCdf(drawGamma(random, shape), shape),
  );
  const gaps = uniforms.sort().map((u, i) => Math.abs(u - i / n));
  expect(Math.max(...gaps)).toBeLessThan(2 / Math.sqrt(n));
});

it("shuffles into every order equally often", () => {
  const random = randomStream(1);
  const counts = new Map();
  for (let i = 0; i < 6000; i++) {
    const order = shuffle([1, 2, 3], random).join("");
    counts.set(order, (counts.get(order) ?? 0) + 1);
  }
  expect(counts.size).toBe(6);
  for (const count of counts.values()) expect(Math.abs(count - 1000)).toBeLessThan(120);
});
