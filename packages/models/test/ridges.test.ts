import { linearSpace, matrixRows, sum } from "@gyrestat/core";
import { multivariateNormal, multivariateNormalMixture } from "@gyrestat/distributions";
import { multivariateDensity } from "@gyrestat/nonparametrics";
import { describe, expect, it } from "vitest";
import {
  croissantDistribution,
  densityField,
  densityRidges,
  gradientFlow,
  ovalDistribution,
  ridgeFlow,
  sineDistribution,
} from "../src/index.ts";
import { blobs, expectNear } from "./points.ts";

const diagonal = (...entries) => entries.map((x, i) => entries.map((_, j) => (i === j ? x : 0)));
const PAIR = multivariateNormalMixture(
  [-2, 2].map((x) => ({ mean: [x, 0], covariance: diagonal(1, 1) })),
);
const TILTED = multivariateNormal({
  mean: [0, 0],
  covariance: [
    [2, 1],
    [1, 2],
  ],
});

describe("a known density", () => {
  it("has the derivatives of its formula, in any units", () => {
    const points = [
      [0.3, -1],
      [5, 4],
      [-2, 0],
    ];
    const field = densityField(PAIR, points);
    expectNear(matrixRows(field.gradient), points.map(PAIR.gradient), 1e-8);
    const traces = points.map(PAIR.hessian).map(({ values }) => [values[0] + values[3]]);
    expectNear(
      matrixRows(field.eigenvalues).map((row) => [sum(row)]),
      traces,
      1e-7,
    );
    const stretched = densityField(
      ([x, y]) => PAIR.pdf([(x - 1e9) / 1e5, y * 1e8]),
      [[1e9 + 3e4, -1e-8]],
    );
    const [u, v] = stretched.gradient.values;
    expectNear([[u * 1e5, v / 1e8]], [PAIR.gradient(points[0])], 1e-8);
  });

  it("has no projected gradient along the first axis of a normal (proposition 3.1)", () => {
    const field = densityField(TILTED, [
      [-3, -3],
      [0.5, 0.5],
      [0.3, -0.3],
    ]);
    expectNear(
      matrixRows(field.projectedGradient),
      [[0, 0], [0, 0], TILTED.gradient([0.3, -0.3])],
      1e-8,
    );
    expect(matrixRows(field.eigenvalues).every(([, second]) => second < 0)).toBe(true);
  });

  it("flows to its modes, even from where it underflows, and a saddle is reported", () => {
    const flow = gradientFlow(PAIR, [
      [0.1, 2],
      [-60, 9],
      [0, 1],
    ]);
    const [x] = PAIR.modes().values.map(Math.abs);
    expectNear(
      matrixRows(flow.ends),
      [
        [x, 0],
        [-x, 0],
        [0, 0],
      ],
      1e-6,
    );
    expect(flow.outcomes).toEqual(["mode", "mode", "saddle"]);
    expect(flow.warnings).toEqual([expect.stringMatching(/1 of 3 paths ended at a saddle/)]);
  });

  it.each([true, false])("takes Euler's step, with normalize %s", (normalize) => {
    const start = [1, 1];
    const flow = gradientFlow(PAIR, [start], {
      step: 0.5,
      normalize,
      maxIterations: 1,
      keepPaths: true,
    });
    const length = normalize ? 0.5 / PAIR.pdf(start) : 0.5;
    expectNear(
      matrixRows(flow.paths[0]),
      [start, PAIR.gradient(start).map((g, k) => start[k] + length * g)],
      1e-7,
    );
    expect(flow.outcomes).toEqual(["not-converged"]);
  });

  it("flows to the principal axis or plane of a normal", () => {
    const law = multivariateNormal({ mean: [0, 0, 0], covariance: diagonal(9, 1, 0.25) });
    for (const dimension of [1, 2]) {
      const flow = ridgeFlow(
        law,
        [
          [2, 0.3, 0.1],
          [-4, -0.2, 0.2],
        ],
        { dimension },
      );
      expect(flow.outcomes).toEqual(["ridge", "ridge"]);
      for (const end of matrixRows(flow.ends)) {
        expect(Math.hypot(...end.slice(dimension))).toBeLessThan(1e-6);
        expect(Math.abs(end[dimension - 1])).toBeGreaterThan(0.1);
      }
    }
  });

  it("says which starts were skipped, undefined, flat or in a valley", () => {
    const box = ([x]) => Number(Math.abs(x) < 1);
    expect(gradientFlow(box, [0, 5]).outcomes).toEqual(["flat", "undefined"]);
    expect(densityField(box, [5]).warnings).toHaveLength(1);
    expect(gradientFlow(PAIR, [9, 9], { minDensity: 1e-3 }).outcomes).toEqual(["skipped"]);
    expect(ridgeFlow(([x, y]) => 1 + 2 * x * x + y * y, [[0.5, 0]]).outcomes).toEqual(["valley"]);
    expect(() => gradientFlow(() => -1, [0])).toThrow(/not negative/);
    expect(() => ridgeFlow(PAIR, [[0, 0]], { dimension: 2 })).toThrow(/at least 3 coordinates/);
  });
});

