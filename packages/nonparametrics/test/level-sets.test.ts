import { matrixRows, normalPdf, normalQuantile, randomStream } from "@gyrestat/core";
import {
  exponential,
  gamma,
  multivariateNormal,
  multivariateNormalMixture,
  normal,
  normalMixture,
  uniform,
} from "@gyrestat/distributions";
import { describe, expect, it } from "vitest";
import {
  convexHull,
  densityOutliers,
  highestDensityRegion,
  kernelDensity,
  levelSet,
  multivariateDensity,
} from "../src/index.ts";
import { mean } from "./helpers.ts";
import { clusters, expectNear } from "./multivariate-helpers.ts";

const standard = (p) => {
  const zeros = new Array(p).fill(0);
  return { mean: zeros, covariance: zeros.map((_, k) => zeros.with(k, 1)) };
};
const share = (flags) => mean(flags.map(Number));

describe("sets on the line", () => {
  it("are exact for known laws", () => {
    const z = normalQuantile(0.875);
    const central = highestDensityRegion(normal({ mu: 0, sigma: 1 }), { probability: 0.75 });
    expectNear([central.level, ...central.intervals.flat()], [normalPdf(z), -z, z], 1e-10);
    const falling = highestDensityRegion(exponential({ rate: 2 }), { probability: 0.9 });
    expectNear(falling.intervals.flat(), [0, Math.log(10) / 2], 1e-10);
    const spike = highestDensityRegion(gamma({ shape: 0.5, rate: 1 }), { probability: 0.01 });
    expectNear(spike.intervals.flat(), [0, normalQuantile(0.505) ** 2 / 2], 1e-8);
    const tails = levelSet(normal({ mu: 0, sigma: 1 }), { level: normalPdf(20) });
    expectNear(tails.intervals.flat(), [-20, 20], 1e-12);
  });

  it("take all of a flat density, and find a piece that barely reaches the level", () => {
    expect(
      highestDensityRegion(uniform({ lower: 0, upper: 2 }), { probability: 0.5 }),
    ).toMatchObject({
      intervals: [[0, 2]],
      probability: 1,
    });
    const two = normalMixture([
      { weight: 0.7, mu: 0, sigma: 1 },
      { weight: 0.3, mu: 30, sigma: 1 },
    ]);
    expectNear(
      levelSet(two, { level: 0.3 * normalPdf(1e-3) }).intervals[1],
      [29.999, 30.001],
      1e-10,
    );
    expect(levelSet(two, { level: 1 })).toMatchObject({
      intervals: [],
      probability: 0,
      warnings: [expect.stringMatching(/empty/)],
    });
  });

  it("agree between the two kinds of estimate, and stop at a bound", () => {
    const x = clusters(1).sample(200, { seed: 1 }).values;
    const line = kernelDensity(x, { bandwidth: 0.4 });
    const bySample = highestDensityRegion(line, { probability: 0.5, sample: x });
    const general = highestDensityRegion(multivariateDensity(x, { bandwidth: 0.4 }), {
      probability: 0.5,
    });
    expect(bySample.intervals).toHaveLength(2);
    expectNear(general.intervals.flat(), bySample.intervals.flat(), 1e-10);
    expect(share(general.contains(x))).toBe(0.5);
    const bounded = kernelDensity(exponential({ rate: 1 }).sample(200, { seed: 2 }), {
      bounds: [0, Infinity],
      bandwidth: 0.5,
    });
    const [[from, to]] = highestDensityRegion(bounded, { probability: 0.6 }).intervals;
    expectNear([from, bounded.cdf(to)], [0, 0.6], 1e-9);
  });
});

