import { matrixColumn } from "@gyrestat/core";
import { multivariateNormalMixture } from "@gyrestat/distributions";
import { bandwidthMatrix, multivariateDensity } from "@gyrestat/nonparametrics";
import { type Measurement, race } from "./measure.ts";

function twoClusters(n: number) {
  const points = multivariateNormalMixture([
    {
      mean: [2, 2],
      covariance: [
        [1, -0.6],
        [-0.6, 2],
      ],
    },
    {
      mean: [-2, -2],
      covariance: [
        [2, 0],
        [0, 1],
      ],
    },
  ]).sample(n, { seed: 1 });
  return { x: matrixColumn(points, 0), y: matrixColumn(points, 1) };
}

const PEER = { package: "ks", setUp: "points <- cbind(x, y)" };

export const MULTIVARIATE_DENSITY: Readonly<Record<string, () => Measurement>> = {
  "plug-in-matrix"() {
    const data = twoClusters(500);
    return race(
      () => bandwidthMatrix(data, { pilot: "ks-compatible" }).value.values,
      { ...PEER, data, call: "Hpi(points)" },
      "n = 500, with the pilot of ks on both sides.",
    );
  },

  "cross-validation-matrix"() {
    const data = twoClusters(500);
    return race(
      () => bandwidthMatrix(data, { method: "least-squares-cv" }).value.values,
      { ...PEER, data, call: "Hlscv(points)" },
      "n = 500. The peer stops its search sooner.",
    );
  },

  "kde-2d"() {
    const data = twoClusters(10_000);
    const bandwidth = [
      [0.08, -0.02],
      [-0.02, 0.08],
    ];
    const limits = [
      [-9, 9],
      [-9, 9],
    ];
    const grid = (computation?: "exact") =>
      multivariateDensity(data, { bandwidth }).grid({ gridSize: 151, limits, computation }).values;
    const exact = grid("exact");
    const error = (values: ArrayLike<number>) =>
      (Math.max(...exact.map((f, m) => Math.abs(f - values[m]))) / Math.max(...exact)).toPrecision(
        2,
      );
    return race(
      grid,
      {
        ...PEER,
        data,
        call: "kde(points, H = matrix(c(0.08, -0.02, -0.02, 0.08), 2), xmin = c(-9, -9), xmax = c(9, 9), compute.cont = FALSE)",
        answer: "t(result$estimate)",
      },
      (ours, theirs) =>
        `n = 10,000 on 151 × 151 nodes. Binning errs by ${error(ours)} of the peak here, and by ${error(theirs)} in ks.`,
    );
  },
};
