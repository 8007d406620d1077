import { matrixRows, parseResult, sum } from "@gyrestat/core";
import { multivariateDensity } from "@gyrestat/nonparametrics";
import { describe, expect, it } from "vitest";
import { meanShift, sineDistribution } from "../src/index.ts";
import { blobs, expectNear, gap } from "./points.ts";

const THREE = blobs(
  [
    [0, 0],
    [5, 1],
    [2, 6],
  ],
  50,
);

/** Eq. 3.26 as it is written, for H = h²I. */
function plainEnd(data, h, start) {
  for (let x = start; ;) {
    const weights = data.map((row) => Math.exp(-0.5 * (gap(row, x) / h) ** 2));
    const next = x.map((_, k) => sum(data.map((row, i) => weights[i] * row[k])) / sum(weights));
    if (gap(next, x) < 1e-7) return next;
    x = next;
  }
}

describe("mean shift", () => {
  it.each([1, 2, 4])("ends where the plain iteration does, in %i dimensions", (p) => {
    const data = blobs([new Array(p).fill(0)], 50, 1, p);
    const h = 0.13 * p;
    const fit = meanShift(data, { bandwidth: h, minClusterSize: 1 });
    const modes = matrixRows(fit.modes);
    expect(fit.clusters).toBeGreaterThan(3);
    expectNear(
      fit.labels.map((label) => modes[label]),
      data.map((row) => plainEnd(data, h, row)),
      1e-4,
    );
  });

  it("finds three groups by default, at maxima of the estimate, and never goes downhill", () => {
    const fit = meanShift(THREE, { keepPaths: true });
    expect(fit).toMatchObject({ clusters: 3, converged: true, computation: "exact", warnings: [] });
    expect(fit.bandwidth.derivative).toBe(1);
    const estimate = multivariateDensity(THREE, { bandwidth: fit.bandwidth });
    expect(Math.max(...estimate.gradient(fit.modes).values.map(Math.abs))).toBeLessThan(1e-10);
    expect(Math.min(...estimate.curvature(fit.modes))).toBeGreaterThan(0);
    for (const { point, density } of fit.endPoints)
      expect(density).toBeCloseTo(estimate.pdf(point)[0], 10);
    for (const path of fit.paths) {
      const heights = estimate.logPdf(path);
      expect(heights.every((height, t) => t === 0 || height >= heights[t - 1] - 1e-12)).toBe(true);
    }
    expectNear(
      fit.paths.map((path) => matrixRows(path)[0]),
      THREE,
      1e-12,
    );
  });

  it.each([1, 2, 3, 4, 5, 6])("finds two clear groups by default in %i dimensions", (p) => {
    const centres = [0, 6].map((x) => new Array(p).fill(0).with(0, x));
    const { sizes, warnings } = meanShift(blobs(centres, 150));
    expect(warnings.some((warning) => warning.includes("join distinct groups"))).toBe(p >= 5);
    expect(sizes).toHaveLength(2);
    expect(Math.abs(sizes[0] - 150)).toBeLessThan(15);
  });

  it("widens the plug-in matrix beyond the plane, unless that is asked for by name", () => {
    const data = blobs([[0, 0, 0]], 40);
    const [wide, plain] = [undefined, "plug-in"].map(
      (bandwidth) => meanShift(data, { bandwidth }).bandwidth,
    );
    expect([wide.method, plain.method]).toEqual(["widened plug-in", "plug-in"]);
    expectNear([wide.value.values], [plain.value.values.map((h) => 1.4 * h)], 1e-12);
  });

  it("warns when rounding makes the modes", () => {
    const rounded = THREE.map(([x, y]) => [Math.round(x), y]);
    expect(meanShift(rounded, { bandwidth: [0.3, 1] }).warnings[0]).toMatch(
      /x1 goes in steps of 1/,
    );
    expect(meanShift(rounded, { bandwidth: [0.7, 1] }).warnings).toEqual([]);
  });

  it("gives the same clusters after any change of units, shear or offset", () => {
    const data = matrixRows(sineDistribution().sample(200, { seed: 1 }));
    const moved = data.map(([x, y]) => [1.7e9 + 1e3 * x, 1e-12 * (y + x)]);
    const fit = meanShift(data, { minClusterSize: 10 });
    expect(fit.endPoints.length).toBeGreaterThan(fit.clusters);
    expect(meanShift(moved, { minClusterSize: 10 }).labels).toEqual(fit.labels);
  });

  it("merges a small cluster into the nearest, under the higher mode", () => {
    const data = [30, 0, 0, 0, 20, 20, 20, 20];
    const fit = meanShift(data, { bandwidth: 1, minClusterSize: 2 });
    expect(fit.labels).toEqual([0, 1, 1, 1, 0, 0, 0, 0]);
    expectNear(matrixRows(fit.modes), [[20], [0]], 1e-9);
    expect(fit.endPoints.map(({ size, cluster }) => [size, cluster])).toEqual([
      [1, 0],
      [3, 1],
      [4, 0],
    ]);
    expect(meanShift(data, { bandwidth: 1, minClusterSize: 99 }).sizes).toEqual([8]);
  });

  it("labels new points, however far away", () => {
    const fit = meanShift({ a: THREE.map(([a]) => a), b: THREE.map(([, b]) => b) });
    expect(fit.predict(THREE)).toEqual(fit.labels);
    expect(fit.predict({ b: [-1e4, 1e4], a: [-1e4, 0] })).toEqual([0, 2]);
    expect(() => fit.predict({ c: [0], a: [5] })).toThrow(/no column b/);
    expect(() => fit.predict([1e200, 0])).toThrow(/too far/);
  });

  it("gives a new point that ends at a mode of its own to the nearest cluster", () => {
    // The kernels at the corners of a triangle can make a fourth mode at its centre.
    const corners = [0, 1, 2].map((k) => [
      Math.cos((2 * Math.PI * k) / 3),
      Math.sin((2 * Math.PI * k) / 3),
    ]);
    const fit = meanShift(corners, { bandwidth: 0.715 });
    expect(fit.clusters).toBe(3);
    expect(gap(plainEnd(corners, 0.715, [0.01, 0]), [0, 0])).toBeLessThan(1e-4);
    expect([0, 1, 2]).toContain(fit.predict([0.01, 0])[0]);
    expect(fit.endPoints).toHaveLength(3);
  });

  it("tells a saddle and a flat top from a mode", () => {
    const side = (x) => new Array(20).fill([x, 0]);
    const fit = meanShift([[0, 0], ...side(-2), ...side(2)], { bandwidth: 1, minClusterSize: 1 });
    expect(fit.endPoints.map(({ type }) => type)).toEqual(["saddle", "mode", "mode"]);
    expect(fit.warnings).toContainEqual(expect.stringMatching(/1 of 41 paths ended at a saddle/));
    const flat = meanShift([-1, 1], { bandwidth: 1 });
    expect(flat.endPoints.map(({ type, size }) => [type, size])).toEqual([["flat", 2]]);
  });

  it("reports the rows that did not converge", () => {
    const fit = meanShift([0, 0.5, 3, 50], { bandwidth: 1, maxIterations: 1 });
    expect(fit).toMatchObject({
      labels: [-1, -1, -1, 0],
      unconverged: [0, 1, 2],
      converged: false,
    });
    expect(fit.warnings[0]).toMatch(/3 of 4 paths did not converge/);
    expect(meanShift([0, 1], { bandwidth: 1, maxIterations: 1 })).toMatchObject({
      clusters: 0,
      labels: [-1, -1],
    });
  });

  it("bins to nearly the same answer, and does so for a large sample with an outlier", () => {
    const data = blobs(
      [
        [0, 0],
        [3.5, 0],
      ],
      400,
    );
    const [exact, binned] = ["exact", "binned"].map((computation) =>
      meanShift(data, { bandwidth: 0.6, computation }),
    );
    expect(exact.labels.filter((label, i) => label !== binned.labels[i]).length).toBeLessThan(
      0.01 * 800,
    );
    expectNear(matrixRows(binned.modes), matrixRows(exact.modes), 0.01);
    const large = meanShift(
      [
        ...blobs(
          [
            [0, 0],
            [9, 0],
          ],
          10_000,
        ),
        [1e9, 0],
      ],
      { bandwidth: 0.8 },
    );
    expect(large).toMatchObject({ computation: "binned", sizes: [10_000, 10_001] });
  });

  it("takes one point, repeated points and missing values, and can be saved", () => {
    expect(meanShift([[1, 2]], { bandwidth: 1 }).endPoints).toMatchObject([
      { point: [1, 2], type: "mode" },
    ]);
    const fit = meanShift([3, NaN, 3, 3], { bandwidth: 1, missing: "drop" });
    expect(fit).toMatchObject({ labels: [0, 0, 0], n: 3, missing: 1, droppedRows: [1] });
    expect(parseResult(JSON.stringify(fit)).endPoints).toEqual(fit.endPoints);
    expect(meanShift(THREE, { bandwidth: 1e-3 }).warnings[0]).toMatch(/too small/);
  });

  it.each([
    [
      [
        [1, 1],
        [2, 2],
        [3, 3],
        [4, 4],
      ],
      {},
      "degenerate-sample",
    ],
    [
      THREE,
      {
        bandwidth: [
          [1, 1],
          [1, 1],
        ],
      },
      "invalid-argument",
    ],
    [THREE, { H: 1 }, "invalid-argument"],
    [THREE, { minClusterSize: 0 }, "invalid-argument"],
    [[1, NaN, 2], {}, "missing-value"],
    [THREE, { bandwidth: 1, signal: { aborted: true } }, "aborted"],
  ])("refuses bad input %#", (data, options, code) => {
    expect(() => meanShift(data, options)).toThrow(expect.objectContaining({ code }));
  });
});
