import { type AngleInput, extent, gridEvaluator, type NumericInput, TWO_PI } from "@gyrestat/core";
import {
  checkChoice,
  checkCount,
  checkOptions,
  choose,
  JOB_OPTIONS,
  readPairs,
  readSample,
  rejectArgument,
} from "@gyrestat/core/internal";
import { designOf } from "../regression/circle/design.ts";
import { KERNEL_RINGS } from "../regression/circle/kernel-smoother.ts";
import { type RegressionMethod, SMOOTHERS } from "../regression/circle/smoothers.ts";
import { densityModel } from "./density-model.ts";
import { INTERVALS } from "./intervals.ts";
import { buildMap, type CircSizer, readRings, type SizerOptions } from "./map.ts";
import { regressionModel, riceVariance } from "./regression-model.ts";

const SIZER_OPTIONS = [
  ...JOB_OPTIONS,
  "missing",
  "bandwidths",
  "interval",
  "alpha",
  "replicates",
  "seed",
  "gridSize",
] as const;
const LARGEST_DEFAULT_GRID = 8192;

/** The usual grid, or a finer one if that has under two cells to a deviation of the narrowest kernel. */
function gridFor(
  bandwidths: Float64Array,
  parameter: CircSizer["parameter"],
  usual: number,
  { gridSize }: SizerOptions,
) {
  const needed = parameter === "nu" ? 2 * TWO_PI * Math.sqrt(extent(bandwidths)[1]) : 0;
  const finer = Math.min(LARGEST_DEFAULT_GRID, 2 ** Math.ceil(Math.log2(needed)));
  return gridEvaluator(checkCount("gridSize", gridSize ?? (needed > usual ? finer : usual)));
}

/**
 * CircSiZer for a density: at each level of smoothing, where the estimate significantly rises and
 * falls, and so which of its peaks are real. Oliveira (2013), chapter 3. The default interval is
 * `simultaneous-bootstrap`, and the default rings run from ν = 1 to 100. Observations are taken to
 * be independent: thin a time series first.
 *
 * @example
 * circSizerDensity(headings).rings.map((ring) => ring.modes);
 */
export function circSizerDensity(data: AngleInput, options: SizerOptions = {}): CircSizer {
  checkOptions(options, SIZER_OPTIONS);
  const sample = readSample(data, { missing: options.missing });
  const bandwidths = readRings(options.bandwidths ?? KERNEL_RINGS(), "nu");
  const grid = gridFor(bandwidths, "nu", 250, options);
  const subject = { ...sample, smoother: "density", parameter: "nu", warnings: [] } as const;
  const interval = options.interval ?? "simultaneous-bootstrap";
  return buildMap(densityModel(sample, bandwidths, grid), subject, bandwidths, {
    ...options,
    interval,
  });
}

export interface RegressionSizerOptions extends SizerOptions {
  /** Default: `local-linear`. */
  readonly method?: RegressionMethod;
  /**
   * `random` (default): the angles were observed, and deviations come from resampling pairs.
   * `fixed`: they were set, and the noise has one variance; only normal intervals apply.
   */
  readonly design?: "random" | "fixed";
  /** Resamples for the deviation within each resample of a bootstrap interval. Default 250. */
  readonly innerReplicates?: number;
}

/**
 * CircSiZer for a regression curve. Oliveira (2013), chapter 3. The default interval is
 * `simultaneous-normal`, which is somewhat liberal; the bootstrap intervals are nested, and cost
 * `replicates` times `innerReplicates` fits a ring.
 *
 * @example
 * circSizerRegression(direction, speed, { method: "spline", missing: "drop" });
 */
export function circSizerRegression(
  x: AngleInput,
  y: NumericInput,
  options: RegressionSizerOptions = {},
): CircSizer {
  checkOptions(options, [...SIZER_OPTIONS, "method", "design", "innerReplicates"]);
  const { method = "local-linear", interval = "simultaneous-normal" } = options;
  const smoother = choose("method", method, SMOOTHERS);
  const fixed = checkChoice("design", options.design ?? "random", ["random", "fixed"]) === "fixed";
  if (fixed && choose("interval", interval, INTERVALS).resamples) {
    rejectArgument(
      "design",
      `"random" for a bootstrap interval, which resamples the angles too`,
      "fixed",
    );
  }
  const design = designOf(readPairs(x, y, { missing: options.missing }));
  const bandwidths = readRings(options.bandwidths ?? smoother.rings(design), smoother.parameter);
  const grid = gridFor(bandwidths, smoother.parameter, 150, options);
  const noiseVariance = fixed ? riceVariance(design) : undefined;
  const model = regressionModel(design, smoother, bandwidths, grid, {
    noiseVariance,
    signal: options.signal,
  });
  const warnings = design.constantResponse ? ["The response is constant."] : [];
  const subject = {
    ...design.sample,
    smoother: method,
    parameter: smoother.parameter,
    noiseVariance,
    warnings,
  };
  return buildMap(model, subject, bandwidths, { ...options, interval });
}