describe("sets in more dimensions", () => {
  it.each([
    [2, Math.PI],
    [3, (4 * Math.PI) / 3],
    [6, Math.PI ** 3 / 6],
  ])("are balls for a normal law or one kernel, in %i", (p, ball) => {
    const level = (2 * Math.PI) ** (-p / 2) * Math.exp(-2);
    const law = multivariateNormal(standard(p));
    const exact = levelSet(law, { level, draws: 100 });
    expectNear([exact.volume], [ball * 2 ** p], 1e-12);
    expectNear(
      [highestDensityRegion(law, { probability: exact.probability, draws: 100 }).level],
      [level],
      1e-10,
    );
    expect(
      Math.abs(share(exact.contains(law.sample(4000, { seed: p }))) - exact.probability),
    ).toBeLessThan(0.032);
    const { volume, volumeError = 0 } = levelSet(
      multivariateDensity([standard(p).mean], { bandwidth: 1 }),
      { level },
    );
    expect(Math.abs(volume - exact.volume)).toBeLessThan(4 * volumeError + 2e-3 * exact.volume);
  });

  it("trace pieces that are far apart, and holes", () => {
    const level = Math.exp(-2) / (4 * Math.PI);
    const centres = [
      [0, 0],
      [1e7, 1e7],
    ];
    const law = multivariateNormalMixture(
      centres.map((centre) => ({ ...standard(2), mean: centre })),
    );
    for (const density of [law, multivariateDensity(centres, { bandwidth: 1 })]) {
      const { contours, warnings } = levelSet(density, { level, draws: 100 });
      expectNear(
        contours.map(({ area }) => area),
        [4 * Math.PI, 4 * Math.PI],
        2e-3,
      );
      expect(warnings).toEqual([]);
    }
    const ring = Array.from({ length: 100 }, (_, i) =>
      [Math.cos, Math.sin].map((f) => 5 * f((Math.PI * i) / 50)),
    );
    const band = levelSet(multivariateDensity(ring, { bandwidth: 0.5 }), { level: 0.01 });
    expect(band.contours.map(({ area }) => Math.sign(area))).toEqual([1, -1]);
    expect(
      band.contains([
        [0, 0],
        [5, 0],
      ]),
    ).toEqual([false, true]);
    expect(convexHull(band).contains([0, 0])).toEqual([true]);
    expectNear([convexHull(band).volume], [band.contours[0].area], 1e-3);
    const cut = levelSet(multivariateDensity(ring, { bandwidth: 0.5 }), {
      level: 0.01,
      limits: [
        [0, 8],
        [-8, 8],
      ],
    });
    expectNear([2 * cut.volume], [band.volume], 2e-3);
    expect(cut.warnings[0]).toMatch(/beyond the limits/);
  });

  it("hold about their probability of fresh draws", () => {
    const fresh = clusters(2).sample(3000, { seed: 3 });
    for (const density of [
      clusters(2),
      multivariateDensity(clusters(2).sample(4000, { seed: 4 })),
    ]) {
      const region = highestDensityRegion(density, { probability: 0.8, draws: 4000 });
      // Four standard errors of the two shares together.
      expect(Math.abs(share(region.contains(fresh)) - 0.8)).toBeLessThan(0.039);
    }
  });

  it("warn that they miss new points in six dimensions, unless each row is left out", () => {
    const fit = multivariateDensity(clusters(6).sample(500, { seed: 8 }));
    const options = { probability: 0.8, draws: 100 };
    expect(highestDensityRegion(fit, options).warnings[0]).toMatch(/leaveOneOut/);
    const region = highestDensityRegion(fit, { ...options, leaveOneOut: true });
    const held = share(region.contains(clusters(6).sample(2000, { seed: 9 })));
    expect(Math.abs(held - 0.8)).toBeLessThan(4 * Math.sqrt(0.16 / 500 + 0.16 / 2000));
  });

  it("count whole weights as repeated rows, and refuse bad requests", () => {
    const rows = matrixRows(clusters(2).sample(20, { seed: 5 }));
    const weights = rows.map((_, i) => 1 + (i % 3));
    const fits = [
      multivariateDensity(rows, { bandwidth: 1, weights }),
      multivariateDensity(
        rows.flatMap((row, i) => new Array(weights[i]).fill(row)),
        { bandwidth: 1 },
      ),
    ];
    for (const probability of [0.3, 0.62, 0.9]) {
      const [a, b] = fits.map((fit) => highestDensityRegion(fit, { probability, gridSize: 30 }));
      expectNear([a.level], [b.level], 1e-12);
    }
    expect(highestDensityRegion(fits[0], { probability: 0.999 }).warnings[0]).toMatch(/too few/);
    expect(() => highestDensityRegion(fits[0], { probability: 95 })).toThrow(/below 1/);
    expect(() => levelSet(fits[0], { level: 0 })).toThrow(/above 0/);
    expect(() => levelSet(rows, { level: 1 })).toThrow(/kind of density/);
  });
});

