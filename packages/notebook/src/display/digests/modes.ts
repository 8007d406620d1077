import { type Matrix, matrixRows, type Stored } from "@gyrestat/core";
import { formatNumber } from "@gyrestat/core/internal";
import type {
  ConfusionTable,
  DensityField,
  DensityFlow,
  DensityRidges,
  DiscriminantAnalysis,
  KMeans,
  MeanShift,
  SpanningTree,
} from "@gyrestat/models";
import type { BandwidthMatrix } from "@gyrestat/nonparametrics";
import type { Digests } from "./digest.ts";

const rowsOf = (matrix: Stored<Matrix>) =>
  matrixRows({ ...matrix, values: Float64Array.from(matrix.values) });

function matrixText({ value, method }: BandwidthMatrix): string {
  const rows = rowsOf(value).map((row) => row.map((entry) => formatNumber(entry, 4)).join(", "));
  return `${rows.join("; ")} (${method})`;
}

/** A column for each class that rows were assigned to. A heading would lose a plain hyphen, as in -1. */
function confusionRows({ classes, counts }: ConfusionTable) {
  return classes.map((name, i) => ({
    class: name,
    ...Object.fromEntries(
      classes.map((other, j) => [`as ${other.replaceAll("-", "\u2010")}`, counts[i][j]]),
    ),
  }));
}

function tally(items: readonly (string | number)[]): [string | number, number][] {
  const counts = new Map<string | number, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts];
}

export const MODES_DIGESTS: Digests = {
  "mean-shift"(fit: MeanShift) {
    const { n, missing, names, clusters, minClusterSize, computation, converged } = fit;
    return {
      ...{ n, missing, columns: names, bandwidthMatrix: matrixText(fit.bandwidth), clusters },
      ...{ endPoints: fit.endPoints.length, minClusterSize, computation, converged },
      groups: rowsOf(fit.modes).map((mode, cluster) => ({
        cluster,
        size: fit.sizes[cluster],
        mode,
      })),
    };
  },
  "k-means"(fit: KMeans) {
    const { n, missing, names, clusters, standardized, explained, converged } = fit;
    return {
      ...{ n, missing, columns: names, clusters, standardized, explained, converged },
      groups: rowsOf(fit.centers).map((center, cluster) => ({
        cluster,
        size: fit.sizes[cluster],
        withinSquares: fit.withinSquares[cluster],
        center,
      })),
    };
  },
  "confusion-table": (table: ConfusionTable) => ({
    n: table.n,
    missing: table.missing,
    errorRate: table.errorRate,
    confusion: confusionRows(table),
  }),
  "discriminant-analysis"(fit: DiscriminantAnalysis) {
    const { method, n, missing, names, confusion, leaveOneOut, bandwidths, means } = fit;
    return {
      ...{ method, n, missing, columns: names },
      trainingError: confusion.errorRate,
      leaveOneOutError: leaveOneOut.errorRate,
      byClass: confusionRows(confusion).map((row, c) => ({
        ...row,
        prior: fit.priors[c],
        bandwidthMatrix: bandwidths && matrixText(bandwidths[c]),
        mean: means && rowsOf(means)[c],
      })),
    };
  },
  "density-field": ({ points, names }: DensityField) => ({ points: points.rows, columns: names }),
  "density-flow": ({ starts, names, dimension, outcomes }: DensityFlow) => ({
    starts: starts.rows,
    columns: names,
    towards: dimension === 0 ? "modes" : `ridges of dimension ${dimension}`,
    ends: tally(outcomes).map(([outcome, paths]) => ({ outcome, paths })),
  }),
  "density-ridges"(fit: DensityRidges) {
    const { n, missing, names, dimension, standardized, computation, converged } = fit;
    const sizes = tally(fit.segments).map(([, size]) => size);
    return {
      ...{ n, missing, columns: names, dimension, bandwidthMatrix: matrixText(fit.bandwidth) },
      starts: `${fit.starts.rows} of ${fit.candidates} above the cut-off`,
      ridgePoints: fit.points.rows,
      segments: sizes.length,
      largestSegments: sizes.sort((a, b) => b - a).slice(0, 10),
      ...{ standardized, computation, converged },
    };
  },
  "spanning-tree": ({ n, missing, names, totalLength, edges }: SpanningTree) => ({
    ...{ n, missing, columns: names, totalLength },
    longestEdges: edges.slice(-5).reverse(),
  }),
};
