import type { JobOptions, Matrix, MatrixInput, MissingOptions, Result } from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkNumber,
  checkOptions,
  JOB_OPTIONS,
  matrixOf,
  reportProgress,
} from "@gyrestat/core/internal";
import type { BandwidthMatrix, BandwidthMatrixInput } from "@gyrestat/nonparametrics";
import { checkFlags } from "../check-flags.ts";
import { type Edge, shortestLinks } from "../geometry/boruvka.ts";
import { bulkDeviations, coordinatesOf } from "../geometry/coordinates.ts";
import { type PointFacts, readPointSet, rowsOf, stackRows } from "../geometry/point-set.ts";
import { piecesOf } from "../geometry/spanning-tree.ts";
import { cellsFor, type ComputationOptions, kernelSurface } from "../modes/kernel-surface.ts";
import { readSmoothing, roundingWarnings } from "../modes/smoothing.ts";
import { readRidgeDimension } from "./projection.ts";
import { ridgeShift } from "./ridge-shift.ts";
import { chooseStarts, type StartOptions } from "./starts.ts";

export interface RidgeOptions extends StartOptions, MissingOptions, ComputationOptions, JobOptions {
  /** s: 1, the default, for curves, 2 for surfaces. */
  readonly dimension?: number;
  /** H in the data's units, or how to choose it. Default: the plug-in matrix for the Hessian. */
  readonly bandwidth?: BandwidthMatrixInput;
  /**
   * Whether the ridge is that of the columns divided by their standard deviations, which frees it from
   * their units. A deviation that outliers have more than tripled is computed without them.
   * Default true. Every input and output is in the data's units either way.
   */
  readonly standardize?: boolean;
  /** The longest gap within a segment, in bandwidths. Default 1. */
  readonly maxGap?: number;
  /** The length of the last step, in bandwidths. Default 1e-5. */
  readonly tolerance?: number;
  /** For each start. Default 1,000. */
  readonly maxIterations?: number;
  /** Default false. */
  readonly keepPaths?: boolean;
}

export interface DensityRidges extends Result<"density-ridges">, PointFacts {
  /** Of the ridges. */
  readonly dimension: number;
  readonly bandwidth: BandwidthMatrix;
  readonly standardized: boolean;
  readonly computation: "exact" | "binned";
  /** Points on the ridges, as rows, in the order of their starts. */
  readonly points: Matrix;
  /** At each of them. */
  readonly density: Float64Array;
  /** The segment of each of them, from 0, by single linkage. */
  readonly segments: readonly number[];
  /** The spanning tree of each segment, with its lengths in bandwidths. */
  readonly edges: readonly Edge[];
  /** How many starts there were before the cut-off. */
  readonly candidates: number;
  /** The density that a start had to reach. */
  readonly cutoffDensity: number;
  /** Those that did, as rows. */
  readonly starts: Matrix;
  /** Where each of them stopped, whether on a ridge or not. */
  readonly ends: Matrix;
  /** For each start. A `valley` has no projected gradient but the wrong curvature for a ridge. */
  readonly outcomes: readonly ("ridge" | "valley" | "not-converged")[];
  readonly converged: boolean;
  /** For each start. */
  readonly paths?: readonly Matrix[];
}

const RIDGE_OPTIONS = [
  ...JOB_OPTIONS,
  "missing",
  "computation",
  "dimension",
  "bandwidth",
  "standardize",
  "starts",
  "gridSize",
  "cutoff",
  "cutoffBandwidth",
  "maxGap",
  "tolerance",
  "maxIterations",
  "keepPaths",
] as const;

function warningsOf(outcomes: DensityRidges["outcomes"]): string[] {
  const { length } = outcomes;
  if (length === 0) return ["No start is above the cut-off. Give other starts, or lower cutoff."];
  const troubles = {
    "not-converged":
      "did not converge, and are left out. Raise maxIterations to follow them further.",
    valley: "ended in a valley, not on a ridge, and are left out.",
  };
  return Object.entries(troubles).flatMap(([outcome, what]) => {
    const count = outcomes.filter((one) => one === outcome).length;
    return count > 0 ? `${count} of ${length} paths ${what}` : [];
  });
}

/**
 * The ridges of a kernel density estimate: curves or surfaces that run through the middle of the data,
 * as a principal axis does for a normal sample. From each start it follows the mean shift across the
 * ridge, by García-Portugués (2023), eq. 3.37, and then joins the ends into segments. O(n) for each
 * step of each path, of which there are typically 20 to 100; O(n) memory.
 *
 * @example
 * const { points, segments } = densityRidges({ longitude, latitude });
 */
export function densityRidges(data: MatrixInput, options: RidgeOptions = {}): DensityRidges {
  checkOptions(options, RIDGE_OPTIONS);
  checkFlags(options, "standardize", "keepPaths");
  const facts = readPointSet(data, options);
  const p = facts.names.length;
  const { standardize = true, keepPaths = false } = options;
  const dimension = readRidgeDimension(options.dimension, p);
  const tolerance = checkNumber("tolerance", options.tolerance ?? 1e-5, { above: 0 });
  const maxIterations = checkCount("maxIterations", options.maxIterations ?? 1000);
  const maxGap = checkNumber("maxGap", options.maxGap ?? 1, { min: 0 });
  const { bandwidth, factor } = readSmoothing(facts, options.bandwidth, 2, options);
  const units = standardize ? bulkDeviations(facts) : facts.names.map(() => 1);

  const space = coordinatesOf(facts.data, factor);
  const whitened = space.to(facts.data);
  const cells = cellsFor(whitened, options);
  const follow = ridgeShift(
    kernelSurface(cells?.means ?? whitened, factor, cells?.sizes),
    matrixOf(p, p, (i, j) => factor.values[i * p + j] / units[i]),
    { dimension, tolerance, maxIterations, keepPaths },
  );
  const chosen = chooseStarts(facts, space, options);
  const runs = rowsOf(space.to(chosen.starts)).map((start, i) => {
    const run = follow(start);
    reportProgress(options, i + 1, chosen.starts.rows);
    return run;
  });

  const outcomes = runs.map(({ outcome }) => outcome);
  const found = runs.filter(({ outcome }) => outcome === "ridge");
  const ends = stackRows(
    found.map(({ end }) => end),
    p,
  );
  const edges = shortestLinks(ends).filter(({ length }) => length <= maxGap);
  return asResult<DensityRidges>({
    kind: "density-ridges",
    ...facts,
    dimension,
    bandwidth,
    standardized: standardize,
    computation: cells ? "binned" : "exact",
    points: space.from(ends),
    density: Float64Array.from(found, ({ logDensity }) => Math.exp(logDensity)),
    segments: piecesOf(ends.rows, edges),
    edges,
    ...chosen,
    ends: space.from(
      stackRows(
        runs.map(({ end }) => end),
        p,
      ),
    ),
    outcomes,
    converged: !outcomes.includes("not-converged"),
    paths: keepPaths ? runs.map(({ path }) => space.from(stackRows(path, p))) : undefined,
    warnings: [...bandwidth.warnings, ...roundingWarnings(facts, factor), ...warningsOf(outcomes)],
  });
}
