import type { HypothesisTest, PValueMethod } from "@gyrestat/core";
import { checkChoice } from "@gyrestat/core/internal";
import { type Alternative, sidedPValue, type Tails } from "../hypothesis/alternative.ts";
import { replicateQuantile } from "./replicate-quantile.ts";
import { RESAMPLING_OPTIONS, type ResamplingOptions } from "./replicate.ts";

export interface ResampledTestOptions extends ResamplingOptions {
  /**
   * How B resampled statistics give a p-value. `inclusive`, the default, is (1 + #{T* ≥ T}) / (B + 1),
   * which holds its level. `strict` is #{T* > T} / B, which can be 0 and is too small with ties.
   */
  readonly pValueRule?: "inclusive" | "strict";
}

export const RESAMPLED_TEST_OPTIONS: readonly (keyof ResampledTestOptions)[] = [
  ...RESAMPLING_OPTIONS,
  "pValueRule",
];

export function readPValueRule({
  pValueRule = "inclusive",
}: ResampledTestOptions): "inclusive" | "strict" {
  return checkChoice("pValueRule", pValueRule, ["inclusive", "strict"]);
}

/** A test that keeps its resamples' statistics. */
export interface ResampledTest extends HypothesisTest {
  /** The statistic of each resample, in the order drawn, if the p-value rests on any. */
  readonly resampled?: Float64Array;
}

export type ResampledSignificance = Pick<
  ResampledTest,
  "pValue" | "method" | "replicates" | "resampled"
>;

/** Statistics this close, for their usual size, are equal but for the order of their sums. */
const TIE_TOLERANCE = 1e-10;
const USUAL_SIZE_QUANTILE = 0.9;

/** How many of the values lie at or under `observed`, and how many at or over it. */
export function tailCounts(observed: number, values: Float64Array): Tails {
  const usual = replicateQuantile(values.map(Math.abs), USUAL_SIZE_QUANTILE);
  const sizes = [Math.abs(observed), usual].filter(Number.isFinite);
  const slack = TIE_TOLERANCE * Math.max(0, ...sizes);
  let [lower, upper] = [0, 0];
  for (const value of values) {
    if (value <= observed + slack) lower++;
    if (value >= observed - slack) upper++;
  }
  return { lower, upper };
}

/** The p-value of a statistic among draws of its null law, which the result keeps. */
export function byResamples(
  method: PValueMethod,
  observed: number,
  resampled: Float64Array,
  options: ResampledTestOptions,
  side: Alternative = "greater",
): ResampledSignificance {
  const rule = readPValueRule(options);
  const replicates = resampled.length;
  const { lower, upper } = tailCounts(observed, resampled);
  const tails =
    rule === "inclusive"
      ? { lower: (1 + lower) / (replicates + 1), upper: (1 + upper) / (replicates + 1) }
      : { lower: (replicates - upper) / replicates, upper: (replicates - lower) / replicates };
  return { pValue: sidedPValue(tails, side), method, replicates, resampled };
}
