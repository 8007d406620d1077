import { type Matrix, type MatrixInput, type Result, type Seed, sum } from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkNumber,
  checkOptions,
  chiSquareQuantile,
  formatNumber,
  gammaCdf,
  once,
  readTargets,
  rejectArgument,
} from "@gyrestat/core/internal";
import type { GridOptions } from "../grid.ts";
import { chooseComputation, type ComputationOptions } from "../lattice.ts";
import type { Contour } from "./contours.ts";
import { type LineSets, lineSets } from "./line-sets.ts";
import {
  ellipse,
  ellipsoidVolume,
  radiusAt,
  type Shape,
  simulatedShape,
  tracedShape,
} from "./shapes.ts";
import {
  type DensitySource,
  type Field,
  type Heights,
  levelHolding,
  shareReaching,
  type Surface,
  surfaceOf,
} from "./surface.ts";

/** `gridSize` and `limits` are for contours in the plane. By default the grid suits the set. */
export interface RegionOptions extends GridOptions, ComputationOptions {
  /** Points whose share in the set stands for its probability. A `multivariateDensity` has its own. */
  readonly sample?: MatrixInput;
  /**
   * For a `multivariateDensity`: takes the density at each row without that row's own kernel, so that
   * the probability is that of a new point. Default false, which gives the share of the sample itself.
   */
  readonly leaveOneOut?: boolean;
  /**
   * For the volume beyond two dimensions, and for the probability under a multivariate mixture.
   * Default: 10,000 from an estimate, and 100,000 from a law.
   */
  readonly draws?: number;
  /** Of those draws. Default 1. */
  readonly seed?: Seed;
}

export interface LevelSetOptions extends RegionOptions {
  /** The least density in the set. */
  readonly level: number;
}

export interface HighestDensityOptions extends RegionOptions {
  /** 1 - α. Default 0.95. */
  readonly probability?: number;
}

/** The points at which a density is at least `level`. */
export interface LevelSet extends Result<"level-set"> {
  readonly dimension: number;
  readonly names: readonly string[];
  readonly level: number;
  /** What the set holds. Ties or a flat density can take it above what was asked for. */
  readonly probability: number;
  /** Whether that is a share of a sample, the density's own integral, or a share of draws from it. */
  readonly basis: "sample" | "integral" | "simulation";
  /** The length, area or volume. */
  readonly volume: number;
  /** Its standard error, if it was simulated. */
  readonly volumeError?: number;
  /** On the line: the pieces, in ascending order. */
  readonly intervals?: readonly (readonly [from: number, to: number])[];
  /** On the line: the density, for drawing. */
  readonly curve?: { readonly x: Float64Array; readonly density: Float64Array };
  /** In the plane: the boundary, from the greatest signed area down. */
  readonly contours?: readonly Contour[];
  /** Beyond two dimensions: the draws that fell in the set, one in each row. */
  readonly interior?: Matrix;
  /** The sample behind `probability`, with the density at each row. */
  readonly sample?: { readonly points: Matrix; readonly density: Float64Array };
  /** For a `multivariateDensity`: `binned` if its level or its contours came from bins. */
  readonly computation?: "exact" | "binned";
  /** Whether the density reaches the level at each point. */
  contains(at: MatrixInput): boolean[];
}

const REGION_OPTIONS = [
  "sample",
  "leaveOneOut",
  "draws",
  "seed",
  "gridSize",
  "limits",
  "computation",
] as const;
const USUAL_DRAWS = { estimate: 10_000, law: 100_000 };
/** New points that fall this far short of a region's probability are worth a warning. */
const SHORTFALL = 0.1;

/** With the draws that its probability and its volume share. */
type DrawnField = Field & { readonly draws: () => Heights };

/** Ties a level to a probability, in both directions. */
interface Measure {
  readonly basis: LevelSet["basis"];
  readonly heights?: Heights & { readonly computation?: "exact" | "binned" };
  levelFor(probability: number): number;
  probability(level: number): number;
  /** The probability for a new point, where that is lower. */
  ofNewPoints?(level: number): number;
}

const bySample = (basis: Measure["basis"], heights: Heights): Measure => ({
  basis,
  heights,
  levelFor: (probability) => levelHolding(heights, probability),
  probability: (level) => shareReaching(heights, level),
});

function measureOf(
  { names, pdf, own, leftOut }: Surface,
  { sample, leaveOneOut = false }: RegionOptions,
  form: LineSets | DrawnField,
): Measure {
  if (leaveOneOut !== false) {
    if (leaveOneOut !== true || !own || !leftOut || sample !== undefined) {
      const requirement = "false, or true for a multivariateDensity with its own sample";
      rejectArgument("leaveOneOut", requirement, leaveOneOut);
    }
    return bySample("sample", { ...own(), density: leftOut() });
  }
  if (sample !== undefined) {
    const points = readTargets("sample", sample, names);
    checkCount("The number of rows of sample", points.rows);
    return bySample("sample", { points, density: pdf(points) });
  }
  if (own && leftOut) {
    const heights = own();
    const ofNewPoints = (level: number) => shareReaching({ ...heights, density: leftOut() }, level);
    return { ...bySample("sample", heights), ofNewPoints };
  }
  if ("intervals" in form) {
    const probability = (level: number) => form.probability(form.intervals(level));
    return { basis: "integral", levelFor: form.levelFor, probability };
  }
  const { normal, draws } = form;
  if (!normal) return bySample("simulation", draws());
  return {
    basis: "integral",
    levelFor: (p) => Math.exp(normal.logPeak - chiSquareQuantile(p, names.length) / 2),
    probability: (level) => gammaCdf(radiusAt(normal, level) ** 2 / 2, names.length / 2),
  };
}

