import {
  type ConfidenceInterval,
  type HypothesisTest,
  normalQuantile,
  type NumericInput,
  type RowFacts,
} from "@gyrestat/core";
import { asResult, checkNumber, chiSquareTail, rejectArgument } from "@gyrestat/core/internal";
import type { RelativeBand } from "./curves.ts";
import { readProbabilities } from "./reflection.ts";

/** What is known of a relative curve at one point. */
export interface PointEstimate {
  readonly estimate: number;
  /** The limits at this many standard errors. */
  limits(z: number): ConfidenceInterval;
  /** How many standard errors a value lies from the centre of the limits. */
  distance(value: number): number;
}

/** An estimate less its bias, with limits the same distance to each side. */
export function waldEstimate(estimate: number, bias: number, error: number): PointEstimate {
  const centre = estimate - bias;
  return {
    estimate,
    limits: (z) => ({ lower: centre - z * error, upper: centre + z * error }),
    distance: (value) => (value === centre ? 0 : Math.abs(centre - value) / error),
  };
}

const readLevel = (level = 0.95) => checkNumber("level", level, { above: 0, below: 1 });

/** Pointwise limits on a grid, by default at 95%. */
export function pointwiseBand(
  t: Float64Array,
  estimateAt: (t: number) => PointEstimate,
  wanted?: number,
): RelativeBand {
  const level = readLevel(wanted);
  const z = normalQuantile((1 + level) / 2);
  const limits = Array.from(t, (point) => estimateAt(point).limits(z));
  return {
    level,
    lower: Float64Array.from(limits, ({ lower }) => lower),
    upper: Float64Array.from(limits, ({ upper }) => upper),
  };
}

export interface BonferroniOptions {
  /** Where r is compared with 1. Default: 0.05, 0.15, ..., 0.95. */
  readonly at?: NumericInput;
  /** The chance that all the intervals hold at once. Default 0.95. */
  readonly level?: number;
}

export interface RelativeInterval extends ConfidenceInterval {
  readonly t: number;
  readonly estimate: number;
  readonly excludesOne: boolean;
}

/** The statistic is the greatest distance of r from 1, in standard errors. */
export interface RelativeDensityTest extends HypothesisTest {
  readonly level: number;
  /** One of them excludes 1 exactly when the p-value is under 1 - `level`. */
  readonly intervals: readonly RelativeInterval[];
}

export const MIDDLES_OF_DECILES: readonly number[] = [
  0.05, 0.15, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75, 0.85, 0.95,
];

/** Simultaneous intervals by Bonferroni's inequality, and the test of r ≡ 1 that they give. */
export function bonferroniTest(
  estimateAt: (t: number) => PointEstimate,
  { n, missing, warnings }: RowFacts & { readonly warnings: readonly string[] },
  options: BonferroniOptions,
): RelativeDensityTest {
  const level = readLevel(options.level);
  const at = readProbabilities("at", options.at ?? MIDDLES_OF_DECILES);
  if (at.length === 0) rejectArgument("at", "one or more points", "empty");
  const z = -normalQuantile((1 - level) / (2 * at.length));
  const points = Array.from(at, (t) => estimateAt(t));
  const statistic = points.reduce((most, point) => Math.max(most, point.distance(1)), 0);
  const intervals = points.map((point, i) => ({
    t: at[i],
    estimate: point.estimate,
    ...point.limits(z),
    excludesOne: point.distance(1) > z,
  }));
  const empty = intervals.filter(({ lower, upper }) => lower === upper).map(({ t }) => t);
  const emptyWarning = `The estimated variance is 0 at t = ${empty.join(", ")}, so the intervals there have no width and the p-value is unreliable. Use a larger bandwidth.`;
  return asResult({
    kind: "hypothesis-test",
    test: "Relative density, Bonferroni",
    nullHypothesis: "The two distributions are equal: the relative density is 1.",
    statistic,
    pValue: Math.min(1, at.length * chiSquareTail(statistic ** 2, 1)),
    method: "asymptotic",
    level,
    intervals,
    n,
    missing,
    warnings: empty.length > 0 ? [...warnings, emptyWarning] : warnings,
  });
}
