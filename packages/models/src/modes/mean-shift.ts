import {
  type JobOptions,
  type Matrix,
  type MatrixInput,
  matrixRows,
  type MissingOptions,
  type Result,
} from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkCount,
  checkNumber,
  checkOptions,
  JOB_OPTIONS,
  readTargets,
  reportProgress,
} from "@gyrestat/core/internal";
import type { BandwidthMatrix, BandwidthMatrixInput } from "@gyrestat/nonparametrics";
import { checkFlags } from "../check-flags.ts";
import { type Coordinates, coordinatesOf } from "../geometry/coordinates.ts";
import {
  nearestRow,
  type PointFacts,
  readPointSet,
  rowsOf,
  stackRows,
} from "../geometry/point-set.ts";
import { cellsFor, type ComputationOptions, kernelSurface } from "./kernel-surface.ts";
import { mergeSmallClusters } from "./merge-clusters.ts";
import { readSmoothing, roundingWarnings, widenForClusters } from "./smoothing.ts";
import { type Climber, climberOf, type StationaryKind, type Summit } from "./summits.ts";

export interface MeanShiftOptions extends MissingOptions, ComputationOptions, JobOptions {
  /**
   * H, or how to choose it. Default: the plug-in matrix for the gradient, times 0.35 (p + 1) in p ≥ 3
   * dimensions. `"plug-in"` gives it without that factor.
   */
  readonly bandwidth?: BandwidthMatrixInput;
  /** Smaller clusters join the one with the nearest mode. Default: 1 + n/100, rounded. */
  readonly minClusterSize?: number;
  /** What "nearest" means there: in bandwidths, the default, or in the data's units. */
  readonly mergeDistance?: "bandwidths" | "euclidean";
  /** How near to its mode a path must end, in bandwidths. Default 1e-7. */
  readonly tolerance?: number;
  /** For each path. Default 1,000. */
  readonly maxIterations?: number;
  /** Default false. */
  readonly keepPaths?: boolean;
}

/** A point at which paths end. */
export interface EndPoint {
  readonly point: readonly number[];
  readonly density: number;
  readonly type: StationaryKind;
  /** The number of rows whose paths end here. */
  readonly size: number;
  /** The cluster that they are in, after any merging. */
  readonly cluster: number;
}

export interface MeanShift extends Result<"mean-shift">, PointFacts {
  readonly bandwidth: BandwidthMatrix;
  readonly computation: "exact" | "binned";
  readonly clusters: number;
  /** The cluster of each row, from 0 in the order of their first rows; -1 if it did not converge. */
  readonly labels: readonly number[];
  readonly sizes: readonly number[];
  /** The highest end point of each cluster, as a row. */
  readonly modes: Matrix;
  /** Every end point, before small clusters were merged. */
  readonly endPoints: readonly EndPoint[];
  readonly minClusterSize: number;
  readonly converged: boolean;
  /** The rows whose paths reached no end point. */
  readonly unconverged: readonly number[];
  /** Of each row; when binned, of its cell. */
  readonly paths?: readonly Matrix[];
  /** The cluster that each new point climbs to; -1 if it does not converge. */
  predict(points: MatrixInput): number[];
}

const MEAN_SHIFT_OPTIONS = [
  ...JOB_OPTIONS,
  "missing",
  "computation",
  "bandwidth",
  "minClusterSize",
  "mergeDistance",
  "tolerance",
  "maxIterations",
  "keepPaths",
] as const;

/** More end points than this share of the rows, and more than a few, suggest noise. */
const CROWDED_SHARE = 0.1;
const FEW_END_POINTS = 20;

function climbAll(
  climber: Climber,
  starts: Matrix,
  space: Coordinates,
  binned: boolean,
  options: MeanShiftOptions,
) {
  const trails = binned && !options.keepPaths ? new Map<string, number>() : undefined;
  const paths: Matrix[] = [];
  const ends = rowsOf(starts).map((start, i) => {
    const path = options.keepPaths ? [] : undefined;
    const end = climber.climb(start, path, trails);
    if (path) paths.push(space.from(stackRows(path, starts.columns)));
    reportProgress(options, i + 1, starts.rows);
    return end;
  });
  return { ends, paths };
}

function warningsOf(endPoints: readonly EndPoint[], unconverged: number, n: number): string[] {
  const rowsAt = (type: StationaryKind) =>
    endPoints.reduce((total, end) => total + (end.type === type ? end.size : 0), 0);
  const troubles: [number, string][] = [
    [unconverged, "did not converge, and have the label -1. Raise maxIterations."],
    [rowsAt("saddle"), "ended at a saddle or a minimum, not at a mode. See endPoints."],
    [rowsAt("flat"), "ended where the density is flat, not at a clear mode. See endPoints."],
  ];
  const warnings = troubles.flatMap(([rows, what]) =>
    rows ? `${rows} of ${n} paths ${what}` : [],
  );
  if (endPoints.length > Math.max(FEW_END_POINTS, CROWDED_SHARE * n)) {
    warnings.push(
      `There are ${endPoints.length} end points for ${n} rows: the bandwidth is probably too small. Give a wider one, or use fewer columns.`,
    );
  }
  return warnings;
}

