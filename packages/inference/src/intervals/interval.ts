import {
  type ConfidenceInterval,
  cycleOf,
  fromRadians,
  type Result,
  type Sample,
  type SampleFacts,
} from "@gyrestat/core";
import { asResult, checkNumber, factsOf } from "@gyrestat/core/internal";
import { arcIn } from "../input/directions.ts";
import type { ResamplingOptions } from "../resampling/replicate.ts";
import { replicateQuantile } from "../resampling/replicate-quantile.ts";

export interface IntervalEstimateOptions<Method extends string> extends ResamplingOptions {
  /** The confidence level. Default 0.95. */
  readonly level?: number;
  readonly method?: Method;
}

/** An estimate with its confidence interval. */
export interface IntervalEstimate
  extends Result<"interval-estimate">, ConfidenceInterval, SampleFacts {
  /** What is estimated, in words. */
  readonly parameter: string;
  readonly estimate: number;
  readonly level: number;
  readonly method: string;
  /** How many resamples a bootstrap took. */
  readonly replicates?: number;
}

/** For a direction, the interval is an arc in the sample's frame. */
export interface DirectionEstimate extends IntervalEstimate {
  /** The length of the arc. One whole cycle, with `lower` equal to `upper`, rules nothing out. */
  readonly width: number;
  /** The width of the classes that the arc allows for, in the sample's unit, if any. */
  readonly classWidth?: number;
}

export function readLevel({ level = 0.95 }: { readonly level?: number }): number {
  return checkNumber("level", level, { above: 0, below: 1 });
}

/** The central share `level` of bootstrap replicates. */
export function percentiles(replicates: Float64Array, level: number): [number, number] {
  const tail = (1 - level) / 2;
  return [replicateQuantile(replicates, tail), replicateQuantile(replicates, 1 - tail)];
}

const PERCENTILES_FROM = 100;

/** The warning that a percentile interval from `n` observations deserves, if any. */
export function percentileWarnings(n: number): string[] {
  const warning = `Under ${PERCENTILES_FROM} observations this interval covers less often than its level says.`;
  return n < PERCENTILES_FROM ? [warning] : [];
}

/** Completes a direction's interval from the reach of its arc either way, in radians. */
export function directionEstimate(
  sample: Sample,
  centre: number,
  [behind, ahead]: readonly [number, number],
  fields: Pick<
    DirectionEstimate,
    "parameter" | "level" | "method" | "replicates" | "classWidth" | "warnings"
  >,
): DirectionEstimate {
  const { parameter, warnings, ...rest } = fields;
  const whole = Math.max(behind, ahead) >= Math.PI;
  const unbounded =
    "The sample is too small or too spread to rule out any direction at this level.";
  return asResult({
    kind: "interval-estimate",
    parameter,
    estimate: fromRadians(centre, sample.frame),
    lower: fromRadians(centre + (whole ? Math.PI : -behind), sample.frame),
    upper: fromRadians(centre + (whole ? Math.PI : ahead), sample.frame),
    width: whole ? cycleOf(sample.frame) : arcIn(behind + ahead, sample.frame),
    ...rest,
    ...factsOf(sample),
    warnings: whole ? [...warnings, unbounded] : warnings,
  });
}
