import { matrixRows, randomStream } from "@gyrestat/core";
import { columnsOf, covarianceOf, deviationOf, matrixOf, meanOf } from "@gyrestat/core/internal";
import { multivariateNormal } from "@gyrestat/distributions";
import { describe, expect, it } from "vitest";
import { asymptoticError } from "../src/density/multivariate/bandwidth/asymptotic-error.ts";
import {
  biased,
  leastSquares,
} from "../src/density/multivariate/bandwidth/cross-validation-criteria.ts";
import {
  binnedFunctionals,
  exactFunctionals,
} from "../src/density/multivariate/bandwidth/pair-functionals.ts";
import { congruent } from "../src/density/multivariate/cloud.ts";
import { hermitePlan } from "../src/density/multivariate/multi-index.ts";
import {
  bandwidthMatrix,
  densityBandwidth,
  multivariateDensity,
  multivariateErrorCriteria,
} from "../src/index.ts";
import { clusters, expectNear, square } from "./multivariate-helpers.ts";

const x = matrixRows(clusters(2).sample(300, { seed: 1 }));
const entries = (data, options) => bandwidthMatrix(data, options).value.values;
const METHODS = ["normal-scale", "plug-in", "least-squares-cv", "biased-cv"];
const criterionOf = (maker, data) => {
  const sample = { columns: columnsOf(data), n: data.rows };
  return maker(sample)(exactFunctionals(sample, {}));
};

