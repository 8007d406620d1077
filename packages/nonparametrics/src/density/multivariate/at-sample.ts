import type { JobOptions } from "@gyrestat/core";
import { diagonalMatrix } from "@gyrestat/core/internal";
import { interpolateGrid, linearBins } from "../../grid/bins.ts";
import { gridConvolution } from "../../grid/convolution.ts";
import { type Cloud, subset } from "./cloud.ts";
import { type Estimator, estimatorOf } from "./estimator.ts";
import { layLattice, RIM, STRAY } from "./lattice.ts";

/** In deviations. Beyond it a kernel is under 3e-11 of its peak. */
const REACH = 7;

/**
 * The log density at each row of the sample, by binning and interpolation in whitened coordinates.
 * Rows that are too far out for the grid are summed exactly.
 */
export function binnedLogDensities(estimator: Estimator, job: JobOptions): Float64Array {
  const { step, axes, cloud, zones, bulk } = layLattice(estimator.whitened(), 1, REACH);
  // Binning and interpolation each add step²/6 to the variance, on average.
  const variance = 1 - step ** 2 / 3;
  const height = variance ** (-axes.length / 2);
  const bins = linearBins(bulk.columns, axes, bulk.weights);
  const onGrid = gridConvolution(
    bins,
    axes,
    axes.map(() => REACH),
  ).convolve(
    (lag) => height * Math.exp(-lag.reduce((square, d) => square + d * d, 0) / (2 * variance)),
  );
  const sums = interpolateGrid(onGrid, axes, cloud.columns);
  sums.forEach((_, i) => zones[i] === STRAY && (sums[i] = 0));

  function addExactly(zone: number, sources: Cloud): void {
    if (sources.columns[0].length === 0) return;
    const standard = estimatorOf(sources, 1, diagonalMatrix(axes.map(() => 1)));
    const logs = standard.logDensity(subset(cloud, (i) => zones[i] === zone).columns, job);
    for (let i = 0, next = 0; i < sums.length; i++) {
      if (zones[i] === zone) sums[i] += Math.exp(logs[next++] - standard.logPeak);
    }
  }
  addExactly(
    STRAY,
    subset(cloud, (i) => zones[i] > 0),
  );
  addExactly(
    RIM,
    subset(cloud, (i) => zones[i] === STRAY),
  );
  return sums.map((total) => Math.log(total / estimator.n) + estimator.logPeak);
}
