import {
  type AngleInput,
  circleGrid,
  cycleOf,
  fromRadians,
  gridEvaluator,
  type NumericInput,
  type PairedSample,
  type Result,
  type SampleFacts,
  type SampleOptions,
  scatteredEvaluator,
  sum,
} from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkCount,
  checkOptions,
  choose,
  factsOf,
  readLocations,
  readPairs,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { type Bandwidth, givenBandwidth } from "../../bandwidth/bandwidth.ts";
import {
  readRange,
  SEARCH_OPTIONS,
  searchBandwidth,
  type SearchOptions,
} from "../../bandwidth/search.ts";
import { type BinningMethod, binSample } from "../../binning.ts";
import { CONSTANT_RESPONSE_WARNING, isSparse, sparseWarning } from "../reliability.ts";
import { crossValidation, type LeaveOut } from "./cross-validation.ts";
import { type Design, designOf } from "./design.ts";
import { type RegressionMethod, SMOOTHERS } from "./smoothers.ts";

export interface CircularRegressionOptions extends SampleOptions, SearchOptions {
  /** Default: `local-linear`. */
  readonly method?: RegressionMethod;
  /**
   * ν for a kernel or λ for the spline, an earlier selection, or `cross-validation` (the default).
   * λ refers to radians; for a penalty stated in a unit of period T, multiply it by (2π / T)³.
   */
  readonly bandwidth?: number | "cross-validation" | Bandwidth;
  /** Default: `row`. A row is held out with its whole weight. */
  readonly leaveOut?: LeaveOut;
  /**
   * Smooth the means of this many bins, weighted by their counts, in place of the rows.
   * Cross-validation then holds out one simple bin at a time.
   */
  readonly bins?: number;
  /** Default: `linear`. */
  readonly binning?: BinningMethod;
  /** Angles in the returned curve. Default 360. */
  readonly gridSize?: number;
}

export interface CircularRegression extends Result<"circular-regression">, SampleFacts {
  readonly method: RegressionMethod;
  /** An even grid from 0, in the frame of x. */
  readonly angles: Float64Array;
  /** The curve on the grid. */
  readonly estimate: Float64Array;
  /** Its slope per radian; for `local-linear`, the slope of the local line. */
  readonly slope: Float64Array;
  /** Grid angles at which the window holds too little to fit a line, and a local mean stands in. */
  readonly singularAngles: readonly number[];
  /** Grid angles informed by less than one row, where the curve can be wild. Plots leave them out. */
  readonly sparseAngles: readonly number[];
  readonly bandwidth: Bandwidth;
  /** The trace of the hat matrix. */
  readonly degreesOfFreedom: number;
  /** The mean squared held-out error at this bandwidth. */
  readonly crossValidation: number;
  /** The rows used, or the non-empty bins; `leverage` is the diagonal of the hat matrix. */
  readonly rows: Readonly<Record<"x" | "y" | "fitted" | "leverage", Float64Array>>;
  /** The curve at any angles. Plain numbers are in the frame of x. */
  predict(at: AngleInput): Float64Array;
  /** Its slope, likewise. */
  derivative(at: AngleInput): Float64Array;
}

function binned(sample: PairedSample, bins: number, method?: BinningMethod): PairedSample {
  const { counts, means } = binSample(sample, bins, method);
  const filled = (_: number, bin: number) => counts[bin] > 0;
  const radians = circleGrid(bins).filter(filled);
  return { ...sample, radians, response: means.filter(filled), weights: counts.filter(filled) };
}

/**
 * Smooths a real response against an angle, by a von Mises kernel or a periodic cubic spline, with
 * the bandwidth chosen by cross-validation. Oliveira (2013), section 2.3. Ties are merged first, and
 * each bandwidth then costs time linear in the number of distinct angles.
 *
 * @example
 * const fit = circularRegression(direction, speed, { method: "spline", missing: "drop" });
 * fit.predict([45, 225]);
 */