describe("bandwidth matrices", () => {
  it.each([1, 2, 3, 6])("follow eq. 3.18 in %i dimensions", (p) => {
    const data = clusters(p).sample(50, { seed: p });
    const covariance = covarianceOf(columnsOf(data)).values;
    for (const derivative of [0, 1, 2]) {
      const factor = (4 / (p + 2 * derivative + 2) / 50) ** (2 / (p + 2 * derivative + 4));
      const found = entries(data, { method: "normal-scale", derivative });
      expectNear(
        found,
        covariance.map((s) => factor * s),
        1e-12,
      );
    }
  });

  it.each([
    { method: "plug-in" },
    { method: "plug-in", derivative: 1 },
    { method: "plug-in", derivative: 2 },
    { method: "least-squares-cv" },
    { method: "biased-cv" },
  ])("are h² on the line, for %j", (options) => {
    const line = x.map(([first]) => first);
    const h = densityBandwidth(line, { ...options, computation: "exact" }).value;
    expectNear(entries(line, options), [h * h], 1e-4);
  });

  it.each(METHODS)("turn with the data, for %s", (method) => {
    const map = square([
      [3, 1],
      [-2, 0.5],
    ]);
    const turned = x.map(([a, b]) => [3 * a + b, 0.5 * b - 2 * a]);
    const expected = congruent(map, bandwidthMatrix(x, { method }).value);
    expectNear(entries(turned, { method }), expected.values, 1e-4);
  });

  it.each(METHODS)(
    "keep to the units and origin of each column when diagonal, for %s",
    (method) => {
      const moved = x.map(([a, b]) => [1.7e9 + 1e3 * a, 1e-40 * b]);
      const [a, off, , b] = entries(moved, { method, diagonal: true });
      expect(off).toBe(0);
      expectNear([a / 1e6, 0, 0, b / 1e-80], entries(x, { method, diagonal: true }), 1e-5);
    },
  );

  it.each([0, 1, 2])(
    "keep to unlike units when full and binned, for derivative %i",
    (derivative) => {
      const options = { derivative, computation: "binned" };
      const moved = x.map(([a, b]) => [1.7e12 + 1e9 * a, 1e-40 * b]);
      const [a, b, c, d] = entries(moved, options);
      expectNear([a / 1e18, b / 1e-31, c / 1e-31, d / 1e-80], entries(x, options), 1e-6);
    },
  );

  it("warn of clusters too far apart for the plug-in rule, which least squares resolves", () => {
    const apart = x.map(([a, b], i) => [a + 200 * (i % 2), b]);
    for (const options of [{}, { diagonal: true }, { derivative: 1 }, { computation: "binned" }]) {
      expect(bandwidthMatrix(apart, options).warnings).toEqual([
        expect.stringMatching(/oversmooths/),
      ]);
      expect(bandwidthMatrix(x, options).warnings).toEqual([]);
    }
    expect(entries(apart, { method: "least-squares-cv" })[0]).toBeLessThan(1);
  });

  it.each(METHODS)("count weights as repeated rows, for %s", (method) => {
    const weights = x.map((_, i) => (i < 10 ? 2 : i < 20 ? 0 : 1));
    const repeated = x.flatMap((row, i) => new Array(weights[i]).fill(row));
    expectNear(entries(x, { method, weights }), entries(repeated, { method }), 1e-5);
  });

  it.each([
    [1, "plug-in", 1e-4],
    [2, "plug-in", 3e-3],
    [3, "plug-in", 1e-2],
    [2, "least-squares-cv", 2e-2],
    [2, "biased-cv", 2e-2],
  ])("hardly move when binned, in %i dimensions for %s", (p, method, tolerance) => {
    const data = clusters(p).sample(500, { seed: 2 });
    const [exact, binned] = ["exact", "binned"].map((computation) =>
      bandwidthMatrix(data, { method, computation }),
    );
    const { status, warnings } = exact;
    expect(binned).toMatchObject({ computation: "binned", status, warnings });
    expectNear(binned.value.values, exact.value.values, tolerance);
  });

  it.each([4, 6])("improve on their starts for two clusters in %i dimensions", (p) => {
    const data = clusters(p).sample(300, { seed: 3 });
    const errors = multivariateErrorCriteria(clusters(p));
    const [normal, plugIn, validated] = METHODS.slice(0, 3).map((method) =>
      bandwidthMatrix(data, { method }),
    );
    expect(errors.mise(plugIn, 300)).toBeLessThan(errors.mise(normal, 300));
    // Cross-validation of this many entries is too noisy to promise a low MISE, only a low criterion.
    const criterion = criterionOf(leastSquares, data);
    expectNear([validated.criterion], [criterion(validated.value).value], 1e-9);
    expect(validated.criterion).toBeLessThan(criterion(errors.optimalBandwidth(300).value).value);
  });

  it.each(METHODS)("take weights that are not counts as relative, for %s", (method) => {
    expectNear(entries(x, { method, weights: x.map(() => 1234.5) }), entries(x, { method }), 1e-5);
  });

  it("agree with the line for unequal relative weights", () => {
    const line = x.map(([first]) => first);
    const options = { weights: x.map((_, i) => 100.5 * (1 + (i % 4))), computation: "exact" };
    for (const method of ["plug-in", "least-squares-cv"]) {
      const h = densityBandwidth(line, { ...options, method }).value;
      expectNear(entries(line, { ...options, method }), [h * h], 1e-4);
    }
  });

  it("warn when the plug-in kernel is narrow for the rounding", () => {
    const { warnings } = bandwidthMatrix(x.map(([a, b]) => [a, 2 * Math.round(b / 2)]));
    expect(warnings).toEqual([expect.stringMatching(/tied values of x2,/)]);
  });

  it("are not widened by a wild row", () => {
    const found = bandwidthMatrix([...x, [99_999, -99_999]]);
    expect(found.warnings[0]).toMatch(/leaves out 1 of the rows/);
    expectNear(found.value.values, entries(x), 0.02);
  });

  it("fall back, and say so, when ties or BCV leave no local minimum", () => {
    const tied = x.map(([a, b]) => [Math.round(a), b]);
    const collapsed = bandwidthMatrix(tied, { method: "least-squares-cv" });
    expect(collapsed.status).toBe("fallback");
    expect(collapsed.warnings.join(" ")).toMatch(/singular matrix.*ties in x1,/);
    expect(collapsed.value.values).toEqual(entries(tied));
    const few = bandwidthMatrix(
      [
        [0, 0],
        [1, 0.1],
        [0.3, 1],
        [0.8, 0.7],
      ],
      { method: "biased-cv" },
    );
    expect(few.status).toBe("fallback");
    expect(few.warnings[0]).toMatch(/no local minimum/);
  });

  it("refuse what has no answer", () => {
    expect(() => bandwidthMatrix(x.map(([a]) => [a, 7]))).toThrow(/x2 is constant/);
    expect(() => bandwidthMatrix(x.map(([a, b]) => [a, b, a - 2 * b]))).toThrow(
      /x3 is collinear with x1, x2/,
    );
    expect(() => bandwidthMatrix(x.slice(0, 2))).toThrow(/more than 2 rows/);
    expect(() => bandwidthMatrix(x, { weights: x.map((_, i) => (i ? 1e-9 : 1)) })).toThrow(
      /worth 1/,
    );
    expect(() => bandwidthMatrix(x.map(([a, b]) => [a, 1e-200 * b]))).toThrow(/Change its unit/);
    expect(() => bandwidthMatrix(x, { method: "biased-cv", derivative: 1 })).toThrow(/derivative/);
    expect(() => bandwidthMatrix(x, { pilot: "samse" })).toThrow(/summed-error/);
    expect(() => bandwidthMatrix(x, { diag: true })).toThrow(/no option "diag"/);
    expect(() =>
      bandwidthMatrix(clusters(4).sample(9, { seed: 1 }), { computation: "binned" }),
    ).toThrow(/in 4 dimensions/);
    const aborted = { method: "least-squares-cv", signal: { aborted: true } };
    expect(() => bandwidthMatrix(x, aborted)).toThrow(/Aborted/);
  });
});