function shapeOf(field: DrawnField, p: number, level: number, options: GridOptions): Shape {
  const { normal, draws } = field;
  if (p === 2) return normal ? ellipse(normal, level) : tracedShape(field, level, options);
  const shape = simulatedShape(draws(), level);
  if (!normal) return shape;
  return { volume: ellipsoidVolume(normal, level), interior: shape.interior, warnings: [] };
}

function piecesOf({ intervals: find, curve }: LineSets, level: number) {
  const intervals = find(level);
  return { intervals, curve, volume: sum(intervals.map(([from, to]) => to - from)), warnings: [] };
}

function regionOf(
  source: DensitySource,
  options: RegionOptions,
  choose: (measure: Measure) => { readonly level: number; readonly warnings?: readonly string[] },
): LevelSet {
  const surface = surfaceOf(source, options);
  const { names } = surface;
  const p = names.length;
  chooseComputation(options, p, false);
  const idle = (["gridSize", "limits"] as const).find((key) => options[key] !== undefined);
  if (idle && p !== 2) rejectArgument(idle, "left out except in two dimensions", options[idle]);
  const count = checkCount(
    "draws",
    options.draws ?? USUAL_DRAWS[surface.own ? "estimate" : "law"],
    2,
  );
  const withDraws = (field: Field): DrawnField => ({
    ...field,
    draws: once(() => {
      const points = field.draw(count, options.seed ?? 1);
      return { points, density: surface.pdf(points) };
    }),
  });
  const form = "cdf" in surface.form ? lineSets(surface.form) : withDraws(surface.form);
  const measure = measureOf(surface, options, form);
  const { basis, heights } = measure;
  const { level, warnings = [] } = choose(measure);
  const shape: Shape =
    "intervals" in form ? piecesOf(form, level) : shapeOf(form, p, level, options);
  const empty = `No part of the density was found to reach ${formatNumber(level)}, so the set is empty.`;
  return asResult<LevelSet>({
    kind: "level-set",
    dimension: p,
    names,
    level,
    probability: measure.probability(level),
    basis,
    ...shape,
    computation:
      heights?.computation === "binned" ? "binned" : (shape.computation ?? heights?.computation),
    ...(basis === "sample" &&
      heights && { sample: { points: heights.points, density: heights.density } }),
    warnings: [...warnings, ...shape.warnings, ...(shape.volume === 0 ? [empty] : [])],
    contains: (at) => Array.from(surface.pdf(readTargets("at", at, names)), (f) => f >= level),
  });
}

/**
 * The set on which a kernel estimate or a known law has at least a given density;
 * García-Portugués (2023), section 3.5.1. On the line it is a union of intervals, found to rounding
 * error. In the plane it is traced on a grid, which puts the area right to about 0.2%. Beyond that its
 * volume is simulated, in O(n × draws) time. A normal law's ellipsoid is exact.
 *
 * @example
 * levelSet(kernelDensity(x), { level: 0.2 }).intervals;
 * levelSet(multivariateDensity({ x, y }), { level: 0.01 }).volume;
 */
export function levelSet(density: DensitySource, options: LevelSetOptions): LevelSet {
  checkOptions(options, [...REGION_OPTIONS, "level"]);
  const level = checkNumber("level", options.level, { above: 0 });
  return regionOf(density, options, () => ({ level }));
}

/**
 * The smallest region that holds a probability 1 - α, which is a {@link levelSet}. Near 1 it
 * estimates the support. With a sample, the level is the α-quantile of the density at its rows
 * (García-Portugués, 2023, eq. 3.19). A `kernelDensity` or a law on the line is otherwise integrated,
 * a normal law takes eq. 3.21, and a multivariate mixture is simulated.
 *
 * @example
 * highestDensityRegion(multivariateDensity({ x, y }), { probability: 0.5 }).contours;
 * highestDensityRegion(kernelDensity(x), { probability: 0.75, sample: x }).intervals;
 */
export function highestDensityRegion(
  density: DensitySource,
  options: HighestDensityOptions = {},
): LevelSet {
  checkOptions(options, [...REGION_OPTIONS, "probability"]);
  const probability = checkNumber("probability", options.probability ?? 0.95, {
    above: 0,
    below: 1,
  });
  return regionOf(density, options, (measure) => {
    const level = checkNumber(
      "The level that holds this probability",
      measure.levelFor(probability),
      { above: 0 },
    );
    const rows = measure.heights?.density.length ?? Infinity;
    const fresh = measure.ofNewPoints?.(level) ?? probability;
    const warnings: string[] = [];
    if ((rows + 1) * Math.min(probability, 1 - probability) < 1) {
      warnings.push(
        `${rows} points are too few to set the level for a probability of ${probability}.`,
      );
    }
    if (fresh < probability - SHORTFALL) {
      warnings.push(
        `Each row is raised by its own kernel, so this region would hold only about ${Math.round(100 * fresh)}% of new points. Pass { leaveOneOut: true } to aim at those.`,
      );
    }
    return { level, warnings };
  });
}
