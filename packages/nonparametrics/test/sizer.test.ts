import { arcDistance, circleGrid, randomStream, TWO_PI } from "@gyrestat/core";
import { circularUniform, vonMises } from "@gyrestat/distributions";
import { describe, expect, it } from "vitest";
import { circSizerDensity, circSizerRegression, circularRegression } from "../src/index.ts";
import { bimodal, expectClose, kernel, mean } from "./helpers.ts";

const random = randomStream(11);
const draws = bimodal.sample(400, { seed: 3 });
const x = circularUniform().sample(200, { seed: 3 });
const y = x.map((theta) => 2 * Math.cos(2 * (theta - 1)) + 0.5 * random.normal());
const small = { gridSize: 60, replicates: 100 };

describe.each([
  ["density", (options) => circSizerDensity(draws, { bandwidths: [4, 10], ...options })],
  ...[
    ["nadaraya-watson", [4, 10]],
    ["local-linear", [4, 10]],
    ["spline", [2, 0.5]],
  ].map(([method, bandwidths]) => [
    method,
    (options) => circSizerRegression(x, y, { method, bandwidths, innerReplicates: 15, ...options }),
  ]),
])("%s", (_, mapOf) => {
  it.each(["normal", "bootstrap"])(
    "finds both peaks with %s intervals, simultaneous outside pointwise",
    (kind) => {
      const [pointwise, simultaneous] = ["pointwise", "simultaneous"].map((scope) =>
        mapOf({ ...small, interval: `${scope}-${kind}` }),
      );
      for (const { modes, troughs } of [...pointwise.rings, ...simultaneous.rings]) {
        expect(modes).toHaveLength(2);
        expect(arcDistance(modes[0], 1) + arcDistance(modes[1], 4.07)).toBeLessThan(0.5);
        expect(troughs.filter((trough) => trough > modes[0] && trough < modes[1])).toHaveLength(1);
        expect(troughs).toHaveLength(2);
      }
      simultaneous.rings.forEach((wide, r) => {
        const narrow = pointwise.rings[r];
        const contains = (cell, i) =>
          cell === "sparse" ||
          (wide.lower[i] <= narrow.lower[i] && wide.upper[i] >= narrow.upper[i]);
        expect(wide.classes.every(contains)).toBe(true);
      });
    },
  );

  it("repeats for a seed, varies between seeds, and can be aborted", () => {
    const options = { ...small, replicates: 10, interval: "pointwise-bootstrap" };
    const lowerFor = (seed) => mapOf({ ...options, seed }).rings[0].lower;
    expect(lowerFor(5)).toEqual(lowerFor(5));
    expect(lowerFor(5)).not.toEqual(lowerFor(6));
    expect(() => mapOf({ ...options, signal: AbortSignal.abort() })).toThrow(/Aborted/);
  });
});

it("density slopes and deviations equal the plain sums, in empty arcs too", () => {
  const tight = [...vonMises({ mu: 1, kappa: 20 }).sample(80, { seed: 1 })];
  const map = circSizerDensity(tight, {
    bandwidths: [3, 100],
    gridSize: 40,
    interval: "pointwise-normal",
  });
  for (const { bandwidth: nu, slope, standardDeviation } of map.rings) {
    map.angles.forEach((theta, i) => {
      const terms = tight.map((angle) => nu * Math.sin(angle - theta) * kernel(angle - theta, nu));
      const deviation = Math.sqrt(mean(terms.map((term) => (term - mean(terms)) ** 2)) / 79);
      expect(standardDeviation[i] / deviation).toBeCloseTo(1, 5);
      expect((slope[i] - mean(terms)) / deviation).toBeCloseTo(0, 6);
    });
  }
  expect(map.rings[1].classes[26]).toBe("sparse");
});

it("a map turns and mirrors with its data", () => {
  const options = { interval: "simultaneous-normal", gridSize: 50 };
  const original = circSizerDensity(draws, options).rings[5];
  const moved = circSizerDensity(
    draws.map((angle) => (TWO_PI * 7) / 50 - angle),
    options,
  ).rings[5];
  const mirror = {
    increasing: "decreasing",
    decreasing: "increasing",
    flat: "flat",
    sparse: "sparse",
  };
  expect(moved.classes).toEqual(
    original.classes.map((_, i) => mirror[original.classes[(57 - i) % 50]]),
  );
});

it.each([
  ["nadaraya-watson", 8],
  ["local-linear", 8],
  ["spline", 0.2],
])("the fixed-design deviation of %s is that of its weights", (method, bandwidth) => {
  const at = [...circleGrid(25), 0, 1];
  const response = at.map(() => random.normal());
  const map = circSizerRegression(at, response, {
    method,
    bandwidths: [bandwidth],
    design: "fixed",
    gridSize: 9,
  });
  const weights = at.map(
    (_, row) =>
      circularRegression(
        at,
        at.map((_, i) => +(i === row)),
        { method, bandwidth, gridSize: 9 },
      ).slope,
  );
  const expected = map.angles.map((_, i) =>
    Math.sqrt(map.noiseVariance * at.length * mean(weights.map((w) => w[i] ** 2))),
  );
  expectClose(map.rings[0].standardDeviation, expected, 1e-10);
});

it("resampled deviations agree with the fixed-design ones when the noise is even", () => {
  const [resampled, fixed] = ["random", "fixed"].map((design) =>
    mean(circSizerRegression(x, y, { bandwidths: [20], design }).rings[0].standardDeviation),
  );
  expect(Math.abs(resampled / fixed - 1)).toBeLessThan(0.25);
});

it("unusable input is refused or flagged", () => {
  expect(() => circSizerDensity([1, 1, 1])).toThrow(/All angles/);
  expect(() => circSizerDensity(draws, { bandwidths: [] })).toThrow(/bandwidths/);
  expect(() =>
    circSizerRegression(x, y, { design: "fixed", interval: "pointwise-bootstrap" }),
  ).toThrow(/"random"/);
  expect(circSizerDensity([1, 2, 3]).warnings).toEqual(["Every cell is too sparse to judge."]);
  const constant = circSizerRegression(
    x,
    x.map(() => 3),
    small,
  );
  expect(constant.rings.flatMap((ring) => ring.modes)).toEqual([]);
});

it("a spline's map is sparse across an empty arc, and is n over the trace on an even design", () => {
  const options = { method: "spline", bandwidths: [0.05], design: "fixed" };
  const [ring] = circSizerRegression(
    x.map((angle) => angle / 4),
    y,
    options,
  ).rings;
  expect([ring.classes[94], ring.classes[20] === "sparse"]).toEqual(["sparse", false]);
  const even = circleGrid(200);
  const { degreesOfFreedom } = circularRegression(even, y, { method: "spline", bandwidth: 0.05 });
  expect(circSizerRegression(even, y, options).rings[0].blocks).toBeCloseTo(degreesOfFreedom, 4);
});

it("the default grid resolves a narrow kernel", () => {
  const tight = vonMises({ mu: 1.02, kappa: 1e5 }).sample(500, { seed: 1 });
  expect(
    circSizerDensity(tight, { bandwidths: [1e5], interval: "simultaneous-normal" }).rings[0].modes,
  ).toEqual([expect.closeTo(1.02, 2)]);
});
