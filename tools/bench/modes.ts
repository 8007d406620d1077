import { type Matrix, matrixColumn, matrixRows } from "@gyrestat/core";
import { multivariateNormalMixture } from "@gyrestat/distributions";
import { densityRidges, meanShift, ovalDistribution } from "@gyrestat/models";
import { bandwidthMatrix } from "@gyrestat/nonparametrics";
import { type Measurement, race } from "./measure.ts";

const columnsOf = (points: Matrix) => ({ x: matrixColumn(points, 0), y: matrixColumn(points, 1) });

/** Clusters of 1,000 points with the same H. The answers are the labels, so an error of 0 is agreement. */
function clusters(): Measurement {
  const law = multivariateNormalMixture([
    {
      weight: 3,
      mean: [-1, 0],
      covariance: [
        [0.36, 0.25],
        [0.25, 0.49],
      ],
    },
    {
      weight: 3,
      mean: [1, 1.15],
      covariance: [
        [0.36, 0],
        [0, 0.49],
      ],
    },
    {
      weight: 1,
      mean: [1, -1.15],
      covariance: [
        [0.36, 0],
        [0, 0.49],
      ],
    },
  ]);
  const points = law.sample(1000, { seed: 1 });
  const bandwidth = bandwidthMatrix(points, { derivative: 1, pilot: "laplacian" }).value;
  return race(
    () => meanShift(points, { bandwidth, mergeDistance: "euclidean" }).labels,
    {
      package: "ks",
      data: { ...columnsOf(points), H: bandwidth.values },
      // ks stops short of a flat mode, and at its default tol.clust counts this sample's highest twice.
      call: "kms(cbind(x, y), H = matrix(H, 2), tol.clust = 0.1)",
      answer: "match(result$label, unique(result$label)) - 1",
    },
    (ours, theirs) =>
      `n = 1,000 with H given; ${theirs.filter((label, i) => label !== ours[i]).length} labels differ.`,
  );
}

/**
 * Ridge points from 400 of 1,000 points. H is a multiple of the identity, as only then does ks take the
 * steps of eq. 3.37. Neither side has a cut-off, and both stop at about the same length of step.
 */
function ridges(): Measurement {
  const points = ovalDistribution().sample(1000, { seed: 1 });
  const starts = matrixRows(points).slice(0, 400);
  const [bandwidth, tolerance] = [0.4, 1e-3];
  const options = { bandwidth, starts, standardize: false, cutoff: 0, tolerance };
  const peer = {
    package: "ks",
    data: columnsOf(points),
    setUp: "points <- cbind(x, y)",
    call: `kdr(points, y = points[1:400, ], H = diag(${bandwidth}^2, 2), pre = FALSE, density.cutoff = 0, segment = FALSE, tol.iter = ${tolerance * bandwidth})`,
    answer: "t(as.matrix(result$end.points[, 1:2]))",
  };
  return race(
    () => densityRidges(points, options).ends.values,
    peer,
    (ours, theirs) => {
      const gaps = Float64Array.from(theirs, (value, i) => Math.abs(value - ours[i])).sort();
      return `n = 1,000, 400 starts, H given. ks bins the density; coordinates differ by ${gaps[gaps.length / 2].toPrecision(1)} in the median.`;
    },
  );
}

export const MODES: Readonly<Record<string, () => Measurement>> = {
  "mean-shift": clusters,
  "density-ridges": ridges,
};