describe("ridges of a sample", () => {
  const ring = matrixRows(
    ovalDistribution({ shape: diagonal(1, 1), sigma: 0.15 }).sample(300, { seed: 1 }),
  );

  it("follow a ring in one segment", () => {
    const fit = densityRidges(ring, { gridSize: 20 });
    // A spur may run off the ring at a mode, as a segment of its own.
    const main = matrixRows(fit.points).filter((_, i) => fit.segments[i] === 0);
    const radii = main.map((point) => Math.hypot(...point));
    expect(Math.max(...radii.map((r) => Math.abs(r - 2)))).toBeLessThan(0.2);
    expect(main.length).toBeGreaterThan(0.95 * fit.points.rows);
    expect(fit.edges).toHaveLength(fit.points.rows - new Set(fit.segments).size);
    expect(fit.bandwidth.derivative).toBe(2);
    const plain = multivariateDensity(ring);
    expect(plain.pdf(ring).filter((f) => f < fit.cutoffDensity)).toHaveLength(3);
    expect(Math.min(...plain.pdf(fit.starts))).toBeGreaterThan(fit.cutoffDensity);
    expect([fit.candidates, fit.starts.rows < 300]).toEqual([400, true]);
  });

  it("are not bent by a far outlier in one column", () => {
    const options = { bandwidth: 0.4, cutoff: 0, starts: ring.slice(0, 30) };
    const [clean, spoilt] = [ring, [...ring, [1e4, 0]]].map((rows) => densityRidges(rows, options));
    expect(spoilt.outcomes).toEqual(clean.outcomes);
    expectNear(matrixRows(spoilt.ends), matrixRows(clean.ends), 0.02);
  });

  it("name the bandwidth that could not be chosen, and refuse idle or mistyped options", () => {
    const line = [0, 1, 2, 3].map((x) => [x, x]);
    expect(() => densityRidges(line, { bandwidth: 1 })).toThrow(/cutoffBandwidth/);
    expect(() => densityRidges(ring, { standardize: "false" })).toThrow(/true or false/);
    expect(() => ridgeFlow(() => 1, line, { normalize: false })).toThrow(/unless step/);
  });

  it.each([1, 2])("of dimension %i meet their definition, in space", (dimension) => {
    const data = blobs([[0, 0, 0]], 80).map(([x, y, z]) => [3 * x, y + x, 0.4 * z]);
    const bandwidth = [
      [2, 0.5, 0],
      [0.5, 0.8, 0.1],
      [0, 0.1, 0.2],
    ];
    const fit = densityRidges(data, {
      bandwidth,
      dimension,
      standardize: false,
      starts: data.slice(0, 8),
      tolerance: 1e-9,
    });
    const field = densityField(multivariateDensity(data, { bandwidth }), fit.points, { dimension });
    expect(fit.points.rows).toBeGreaterThan(5);
    expect(Math.max(...field.projectedGradient.values.map(Math.abs))).toBeLessThan(1e-7);
    expect(matrixRows(field.eigenvalues).every((row) => row[dimension] < 0)).toBe(true);
    expectNear([fit.density], [field.density], 1e-9);
  });

  it("do not depend on the units of the columns, and bin to nearly the same", () => {
    const fit = densityRidges(ring, { gridSize: 8 });
    const moved = densityRidges(
      ring.map(([x, y]) => [1e9 + 1e4 * x, 1e-8 * y]),
      { gridSize: 8 },
    );
    expectNear(
      matrixRows(moved.points).map(([x, y]) => [(x - 1e9) / 1e4, y * 1e8]),
      matrixRows(fit.points),
      1e-3,
    );
    const binned = densityRidges(ring, { gridSize: 8, computation: "binned" });
    expectNear(matrixRows(binned.points), matrixRows(fit.points), 0.01);
  });

  it("start from the data where a grid would be too coarse, and part distant segments", () => {
    const rods = blobs(
      [
        [0, 0],
        [0, 5000],
      ],
      40,
      0.1,
    ).map(([, y], i) => [(i % 40) / 4, y]);
    const fit = densityRidges(rods, { bandwidth: 1, cutoff: 0, standardize: false });
    expect(fit.candidates).toBeLessThanOrEqual(80);
    expect(fit.segments).toEqual(matrixRows(fit.points).map(([, y]) => Number(y > 100)));
  });

  it("report paths that did not converge, and an empty set of starts", () => {
    const hurried = densityRidges(ring, {
      starts: [[1.8, 0.1]],
      cutoff: 0,
      maxIterations: 1,
      keepPaths: true,
    });
    expect(hurried).toMatchObject({ converged: false, outcomes: ["not-converged"], segments: [] });
    expect(hurried.paths[0].rows).toBe(2);
    expect(densityRidges(ring, { starts: [[50, 50]] }).warnings[0]).toMatch(/No start/);
    expect(() => densityRidges([1, 2, 3])).toThrow(/at least 2 coordinates/);
    expect(() => densityRidges(ring, { starts: "data", gridSize: 5 })).toThrow(/gridSize/);
  });
});

it.each([
  ["oval", ovalDistribution()],
  ["croissant", croissantDistribution({ direction: 1 })],
  ["sine", sineDistribution({ sigmaX: 1 })],
])("the %s density has mass 1, and its sample has its moments", (_, law) => {
  const axis = [...linearSpace(-5.95, 5.95, 120)];
  const nodes = axis.flatMap((x) => axis.map((y) => [x, y]));
  const masses = nodes.map((node) => law.pdf(node) / 100);
  expect(sum(masses)).toBeCloseTo(1, 3);
  const sample = matrixRows(law.sample(5000, { seed: 1 }));
  for (const moment of [([x]) => x, ([, y]) => y, ([x, y]) => x * y, ([, y]) => y * y]) {
    const [mean, square] = [1, 2].map((power) =>
      sum(nodes.map((node, i) => masses[i] * moment(node) ** power)),
    );
    const error = Math.sqrt((square - mean ** 2) / 5000);
    expect(Math.abs(sum(sample.map(moment)) / 5000 - mean)).toBeLessThan(4 * error);
  }
});