export function circularRegression(
  x: AngleInput,
  y: NumericInput,
  options: CircularRegressionOptions = {},
): CircularRegression {
  checkOptions(options, [
    ...SAMPLE_OPTIONS,
    ...SEARCH_OPTIONS,
    "method",
    "bandwidth",
    "leaveOut",
    "bins",
    "binning",
    "gridSize",
  ]);
  const { method = "local-linear", bandwidth: wanted = "cross-validation", bins } = options;
  const smoother = choose("method", method, SMOOTHERS);
  const { parameter } = smoother;
  const pairs = readPairs(x, y, options);
  const design = designOf(bins === undefined ? pairs : binned(pairs, bins, options.binning));
  const { sample, knots, centre } = design;
  // Linear binning puts each row in two bins, so a held-out bin would leak into its neighbours.
  const validation = bins === undefined ? design : designOf(binned(pairs, bins, "simple"));
  const score = crossValidation(validation, options.leaveOut ?? "row");
  const smoothUpTo = (upTo: number, { knots, data }: Design) =>
    smoother.prepare(knots.radians, upTo)(data);

  function select(name: "cross-validation") {
    checkChoice("bandwidth", name, ["cross-validation"]);
    const range = readRange(parameter, options.range, () => smoother.searchRange(validation));
    const smooth = smoothUpTo(range[1], validation);
    const criterion = (value: number) => score(smooth(value));
    return searchBandwidth({ parameter, method: name, criterion, range }, options);
  }
  const bandwidth = typeof wanted === "string" ? select(wanted) : givenBandwidth(wanted, parameter);

  const curveOf = (one: Design) => smoothUpTo(bandwidth.value, one)(bandwidth.value);
  const curve = curveOf(design);
  const gridSize = checkCount("gridSize", options.gridSize ?? 360);
  const angles = circleGrid(gridSize, cycleOf(sample.frame));
  const grid = gridEvaluator(gridSize);
  const onGrid = curve.at(grid);
  const rowWeight = sample.n / sample.radians.length;
  const reach = curve.leverageAt(grid);
  const sparseAngles = [...angles].filter((_, i) => isSparse(rowWeight * reach[i]));
  const atKnots = curve.atKnots();
  const leverage = sample.response.map(
    (_, row) => (sample.weights?.[row] ?? 1) * atKnots.leverage[knots.indexOfRow[row]],
  );
  const curveAt = (at: AngleInput) => curve.at(scatteredEvaluator(readLocations(at, sample.frame)));

  const warnings = design.constantResponse ? [CONSTANT_RESPONSE_WARNING] : [...bandwidth.warnings];
  if (onGrid.singular.length > 0) {
    warnings.push(
      `The local line is singular at ${onGrid.singular.length} of ${gridSize} angles, across arcs with no data; a local mean is used there.`,
    );
  }
  if (sparseAngles.length > 0) {
    warnings.push(sparseWarning(`${sparseAngles.length} of ${gridSize} angles`));
  }
  return asResult({
    kind: "circular-regression",
    method,
    angles,
    estimate: onGrid.value.map((value) => value + centre),
    slope: onGrid.slope,
    singularAngles: onGrid.singular.map((i) => angles[i]),
    sparseAngles,
    bandwidth,
    degreesOfFreedom: sum(leverage),
    crossValidation: score(
      validation === design ? { ...curve, atKnots: () => atKnots } : curveOf(validation),
    ),
    rows: {
      x: sample.radians.map((angle) => fromRadians(angle, sample.frame)),
      y: sample.response,
      fitted: leverage.map((_, row) => centre + atKnots.value[knots.indexOfRow[row]]),
      leverage,
    },
    ...factsOf(sample),
    warnings,
    predict: (at) => curveAt(at).value.map((value) => value + centre),
    derivative: (at) => curveAt(at).slope,
  });
}
