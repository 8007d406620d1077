import { besselRatioCutoff, circleGrid, logScaledBesselI } from "@gyrestat/core";
import { rejectArgument } from "@gyrestat/core/internal";
import type {
  CircularDistribution,
  CircularMixtureParameters,
  VonMisesParameters,
} from "@gyrestat/distributions";

/** A weighted von Mises component. */
export interface Part extends VonMisesParameters {
  readonly weight: number;
  /** ln I₀(κ) - κ. */
  readonly logScale: number;
}

/** A density on an even grid. */
export interface Table {
  readonly logs: Float64Array;
  readonly densities: Float64Array;
}

/** A law with all that its distances to many others can share. */
export interface PreparedLaw {
  readonly logPdf: (theta: number) => number;
  /** Its components, if all are von Mises laws. */
  readonly parts: readonly Part[] | undefined;
  /** Angles that keep adaptive quadrature from stepping over a peak. */
  readonly landmarks: () => number[];
  /** An even grid that integrates the density and its log to rounding; Infinity if none is known. */
  readonly gridSize: number;
  readonly tabulate: (size: number) => Table;
}

/** The error of the grid is about exp(-30). */
const GRID_LOG_ACCURACY = 30;
/** Landmarks recede from a peak in this ratio. */
const LANDMARK_RATIO = 4;

/** The components of a law, through any depth of mixtures. */
function leavesOf(
  law: CircularDistribution,
  weight = 1,
): { law: CircularDistribution; weight: number }[] {
  if (law.family !== "mixture") return [{ law, weight }];
  const { components, weights } = law.parameters as CircularMixtureParameters;
  return components.flatMap((component, m) => leavesOf(component, weight * weights[m]));
}

function landmarksOf({ meanDirection, resultantLength }: CircularDistribution): number[] {
  if (meanDirection === null) return [];
  const marks = [meanDirection, meanDirection + Math.PI];
  const spread = Math.sqrt(2 * Math.max(Number.EPSILON, 1 - resultantLength));
  for (let reach = spread; reach < 1; reach *= LANDMARK_RATIO) {
    marks.push(meanDirection - reach, meanDirection + reach);
  }
  return marks;
}

/**
 * The grid must hold the harmonics of one density and of another's logarithm. The logarithm is
 * analytic until two components' phases differ by π, and their slopes differ by at most 2κ.
 */
function gridSizeOf(parts: readonly Part[]): number {
  const kappa = Math.max(...parts.map((part) => part.kappa));
  const ofLog = parts.length > 1 ? GRID_LOG_ACCURACY / Math.asinh(Math.PI / (2 * kappa)) : 1;
  return 2 ** Math.ceil(Math.log2(2 * Math.max(besselRatioCutoff(kappa), ofLog)));
}

/** Checks a law, and prepares it for distances. */
export function prepareLaw(name: string, law: CircularDistribution): PreparedLaw {
  if (law?.kind !== "circular-distribution" || typeof law.logPdf !== "function") {
    rejectArgument(name, "a circular distribution (a fit has one as .distribution)", law);
  }
  const leaves = leavesOf(law);
  const parts = leaves.every((leaf) => leaf.law.family === "von Mises")
    ? leaves.map((leaf) => {
        const { mu, kappa } = leaf.law.parameters as VonMisesParameters;
        return { mu, kappa, weight: leaf.weight, logScale: logScaledBesselI(0, kappa) };
      })
    : undefined;
  const tables = new Map<number, Table>();
  return {
    logPdf: (theta) => law.logPdf(theta),
    parts,
    landmarks: () => leaves.flatMap((leaf) => landmarksOf(leaf.law)),
    gridSize: parts ? gridSizeOf(parts) : Infinity,
    tabulate(size) {
      let table = tables.get(size);
      if (!table) {
        const logs = circleGrid(size).map((theta) => law.logPdf(theta));
        tables.set(size, (table = { logs, densities: logs.map(Math.exp) }));
      }
      return table;
    },
  };
}