describe("outliers", () => {
  const rows = matrixRows(
    multivariateNormal({
      mean: [0, 0],
      covariance: [
        [1, 0.9],
        [0.9, 1],
      ],
    }).sample(400, { seed: 6 }),
  );
  const fit = multivariateDensity(rows);

  it("are judged as if each new point had joined the sample", () => {
    const points = [
      [1.5, 1.5],
      [1.5, -1.5],
      [50, 50],
    ];
    const found = densityOutliers(fit, { points, probability: 0.95 });
    const joined = points.map(
      (point) => multivariateDensity([...rows, point], { bandwidth: fit.bandwidth }).pdf(point)[0],
    );
    expectNear(found.density, joined, 1e-12);
    expect(found.outlier).toEqual([false, true, true]);
  });

  it("are the lowest share of the sample itself, unless its rows are isolated", () => {
    expect(densityOutliers(fit, { probability: 0.95 }).outlierRows).toHaveLength(20);
    expect(densityOutliers(multivariateDensity(rows, { bandwidth: 1e-3 })).warnings[0]).toMatch(
      /no neighbours/,
    );
  });
});

describe("convex hulls", () => {
  const lattice = (p) =>
    p === 0 ? [[]] : lattice(p - 1).flatMap((rest) => [0, 1, 2].map((k) => [k, ...rest]));

  it.each([1, 2, 3, 4, 5])("of a sheared lattice in %i dimensions are its box", (p) => {
    const shear = (point) => point.map((value, k) => value + (point[k + 1] ?? 0) / 3);
    const hull = convexHull([...lattice(p), ...lattice(p)].map(shear));
    expectNear([hull.volume], [2 ** p], 1e-10);
    const corners = lattice(p).filter((point) => !point.includes(1));
    expect(matrixRows(hull.vertices)).toEqual(expect.arrayContaining(corners.map(shear)));
    if (p <= 2) expect(hull.vertices.rows).toBe(2 ** p);
    const random = randomStream(p);
    const probes = Array.from({ length: 200 }, () =>
      hull.names.map(() => 2.6 * random.uniform() - 0.3),
    );
    expect(hull.contains(probes.map(shear))).toEqual(
      probes.map((point) => point.every((v) => v >= 0 && v <= 2)),
    );
    expect(hull.contains(hull.points).every(Boolean)).toBe(true);
  });

  it("of random points hold them all, and lose any vertex that is left out", () => {
    const rows = matrixRows(clusters(6).sample(40, { seed: 7 }));
    const hull = convexHull(rows);
    expect(hull.contains(rows).every(Boolean)).toBe(true);
    const [vertex] = hull.vertexRows;
    expect(convexHull(rows.toSpliced(vertex, 1)).contains(rows[vertex])).toEqual([false]);
    const solid = convexHull(rows.map((row) => row.slice(0, 3)));
    expect(solid.facets).toHaveLength(2 * solid.vertices.rows - 4);
  });

  it("run anticlockwise in the plane, and need an interior", () => {
    const hull = convexHull([
      [0, 0],
      [1, 1],
      [0, 1],
      [1, 0],
      [0.5, 0.5],
    ]);
    expect(hull.vertexRows).toEqual([0, 3, 1, 2]);
    expect(() =>
      convexHull([
        [0, 0],
        [1, 1],
        [2, 2],
      ]),
    ).toThrow(/no interior/);
  });
});

it("traces a set of nearly collinear columns as the shear of a round one", () => {
  const round = matrixRows(multivariateNormal(standard(2)).sample(100, { seed: 1 }));
  const [plain, thin] = [round, round.map(([a, b]) => [a, a + 1e-4 * b])].map((rows) => {
    const fit = multivariateDensity(rows);
    return { fit, ...highestDensityRegion(fit, { probability: 0.5 }) };
  });
  expectNear([thin.volume], [1e-4 * plain.volume], 4e-3);
  const [{ x, y }] = thin.contours;
  expectNear(
    thin.fit.pdf({ x, y }),
    x.map(() => thin.level),
    1e-2,
  );
});