describe("the criteria", () => {
  const H = square([
    [0.5, 0.1, -0.1],
    [0.1, 0.3, 0.05],
    [-0.1, 0.05, 0.4],
  ]);
  const data = clusters(3).sample(40, { seed: 4 });
  const curvature = matrixOf(
    9,
    9,
    (i, j) => 1e-3 / (1 + (i % 3) + Math.floor(i / 3) + (j % 3) + Math.floor(j / 3)),
  );

  it.each([
    ["least squares", criterionOf(leastSquares, data)],
    ["biased", criterionOf(biased, data)],
    ["AMISE for third derivatives", asymptoticError(curvature, 100, 3)],
  ])("have the gradient of their values: %s", (_, criterion) => {
    const direction = [1, 2, -1, 2, 0.5, 3, -1, 3, -2];
    const at = (t) =>
      criterion({ ...H, values: H.values.map((h, m) => h + t * direction[m]) }).value;
    const slope = criterion(H).gradient.values.reduce((total, g, m) => total + g * direction[m], 0);
    expectNear([slope], [(at(1e-6) - at(-1e-6)) / 2e-6], 1e-6);
  });

  it("average to the exact MISE: ISE, and least squares plus ∫f²", () => {
    const errors = multivariateErrorCriteria(clusters(3));
    const random = randomStream(5);
    const samples = Array.from({ length: 300 }, () => clusters(3).sample(30, { seed: random }));
    for (const values of [
      samples.map((sample) => errors.ise(multivariateDensity(sample, { bandwidth: H }))),
      samples.map((sample) => criterionOf(leastSquares, sample)(H).value + errors.squareIntegral),
    ]) {
      expect(Math.abs(meanOf(values) - errors.mise(H, 30))).toBeLessThan(
        (4 * deviationOf(values)) / Math.sqrt(300),
      );
    }
  });

  it("give the ISE that a grid does", () => {
    const fit = multivariateDensity(x);
    const { axes, values } = fit.grid({
      limits: [
        [-9, 9],
        [-9, 9],
      ],
      gridSize: 91,
      computation: "exact",
    });
    const law = clusters(2);
    const gaps = values.map(
      (f, m) => (f - law.pdf([axes[0][Math.floor(m / 91)], axes[1][m % 91]])) ** 2,
    );
    const errors = multivariateErrorCriteria(law);
    expectNear([errors.ise(fit)], [0.04 * gaps.reduce((a, b) => a + b)], 1e-7);
    expectNear([errors.ise(fit, { computation: "binned" })], [errors.ise(fit)], 1e-2);
  });

  it("are least at eq. 3.17 for a normal law, and agree as n grows", () => {
    const normal = multivariateErrorCriteria(
      multivariateNormal({ mean: [1, 2, 3], covariance: H }),
    );
    const expected = H.values.map((s) => s * (4 / 5 / 100) ** (2 / 7));
    expectNear(normal.optimalBandwidth(100, { criterion: "amise" }).value.values, expected, 1e-6);
    const errors = multivariateErrorCriteria(clusters(2));
    const [exact, asymptotic] = ["mise", "amise"].map((criterion) =>
      errors.optimalBandwidth(1e9, { criterion }),
    );
    expect([exact.converged, asymptotic.converged]).toEqual([true, true]);
    expectNear(exact.value.values, asymptotic.value.values, 5e-3);
    expect(errors.optimalBandwidth(100, { diagonal: true }).criterion).toBeGreaterThan(
      errors.optimalBandwidth(100).criterion,
    );
  });

  it("are binned accurately when tails and gaps outrun the grid", () => {
    const random = randomStream(6);
    const wild = (far) =>
      new Float64Array(1500).map((_, i) => (3 * random.normal()) / random.normal() + (i % 2) * far);
    const cloud = {
      columns: [wild(1e6), wild(0)],
      weights: wild(0).map(() => 1 + random.uniform()),
    };
    const binned = binnedFunctionals(cloud, 1, 8, {});
    expect(binned.exactPairs).toBeGreaterThan(0);
    const sums = (pairs) =>
      pairs.at(
        hermitePlan([
          [0, 0],
          [2, 2],
        ]),
        { variances: [1, 1] },
      );
    const [found, expected] = [binned, exactFunctionals(cloud, {})].map(sums);
    found.forEach((psi, m) => expectNear([psi], [expected[m]], 3e-3));
  });
});