/**
 * Clusters points by the mode of their kernel density estimate that each climbs to, so that the number
 * of clusters comes from the data: García-Portugués (2023), eq. 3.26. The kernel is normal, with
 * covariance H. A path stops once it is bound for a known mode, and leaps where it would crawl. O(n)
 * memory; O(n²) time if exact. If binned, rows within about 0.2 bandwidths of a border between clusters
 * may fall on its other side, so that `predict` can differ from `labels` there.
 *
 * @example
 * const fit = meanShift({ eruptions, waiting });
 * fit.predict([[2, 55]]);
 */
export function meanShift(data: MatrixInput, options: MeanShiftOptions = {}): MeanShift {
  checkOptions(options, MEAN_SHIFT_OPTIONS);
  checkFlags(options, "keepPaths");
  const facts = readPointSet(data, options);
  const { n, names } = facts;
  const tolerance = checkNumber("tolerance", options.tolerance ?? 1e-7, { above: 0, max: 1e-3 });
  const maxIterations = checkCount("maxIterations", options.maxIterations ?? 1000);
  const minClusterSize = checkCount(
    "minClusterSize",
    options.minClusterSize ?? 1 + Math.round(n / 100),
  );
  const mergeDistance = checkChoice("mergeDistance", options.mergeDistance ?? "bandwidths", [
    "bandwidths",
    "euclidean",
  ]);
  const smoothing = readSmoothing(facts, options.bandwidth, 1, options);
  const { bandwidth, factor } = options.bandwidth ? smoothing : widenForClusters(smoothing);

  const space = coordinatesOf(facts.data, factor);
  const points = space.to(facts.data);
  const cells = cellsFor(points, options);
  const starts = cells?.means ?? points;
  const surface = kernelSurface(starts, factor, cells?.sizes);
  const climber = climberOf(surface, { tolerance, maxIterations });
  const climbed = climbAll(climber, starts, space, cells !== undefined, options);
  const byRow = <T>(items: T[]) => (cells ? Array.from(cells.cellOf, (c) => items[c]) : items);
  const ends = byRow(climbed.ends);

  const summits = [...climber.summits];
  const counts = summits.map(() => 0);
  for (const end of ends) if (end >= 0) counts[end]++;
  const whitened = (found: readonly Summit[]) =>
    stackRows(
      found.map(({ point }) => point),
      names.length,
    );
  const forMerging = (found: readonly Summit[]) =>
    mergeDistance === "euclidean" ? space.from(whitened(found)) : whitened(found);
  const places = forMerging(summits);
  const heights = summits.map(({ logDensity }) => logDensity);
  const leaderOf = mergeSmallClusters(places, heights, counts, minClusterSize);
  // Summits are found in the order of their first rows, so this numbers the clusters likewise.
  const leaders = new Map([...new Set(leaderOf)].map((leader, cluster) => [leader, cluster]));
  const endPoints = matrixRows(space.from(whitened(summits))).map((point, s): EndPoint => {
    const cluster = leaders.get(leaderOf[s]) as number;
    return {
      point,
      density: Math.exp(heights[s]),
      type: summits[s].type,
      size: counts[s],
      cluster,
    };
  });
  const sizes = Array.from(leaders, () => 0);
  for (const { cluster, size } of endPoints) sizes[cluster] += size;
  const unconverged = [...ends.keys()].filter((row) => ends[row] < 0);

  function labelOf(end: number): number {
    if (end < 0 || summits.length === 0) return -1;
    if (end < summits.length) return endPoints[end].cluster;
    // No row of the data ends here, so this is a cluster too small to stand alone.
    const place = forMerging([climber.summits[end]]);
    return endPoints[nearestRow(place, 0, places)].cluster;
  }
  return asResult<MeanShift>({
    kind: "mean-shift",
    ...facts,
    bandwidth,
    computation: cells ? "binned" : "exact",
    clusters: leaders.size,
    labels: ends.map(labelOf),
    sizes,
    modes: space.from(whitened([...leaders.keys()].map((leader) => summits[leader]))),
    endPoints,
    minClusterSize,
    converged: unconverged.length === 0,
    unconverged,
    paths: options.keepPaths ? byRow(climbed.paths) : undefined,
    predict: (input) =>
      rowsOf(space.to(readTargets("points", input, names))).map((z) => labelOf(climber.climb(z))),
    warnings: [
      ...bandwidth.warnings,
      ...(summits.length > 1 ? roundingWarnings(facts, factor) : []),
      ...warningsOf(endPoints, unconverged.length, n),
    ],
  });
}
