import { matrixRows, parseResult, randomStream, sum } from "@gyrestat/core";
import { columnsOf, covarianceOf } from "@gyrestat/core/internal";
import { multivariateNormalMixture } from "@gyrestat/distributions";
import { describe, expect, it } from "vitest";
import { bandwidthMatrix, multivariateDensity } from "../src/index.ts";
import { clusters, expectNear } from "./multivariate-helpers.ts";

const x = matrixRows(clusters(2).sample(300, { seed: 1 }));
const H = [
  [0.3, -0.15],
  [-0.15, 0.2],
];
const fit = multivariateDensity(x, { bandwidth: H });

describe.each([1, 2, 3, 6, 7])("a density in %i dimensions", (p) => {
  const rows = matrixRows(clusters(p).sample(30, { seed: p }));
  const weights = rows.map((_, i) => 1 + (i % 3));
  const estimate = multivariateDensity(rows, { weights });
  const at = rows[0].map((value) => value + 0.3);

  it("is the mixture of its kernels, with its gradient and Hessian", () => {
    const covariance = estimate.bandwidth.value;
    const law = multivariateNormalMixture(
      rows.map((mean, i) => ({ mean, covariance, weight: weights[i] })),
    );
    const { density, gradient, hessian } = estimate.evaluate([at]);
    expectNear([...density, ...estimate.pdf([at])], [law.pdf(at), law.pdf(at)], 1e-12);
    expectNear(gradient.values, law.gradient(at), 1e-11);
    expectNear(estimate.gradient([at]).values, law.gradient(at), 1e-11);
    expectNear(hessian.values, law.hessian(at).values, 1e-11);
    const far = at.map((value) => value + 500);
    expectNear(estimate.logPdf([far]), [law.logPdf(far)], 1e-12);
    expect(
      estimate.evaluate([far], { relative: true }).gradient.values.every(Number.isFinite),
    ).toBe(true);
  });

  it("has higher derivatives that match differences", () => {
    const lower = estimate.derivatives(
      [-1e-5, 1e-5].map((step) => at.with(0, at[0] + step)),
      3,
    );
    const [before, after] = matrixRows(lower.values);
    const { indices, values } = estimate.derivatives([at], 4);
    const kept = lower.indices.map(([first, ...rest]) => [first + 1, ...rest]);
    expect(indices.slice(0, kept.length)).toEqual(kept);
    expectNear(
      values.values.subarray(0, kept.length),
      after.map((f, m) => (f - before[m]) / 2e-5),
      1e-7,
    );
  });
});

