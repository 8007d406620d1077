import {
  GyrestatError,
  type JobOptions,
  type Matrix,
  type MatrixInput,
  type MissingOptions,
  randomStream,
  type Result,
  type Seed,
  sum,
} from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkOptions,
  diagonalMatrix,
  JOB_OPTIONS,
  readTargets,
  reportProgress,
} from "@gyrestat/core/internal";
import { checkFlags } from "../check-flags.ts";
import { columnDeviations, coordinatesOf, euclideanCoordinates } from "../geometry/coordinates.ts";
import {
  groupMeans,
  nearestRow,
  pickRows,
  type PointFacts,
  readPointSet,
  squaredDistance,
} from "../geometry/point-set.ts";
import { type Partition, spreadCentres, transferPoints } from "./hartigan.ts";
import { renumber } from "./tree.ts";

export interface KMeansOptions extends MissingOptions, JobOptions {
  /** k. */
  readonly clusters: number;
  /** Divide each column by its standard deviation first. Default false. */
  readonly standardize?: boolean;
  /** Random starts, of which the best is kept. Default 10. */
  readonly starts?: number;
  /** Default 1. */
  readonly seed?: Seed;
  /** Passes over the data, from each start. Default 1,000. */
  readonly maxIterations?: number;
}

export interface KMeans extends Result<"k-means">, PointFacts {
  readonly clusters: number;
  /** The cluster of each row, numbered from 0 in the order of their first rows. */
  readonly labels: readonly number[];
  readonly sizes: readonly number[];
  /** The mean of each cluster as a row, in the data's units. */
  readonly centers: Matrix;
  /** Each cluster's sum of squared distances from its centre, after any standardising. */
  readonly withinSquares: readonly number[];
  /** The share of the total sum of squares that lies between the clusters. */
  readonly explained: number;
  readonly standardized: boolean;
  readonly iterations: number;
  readonly converged: boolean;
  /** The cluster with the nearest centre to each new point. */
  predict(points: MatrixInput): number[];
}

/**
 * Splits points into k clusters so as to minimise the squared distances from the clusters' means:
 * García-Portugués (2023), section 3.5.2. It keeps the best of several runs of Hartigan's method from
 * k-means++ starts, which need not be the global minimum. The answer depends on the units of the
 * columns unless `standardize` is set. O(nkp) for a pass.
 *
 * @example
 * const { labels, centers } = kMeans({ length, width }, { clusters: 3 });
 */
export function kMeans(data: MatrixInput, options: KMeansOptions): KMeans {
  checkOptions(options, [
    ...JOB_OPTIONS,
    "missing",
    "clusters",
    "standardize",
    "starts",
    "seed",
    "maxIterations",
  ]);
  checkFlags(options, "standardize");
  const clusters = checkCount("clusters", options.clusters);
  const starts = checkCount("starts", options.starts ?? 10);
  const maxIterations = checkCount("maxIterations", options.maxIterations ?? 1000);
  const { standardize = false } = options;
  const facts = readPointSet(data, options);
  const coordinates = standardize
    ? coordinatesOf(facts.data, diagonalMatrix(columnDeviations(facts)))
    : euclideanCoordinates(facts.data);
  const points = coordinates.to(facts.data);
  const random = randomStream(options.seed ?? 1);

  const run = (start: number): Partition => {
    const centres = spreadCentres(points, clusters, random);
    if (centres.rows < clusters) {
      throw new GyrestatError(
        "degenerate-sample",
        `clusters is ${clusters}, but the number of distinct rows in data is ${centres.rows}.`,
      );
    }
    const partition = transferPoints(points, centres, maxIterations);
    reportProgress(options, start + 1, starts);
    return partition;
  };
  let best = run(0);
  for (let start = 1; start < starts; start++) {
    const next = run(start);
    if (sum(next.squares) < sum(best.squares)) best = next;
  }

  const { iterations, converged, squares, sizes } = best;
  const order = [...new Set(best.labels)];
  const means = pickRows(best.means, order);
  const grand = groupMeans(points, new Int32Array(facts.n), 1).means;
  const between = sum(order.map((c, j) => sizes[c] * squaredDistance(means, j, grand, 0)));
  const unit = standardize ? 1 : coordinates.factor.values[0];
  return asResult<KMeans>({
    kind: "k-means",
    ...facts,
    clusters,
    labels: renumber(best.labels),
    sizes: order.map((c) => sizes[c]),
    centers: coordinates.from(means),
    withinSquares: order.map((c) => squares[c] * unit * unit),
    explained: between === 0 ? 0 : between / (between + sum(squares)),
    standardized: standardize,
    iterations,
    converged,
    predict(input) {
      const targets = coordinates.to(readTargets("points", input, facts.names));
      return Array.from({ length: targets.rows }, (_, i) => nearestRow(targets, i, means));
    },
    warnings: converged
      ? []
      : [`Points were still changing cluster after ${iterations} passes. Raise maxIterations.`],
  });
}
