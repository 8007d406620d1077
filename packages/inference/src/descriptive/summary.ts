import {
  type AngleInput,
  cycleOf,
  fromRadians,
  inverseBesselRatio,
  type Result,
  type SampleFacts,
  type SampleOptions,
  TWO_PI,
} from "@gyrestat/core";
import {
  asResult,
  checkOptions,
  factsOf,
  meanResultant,
  readSample,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { medianOf } from "./median.ts";
import { shapeOf } from "./moments.ts";

/** Directions and spreads are in the sample's unit. */
export interface CircularSummary extends Result<"circular-summary">, SampleFacts {
  readonly meanDirection: number | null;
  readonly medianDirection: number | null;
  /** R̄. */
  readonly resultantLength: number;
  /** 1 - R̄. */
  readonly variance: number;
  /** √(-2 ln R̄); Infinity when R̄ is 0. */
  readonly standardDeviation: number;
  /** √(2 (1 - R̄)). */
  readonly angularDeviation: number;
  /** The mean arc distance from the median. */
  readonly meanDeviation: number;
  /** The maximum-likelihood von Mises κ; Infinity when all angles are equal. */
  readonly concentration: number;
  /** b̄₂ / (1 - R̄)^(3/2), from the second moment about the mean; null with no mean or no spread. */
  readonly skewness: number | null;
  /** (ā₂ - R̄⁴) / (1 - R̄)², likewise. */
  readonly kurtosis: number | null;
}

/**
 * The location and spread of a sample of angles. O(n log n).
 *
 * @example
 * circularSummary(angles([23.5, 0.25, 1], { unit: "hours" })).meanDirection; // 0.25
 */
export function circularSummary(data: AngleInput, options: SampleOptions = {}): CircularSummary {
  checkOptions(options, SAMPLE_OPTIONS);
  const sample = readSample(data, options);
  const { direction, length, variance } = meanResultant(sample);
  const { median, meanDeviation } = medianOf(sample);
  const inFrame = (angle: number | null) =>
    angle === null ? null : fromRadians(angle, sample.frame);
  const perRadian = cycleOf(sample.frame) / TWO_PI;

  const warnings: string[] = [];
  if (direction === null) warnings.push("The mean direction is undefined: the angles cancel out.");
  if (median === null)
    warnings.push("The median direction is undefined: opposed angles tie for it.");
  if (variance === 0) warnings.push("All angles are equal, so the concentration is unbounded.");
  return asResult({
    kind: "circular-summary",
    ...factsOf(sample),
    meanDirection: inFrame(direction),
    medianDirection: inFrame(median),
    resultantLength: length,
    variance,
    standardDeviation: perRadian * Math.sqrt(-2 * Math.log1p(-variance)),
    angularDeviation: perRadian * Math.sqrt(2 * variance),
    meanDeviation: perRadian * meanDeviation,
    concentration: inverseBesselRatio(length, variance),
    ...(direction === null || variance === 0
      ? { skewness: null, kurtosis: null }
      : shapeOf(sample, direction, variance)),
    warnings,
  });
}
