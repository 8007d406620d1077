import { randomStream, sum } from "@gyrestat/core";
import { chiSquareTail } from "@gyrestat/core/internal";
import { expect, it } from "vitest";
import { fittedVonMisesWatsonLaw, watsonTail } from "../src/laws/edf-laws.ts";
import { rayleighSaddlepoint } from "../src/laws/resultant-laws.ts";
import {
  emptiestHalfTail,
  largestGapTail,
  raoSaddlepointTail,
  raoSpacingTail,
} from "../src/laws/spacing-laws.ts";
import { chiSquareSeries, weightedChiSquareTail } from "../src/laws/weighted-chi-square.ts";
import { multinomialSampler } from "@gyrestat/core/internal";
import { expectClose } from "./helpers.ts";

it("a weighted sum of χ² keeps its digits far into the tail", () => {
  for (const x of [0.01, 1, 3, 10, 400]) {
    const law = { weights: [2, 2, 2], degreesOfFreedom: 1, shift: 0 };
    expectClose(weightedChiSquareTail(2 * x, law), chiSquareTail(x, 3), 1e-8);
  }
  const watson = chiSquareSeries((k) => (2 * Math.PI * k) ** -2, 1 / 24, 2);
  for (const u of [0.02, 0.187, 10])
    expectClose(weightedChiSquareTail(u, watson), watsonTail(u), 1e-5);
});

it("the law of U² for a fitted von Mises has the 5% points of Lockhart and Stephens (1985)", () => {
  const points = { 0: 0.061, 0.5: 0.066, 1: 0.079, 2: 0.101, 4: 0.113, 1e6: 0.117 };
  for (const [kappa, point] of Object.entries(points)) {
    const law = fittedVonMisesWatsonLaw(Number(kappa));
    // They print three decimals.
    expect(weightedChiSquareTail(point - 0.001, law)).toBeGreaterThan(0.05);
    expect(weightedChiSquareTail(point + 0.001, law)).toBeLessThan(0.05);
  }
});

it("Rayleigh's tail agrees with Kluyver's integral, as computed by quadrature in R", () => {
  const tail = (n, length) => rayleighSaddlepoint(n, length, 1 - length);
  expectClose(tail(5, 0.75), 5.38156e-2, 0.02);
  expectClose(tail(7, 0.95), 8.076623e-5, 0.01);
  expectClose(tail(13, 0.5557738953), 1.500003e-2, 0.002);
  expectClose(tail(31, 0.774896500522), 1.516632e-10, 0.002);
  expectClose(tail(104, 0.41481), 7.938947e-9, 1e-4);
  expect([tail(10, 0), tail(1e6, 0.9)]).toEqual([1, 0]);
  expect(tail(10, 1)).toBeGreaterThan(0);
});

it("Rao's exact law has unit mass at any n, and the saddlepoint takes over smoothly", () => {
  for (const n of [2, 3, 50, 300]) expectClose(raoSpacingTail(n, 0), 1, 1e-11);
  expectClose(raoSpacingTail(2, 0.2), 0.6);
  for (const u of [0.33, 1 / Math.E, 0.39, 0.5]) {
    expectClose(raoSaddlepointTail(300, u), raoSpacingTail(300, u), 1e-3);
  }
});

it("the laws of the largest gap and the emptiest half agree on a sample within one half", () => {
  for (const n of [3, 10, 200]) {
    expectClose([largestGapTail(n, 0.5), emptiestHalfTail(n, 0)], Array(2).fill(n / 2 ** (n - 1)));
  }
  expectClose(emptiestHalfTail(9, 4), 1);
  // Gumbel's limit, where the alternating sum is long.
  for (const x of [-2.7, 0, 5]) {
    expectClose(largestGapTail(1e7, (Math.log(1e7) + x) / 1e7), -Math.expm1(-Math.exp(-x)), 1e-4);
  }
});

it.each([8, 40, 1e6])("class counts of %d observations have the multinomial law", (n) => {
  const probabilities = Float64Array.of(0.3, 0, 0.6, 0.1);
  const drawCounts = multinomialSampler(n, probabilities);
  const random = randomStream(1);
  const draws = Array.from({ length: 20_000 }, () => [...drawCounts(random)]);
  expect(draws.every((counts) => sum(counts) === n && counts[1] === 0)).toBe(true);
  for (const j of [0, 2, 3]) {
    const p = probabilities[j];
    const z = draws.map((counts) => (counts[j] - n * p) / Math.sqrt(n * p * (1 - p)));
    expect(Math.abs(sum(z) / z.length)).toBeLessThan(4 / Math.sqrt(z.length));
    expectClose(sum(z.map((v) => v * v)) / z.length, 1, 4 * Math.sqrt(2.6 / z.length));
  }
});
