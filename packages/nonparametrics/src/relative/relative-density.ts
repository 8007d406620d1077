import type { NumericInput } from "@gyrestat/core";
import { checkChoice, checkNumber, checkOptions, rejectArgument } from "@gyrestat/core/internal";
import type { Bandwidth } from "../bandwidth/bandwidth.ts";
import { type RelativeDensity, relativeDensityResult, relativeGrid } from "./curves.ts";
import { densityLimits, type RelativeLimitOptions, type Smoothing } from "./density-limits.ts";
import { readComputation, type RelativeComputation } from "./functionals.ts";
import { readTwoSamples } from "./grades.ts";
import {
  type BonferroniOptions,
  bonferroniTest,
  pointwiseBand,
  type RelativeDensityTest,
} from "./intervals.ts";
import { variableSmoother } from "./reduced-bias.ts";
import {
  binGrades,
  type Grades,
  gradeSmoother,
  mergeGrades,
  type RelativeBoundary,
} from "./reflection.ts";
import {
  type RelativeBandwidth,
  type RelativeSelector,
  type RelativeSmoothingOptions,
  settleSmoothing,
  SMOOTHING_OPTIONS,
} from "./relative-bandwidth.ts";

interface EstimateOptions extends RelativeSmoothingOptions, RelativeLimitOptions {
  /** h on the scale of t, a selector's name, or an earlier selection. Default `sheather-jones`. */
  readonly bandwidth?: number | RelativeSelector | Bandwidth;
  /** Default `reflect`. */
  readonly boundary?: RelativeBoundary;
}

const ESTIMATE_OPTIONS: readonly (keyof EstimateOptions)[] = [
  ...SMOOTHING_OPTIONS,
  "bandwidth",
  "boundary",
  "interval",
  "curvatureBandwidth",
];

export interface RelativeDensityOptions extends EstimateOptions {
  /** Points of the returned curve. Default: 201, or more for a small bandwidth. */
  readonly gridSize?: number;
  /** Of the pointwise band. Default 0.95; null for no band. */
  readonly level?: number | null;
  /**
   * Gives each grade the bandwidth h / √r̂(Z), from a pilot estimate. There is then no band.
   * @experimental The thesis proposes it, in section 6.1, but does not study it.
   */
  readonly adaptive?: boolean;
  /** For `adaptive`. Default: h. */
  readonly pilotBandwidth?: number;
}

export const RELATIVE_DENSITY_OPTIONS: readonly (keyof RelativeDensityOptions)[] = [
  ...ESTIMATE_OPTIONS,
  "gridSize",
  "level",
  "adaptive",
  "pilotBandwidth",
];

/** A relative density from two complete samples. */
export interface CompleteRelativeDensity extends RelativeDensity {
  readonly bandwidth: RelativeBandwidth;
  readonly computation: "exact" | "binned";
}

/** Cells to a bandwidth when grades are binned, and the most in all. */
const BINNING = { perBandwidth: 200, most: 2 ** 20 };
const ALWAYS_EXACT_UP_TO = 5000;

/** Checks the option `boundary`. */
export function readBoundary(boundary: RelativeBoundary = "reflect"): RelativeBoundary {
  return checkChoice("boundary", boundary, ["reflect", "none"]);
}

/** The grades that an estimate sums over: the distinct ones, or bins of width h/200 if fewer. */
export function compactGrades(
  all: Grades,
  h: number,
  wanted?: RelativeComputation,
): { grades: Grades; computation: "exact" | "binned" } {
  const grades = mergeGrades(all);
  const cells = Math.min(BINNING.most, Math.ceil(BINNING.perBandwidth / Math.min(1, h)));
  const many = grades.values.length > Math.max(ALWAYS_EXACT_UP_TO, cells);
  return (readComputation(wanted) === "auto" ? many : wanted === "binned")
    ? { grades: binGrades(grades, cells), computation: "binned" }
    : { grades, computation: "exact" };
}

function prepare(reference: NumericInput, comparison: NumericInput, options: EstimateOptions) {
  const samples = readTwoSamples(reference, comparison, options);
  const boundary = readBoundary(options.boundary);
  const wanted = options.bandwidth ?? "sheather-jones";
  const { data, kernel, bandwidth } = settleSmoothing(samples, wanted, options);
  const h = bandwidth.value;
  const { grades, computation } = compactGrades(data.grades, h, options.computation);
  const smoothing: Smoothing = { grades, kernel, h, boundary, facts: samples.facts };
  return { smoothing, bandwidth, computation };
}

/**
 * The relative density r(t) = f₁/f₀ at the t-quantile of the reference law: how many times as common
 * the comparison population is there. It is the kernel estimate Σ K_h(t - F̂₀(X₁ⱼ)) / n₁, reflected
 * at 0 and 1; Molanes López (2007), eqs. 1.32 and 2.1. It costs O(n log n). Over 5,000 distinct grades
 * may be binned, which changes the curve by under about 1e-4 of its height.
 *
 * @example
 * const fit = relativeDensity(controls, cases);
 * fit.pdf([0.9]); // at the controls' 90th percentile
 */
export function relativeDensity(
  reference: NumericInput,
  comparison: NumericInput,
  options: RelativeDensityOptions = {},
): CompleteRelativeDensity {
  checkOptions(options, RELATIVE_DENSITY_OPTIONS);
  const { adaptive = false, pilotBandwidth, level } = options;
  if (typeof adaptive !== "boolean") rejectArgument("adaptive", "true or false", adaptive);
  if (!adaptive && pilotBandwidth !== undefined) {
    rejectArgument("pilotBandwidth", "absent unless adaptive is true", pilotBandwidth);
  }
  const { smoothing, bandwidth, computation } = prepare(reference, comparison, options);
  const { grades, kernel, h, boundary, facts } = smoothing;
  const g = checkNumber("pilotBandwidth", pilotBandwidth ?? h, { above: 0 });
  const t = relativeGrid(options.gridSize, h);
  const smoother = adaptive
    ? variableSmoother(grades, kernel, [h, g], boundary)
    : gradeSmoother(grades, kernel, h, boundary);
  const banded = !adaptive && level !== null;
  return relativeDensityResult(smoother, {
    t,
    band: banded ? pointwiseBand(t, densityLimits(smoothing, options), level) : undefined,
    bandwidth,
    kernel: kernel.name,
    computation,
    mass: 1,
    ...facts,
    warnings: bandwidth.warnings,
  });
}

export interface RelativeDensityTestOptions extends EstimateOptions, BonferroniOptions {}

/**
 * Tests that two samples come from one law, and says where they differ: simultaneous intervals for
 * the relative density, by Bonferroni's inequality, are compared with 1; Molanes López (2007),
 * section 5.1. The options are those of {@link relativeDensity}, and give the same estimate.
 *
 * @example
 * relativeDensityTest(controls, cases).intervals.filter(({ excludesOne }) => excludesOne);
 */
export function relativeDensityTest(
  reference: NumericInput,
  comparison: NumericInput,
  options: RelativeDensityTestOptions = {},
): RelativeDensityTest {
  checkOptions(options, [...ESTIMATE_OPTIONS, "at", "level"]);
  const { smoothing, bandwidth } = prepare(reference, comparison, options);
  const facts = { ...smoothing.facts, warnings: bandwidth.warnings };
  return bonferroniTest(densityLimits(smoothing, options), facts, options);
}
