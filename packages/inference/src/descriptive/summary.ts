import { fromRadians, inverseBesselRatio, type Result, type SampleFacts } from "@gyrestat/core";
import { asResult, checkOptions, factsOf } from "@gyrestat/core/internal";
import { GROUPED_OPTIONS, type GroupedOptions, readClassWidth } from "../input/classes.ts";
import { arcIn } from "../input/directions.ts";
import { type GroupedInput, readEqualClasses } from "../input/grouped.ts";
import { groupedResultant } from "./grouping.ts";
import { medianOf } from "./median.ts";
import { dispersionOf, meanAbout, shapeOf } from "./moments.ts";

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
  /** Fisher's (1 - ā₂) / 2R̄², which has no unit; Infinity with no mean. */
  readonly dispersion: number;
  /** Of the mean direction: √(dispersion / n). */
  readonly standardError: number;
  /** The maximum-likelihood von Mises κ; Infinity when all angles are equal. */
  readonly concentration: number;
  /** b̄₂ / (1 - R̄)^(3/2), from the second moment about the mean; null with no mean or no spread. */
  readonly skewness: number | null;
  /** (ā₂ - R̄⁴) / (1 - R̄)², likewise. */
  readonly kurtosis: number | null;
}

/**
 * The location, spread and shape of a sample of angles. `classWidth` corrects whatever rests on R̄
 * or the second moment for grouping, but not the dispersion and standard error: rounding does add
 * to the error of the mean. O(n log n).
 *
 * @example
 * circularSummary(angles([23.5, 0.25, 1], { unit: "hours" })).meanDirection; // 0.25
 */
export function circularSummary(data: GroupedInput, options: GroupedOptions = {}): CircularSummary {
  checkOptions(options, GROUPED_OPTIONS);
  const sample = readEqualClasses(data, options);
  const width = readClassWidth(options, sample);
  const { direction, length, variance } = groupedResultant(sample, width);
  const { median, meanDeviation } = medianOf(sample);
  const inFrame = (angle: number | null) =>
    angle === null ? null : fromRadians(angle, sample.frame);
  const perRadian = arcIn(1, sample.frame);
  const dispersion =
    direction === null
      ? Infinity
      : dispersionOf(sample, direction, meanAbout(sample, direction, Math.cos));

  const warnings: string[] = [];
  if (direction === null) warnings.push("The mean direction is undefined: the angles cancel out.");
  if (median === null)
    warnings.push("The median direction is undefined: opposed angles tie for it.");
  if (variance === 0) {
    const cause = width > 0 ? "The spread is under the class width" : "All angles are equal";
    warnings.push(`${cause}, so the concentration is unbounded.`);
  }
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
    dispersion,
    standardError: perRadian * Math.sqrt(dispersion / sample.n),
    concentration: inverseBesselRatio(length, variance),
    ...(direction === null || variance === 0
      ? { skewness: null, kurtosis: null }
      : shapeOf(sample, direction, variance, width)),
    warnings,
  });
}
