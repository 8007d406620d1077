import { type Matrix, matrixRows, rStream } from "@gyrestat/core";
import { covarianceOf, multiply, readPoints, symmetricPower } from "@gyrestat/core/internal";
import { loadDataset } from "@gyrestat/datasets";
import { multivariateNormalMixture } from "@gyrestat/distributions";
import {
  bandwidthMatrix,
  highestDensityRegion,
  multivariateDensity,
} from "@gyrestat/nonparametrics";
import type { Adapter, DataInput, GoldenCase } from "../case.ts";
import { Reshaped } from "../compare.ts";

type Rows = number[][];

function columnsOf({ data, column }: DataInput) {
  const table = loadDataset(data);
  return Object.fromEntries([column].flat().map((name) => [name, table.column(name)]));
}

/** The law of García-Portugués (2023), section 3.4.1, which the case names in words. */
const TWO_CLUSTERS = [
  {
    mean: [2, 2],
    covariance: [
      [1, -0.75],
      [-0.75, 2],
    ],
  },
  {
    mean: [-2, -2],
    covariance: [
      [2, -0.25],
      [-0.25, 1],
    ],
  },
];

/** The mean of Δᵏf̂ over a sample in the plane. Column 2j of the derivatives counts C(k, j) times. */
function meanLaplacian(points: Matrix, bandwidth: number, k: number): number {
  const { values } = multivariateDensity(points, { bandwidth }).derivatives(points, 2 * k);
  let total = 0;
  for (const row of matrixRows(values)) {
    for (let j = 0, ways = 1; j <= k; ways *= (k - j) / ++j) total += ways * row[2 * j];
  }
  return total / points.rows;
}

export const MULTIVARIATE_DENSITY_ADAPTERS: Readonly<Record<string, Adapter>> = {
  "kde2: bivariate KDE, gradient, vec Hessian; HDR levels"({
    input,
    settings,
  }: GoldenCase<DataInput, { H: Rows; at: Rows; alpha: number[] }>) {
    const fit = multivariateDensity(columnsOf(input), { bandwidth: settings.H });
    const { density, gradient, hessian } = fit.evaluate(settings.at);
    return {
      f: density,
      gradient: matrixRows(gradient),
      hessian: matrixRows(hessian),
      levels: settings.alpha.map(
        (alpha) => highestDensityRegion(fit, { probability: 1 - alpha }).level,
      ),
    };
  },

  "Hpi-samse: plug-in H for p = 2, r = 0 (SAMSE pilot, Duong and Hazelton 2003)"({
    input,
    value,
  }: GoldenCase<DataInput, string, { g6: number; g4: number; H: Rows; ksValue: Rows }>) {
    const [usual, variant] = (["summed-error", "ks-compatible"] as const).map((pilot) =>
      bandwidthMatrix(columnsOf(input), { pilot }),
    );
    return new Reshaped(
      { pilots: usual.pilots, H: [usual, variant].map((one) => matrixRows(one.value)) },
      { pilots: [value.g6, value.g4], H: [value.H, value.ksValue] },
    );
  },

  "Hpi-dscalar: plug-in H for r >= 1 or p > 2 (two-stage scalar pilot); rows r = 1, 2 on faithful"({
    input,
    value,
  }: GoldenCase<DataInput, string, { g1: number; eta: number; g2: number; H: Rows }[]>) {
    const found = value.map((_, row) =>
      bandwidthMatrix(columnsOf(input), { derivative: row + 1, pilot: "laplacian" }),
    );
    // The case states no tolerance for eta, so it takes that of the pilots.
    const { points, columns } = readPoints("data", columnsOf(input));
    const sphered = multiply(points, symmetricPower(covarianceOf(columns), -0.5));
    return new Reshaped(
      found.map(({ pilots = [], value: matrix }, row) => ({
        pilots: [...pilots, meanLaplacian(sphered, pilots[0], row + 4)],
        H: matrixRows(matrix),
      })),
      value.map(({ g1, eta, g2, H }) => ({ pilots: [g1, g2, eta], H })),
    );
  },

  "Hlscv: LSCV matrix (L2855, divisor n(n-1)); diagonal normal scale"({
    input,
    value: { ksH, ...value },
  }: GoldenCase<{ seed: number }, string, { H: Rows; ksH: Rows }>) {
    const x = multivariateNormalMixture(TWO_CLUSTERS).sample(500, { seed: rStream(input.seed) });
    const found = bandwidthMatrix(x, { method: "least-squares-cv" });
    const rule = bandwidthMatrix(x, { method: "normal-scale", diagonal: true });
    return new Reshaped(
      {
        H: [found.value, found.value].map(matrixRows),
        criterion: found.criterion,
        nsDiag: matrixRows(rule.value).map((row, k) => row[k]),
      },
      { ...value, H: [value.H, ksH] },
    );
  },
};
