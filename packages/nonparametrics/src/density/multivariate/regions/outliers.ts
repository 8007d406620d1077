import type { JobOptions, Matrix, MatrixInput, Result } from "@gyrestat/core";
import {
  asResult,
  checkNumber,
  checkOptions,
  JOB_OPTIONS,
  readTargets,
} from "@gyrestat/core/internal";
import type { ComputationOptions } from "../lattice.ts";
import type { MultivariateDensity } from "../multivariate-density.ts";
import { bumpOf, checkSource, levelHolding } from "./surface.ts";

export interface DensityOutliersOptions extends ComputationOptions, JobOptions {
  /** New points to judge. Default: the fit's own rows. */
  readonly points?: MatrixInput;
  /** The share of the fit's sample that counts as ordinary. Default 0.99. */
  readonly probability?: number;
}

/** Which points lie outside a highest-density region. */
export interface DensityOutliers extends Result<"density-outliers"> {
  readonly names: readonly string[];
  readonly probability: number;
  /** The least density of an ordinary point. */
  readonly level: number;
  /** Those that were judged, one in each row. */
  readonly points: Matrix;
  /** At each of them, with its own kernel counted. */
  readonly density: Float64Array;
  readonly outlier: readonly boolean[];
  /** The rows of `points` that are outliers, from the lowest density up. */
  readonly outlierRows: readonly number[];
  /** How the densities at the fit's own rows were found. New points are always exact. */
  readonly computation: "exact" | "binned";
}

/** A level that is this close to the height of one row's kernel rests on rows with no neighbours. */
const ISOLATED = 1.01;

/**
 * Flags the points at which a kernel estimate is under the level of a highest-density region;
 * García-Portugués (2023), exercise 3.19. Each row of the sample is raised by its own kernel, so a new
 * point is given its own too: (n f̂(x) + K_H(0)) / (n + 1). O(n) time for each new point.
 *
 * @example
 * densityOutliers(multivariateDensity(healthy), { points: patients, probability: 0.995 }).outlierRows;
 */
export function densityOutliers(
  fit: MultivariateDensity,
  options: DensityOutliersOptions = {},
): DensityOutliers {
  checkOptions(options, [...JOB_OPTIONS, "points", "probability", "computation"]);
  checkSource(fit, ["multivariate-density"]);
  const { points: given, probability = 0.99, ...job } = options;
  checkNumber("probability", probability, { above: 0, below: 1 });
  const { names, n, weights } = fit;
  const points = given === undefined ? fit.points : readTargets("points", given, names);
  const own = fit.atSample(job);
  const level = levelHolding({ ...own, points: fit.points, weights }, probability);
  // Weights that are not counts say nothing of a row's size, so a new one is given their mean.
  const size = !weights || weights.every(Number.isInteger) ? n : weights.length;
  const peak = Math.exp(bumpOf(fit.bandwidth.value, []).logPeak);
  const density =
    given === undefined ? own.density : fit.pdf(points).map((f) => (size * f + peak) / (size + 1));
  const outlier = Array.from(density, (f) => f < level);
  const isolated = `The rows that set the level have no neighbours within reach of the kernel, so points that are far out can hardly be told from them. Lower the probability, or widen the bandwidth.`;
  return asResult({
    kind: "density-outliers",
    names,
    probability,
    level,
    points,
    density,
    outlier,
    outlierRows: [...density.keys()]
      .filter((i) => outlier[i])
      .sort((i, j) => density[i] - density[j]),
    computation: own.computation,
    warnings: level < (ISOLATED * peak) / size ? [isolated] : [],
  });
}