describe("a density in the plane", () => {
  it("integrates to 1, and over one column to its marginal", () => {
    const { axes, values } = fit.grid({ gridSize: [80, 60] });
    const [dx, dy] = axes.map((nodes) => nodes[1] - nodes[0]);
    expect(sum(values) * dx * dy).toBeCloseTo(1, 5);
    const margin = axes[0].map((_, i) => dy * sum(values.subarray(60 * i, 60 * i + 60)));
    expectNear(fit.marginal(["x1"]).pdf(axes[0]), margin, 1e-4);
  });

  it.each([[[0, 0]], [[1, 0]], [[1, 1]]])(
    "has grids that match its points, for derivative %j",
    (derivative) => {
      const options = {
        derivative,
        limits: [
          [0, 3],
          [-1, 2.5],
        ],
        gridSize: [13, 9],
      };
      const exact = fit.grid({ ...options, computation: "exact" });
      const nodes = [...exact.axes[0]].flatMap((a) => [...exact.axes[1]].map((b) => [a, b]));
      const { indices, values } = fit.derivatives(nodes, sum(derivative));
      const expected = columnsOf(values)[indices.findIndex((index) => index[0] === derivative[0])];
      expectNear(exact.values, expected, 1e-12);
      expectNear(fit.grid({ ...options, computation: "binned" }).values, expected, 5e-3);
    },
  );

  it("is binned better on a finer grid, and within 1% an axis for a lone kernel", () => {
    const lone = multivariateDensity([[0.013, -0.021]], { bandwidth: H });
    const errors = [31, 121].map((gridSize) => {
      const [exact, binned] = ["exact", "binned"].map(
        (computation) =>
          lone.grid({
            gridSize,
            computation,
            limits: [
              [-2, 2],
              [-2, 2],
            ],
          }).values,
      );
      return Math.max(...exact.map((f, m) => Math.abs(f - binned[m]))) / Math.max(...exact);
    });
    expect(errors[0]).toBeLessThan(0.02);
    expect(errors[1]).toBeLessThan(errors[0] / 4);
  });

  it("is binned at its own sample, strays and all", () => {
    const random = randomStream(2);
    const tails = Array.from({ length: 2000 }, () =>
      [0, 1].map(() => (2 * random.normal()) / random.normal()),
    );
    const wild = multivariateDensity(tails, { bandwidth: H });
    const [exact, binned] = ["exact", "binned"].map((computation) =>
      wild.atSample({ computation }),
    );
    expect(binned.computation).toBe("binned");
    expectNear(
      binned.density.map((f, i) => f / exact.density[i]),
      tails.map(() => 1),
      0.025,
    );
  });

  it("has the summary curvature at a peak, and none at a saddle", () => {
    const pair = multivariateDensity(
      [
        [-20, 0],
        [20, 0],
      ],
      { bandwidth: [1, 2] },
    );
    expectNear(
      pair.curvature([
        [20, 0],
        [0, 0],
      ]),
      [(1 / (8 * Math.PI)) ** 2 / 4, 0],
      1e-12,
    );
  });

  it("draws with the covariance of the data plus H", () => {
    const weighted = multivariateDensity(
      [
        [0, 0],
        [1, 2],
      ],
      { bandwidth: H, weights: [3, 1] },
    );
    const found = covarianceOf(columnsOf(weighted.sample(20_000, { seed: 3 })));
    expectNear(
      found.values,
      [1, 2, 2, 4].map((s, m) => (3 / 16) * s + H.flat()[m]),
      0.04,
    );
  });

  it("keeps its digits on a large offset, and matches columns by name", () => {
    const [a, b] = [0, 1].map((k) => x.map((row) => Math.round(1024 * row[k]) / 1024));
    const [plain, moved] = [0, 2 ** 40].map((offset) =>
      multivariateDensity({ a: a.map((value) => value + offset), b }, { bandwidth: H }).pdf({
        b: [1],
        a: [2 + offset],
      }),
    );
    expectNear(moved, plain, 1e-13);
  });

  it("drops missing rows on request, and takes a saved bandwidth", () => {
    expect(() => multivariateDensity([...x, [NaN, 1]])).toThrow(/missing/);
    const saved = parseResult(JSON.stringify(bandwidthMatrix(x)));
    const refit = multivariateDensity([...x, [NaN, 1]], { bandwidth: saved, missing: "drop" });
    expect(refit).toMatchObject({ n: 300, missing: 1, bandwidth: { method: "plug-in" } });
    expect(refit.pdf([0, 0])).toEqual(multivariateDensity(x).pdf([0, 0]));
  });

  it("refuses a bandwidth that is no covariance, and warns of a coarse grid", () => {
    const given = (bandwidth, more) => () => multivariateDensity(x, { bandwidth, ...more });
    expect(
      given([
        [1, 2],
        [2, 1],
      ]),
    ).toThrow(/positive definite/);
    expect(
      given([
        [1, 1],
        [1, 1],
      ]),
    ).toThrow(/positive definite/);
    expect(
      given([
        [1, 0.5],
        [0, 1],
      ]),
    ).toThrow(/symmetric/);
    expect(given([1, 0])).toThrow(/above 0/);
    expect(given([1, 1, 1])).toThrow(/one for each column/);
    expect(given(H, { diagonal: true })).toThrow(/left out/);
    expect(() => fit.pdf([[1, 2, 3]])).toThrow(/2 coordinates/);
    expect(() => fit.marginal([0, 0])).toThrow(/distinct/);
    expect(fit.grid({ gridSize: 5 }).warnings[0]).toMatch(/between nodes/);
  });
});
