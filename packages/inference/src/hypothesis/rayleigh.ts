import { type HypothesisTest, type SampleOptions } from "@gyrestat/core";
import {
  checkOptions,
  choose,
  meanResultant,
  requireSize,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { meanAbout } from "../descriptive/moments.ts";
import { readDirection } from "../input/directions.ts";
import { type GroupedInput, readEqualClasses } from "../input/grouped.ts";
import {
  meanCosineSaddlepoint,
  meanCosineSeries,
  rayleighSaddlepoint,
  rayleighSeries,
} from "../laws/resultant-laws.ts";
import { asymptotic, testResult, UNIFORM } from "./report.ts";

export interface RayleighOptions extends SampleOptions {
  /**
   * `saddlepoint` (the default) keeps its relative precision in the tail. `series` is the formula
   * of the textbooks and of R's circular, which can be far out under p = 0.001.
   */
  readonly approximation?: "saddlepoint" | "series";
}

export interface RayleighTest extends HypothesisTest {
  readonly resultantLength: number;
}

export interface VTest extends HypothesisTest {
  /** C̄, the mean of cos(θ - direction). */
  readonly meanCosine: number;
}

/**
 * Rayleigh's test of uniformity against one preferred direction, with the statistic Z = nR̄². It is
 * blind to peaks that balance each other: see {@link hermansRassonTest}. O(n).
 *
 * @example
 * rayleighTest(angles(bearings, { unit: "degrees" })).pValue;
 */
export function rayleighTest(data: GroupedInput, options: RayleighOptions = {}): RayleighTest {
  checkOptions(options, [...SAMPLE_OPTIONS, "approximation"]);
  const tail = choose("approximation", options.approximation ?? "saddlepoint", {
    saddlepoint: rayleighSaddlepoint,
    series: rayleighSeries,
  });
  const sample = readEqualClasses(data, options);
  requireSize(sample, 3, "The Rayleigh test");
  const { length, variance } = meanResultant(sample);
  return testResult(sample, {
    test: "Rayleigh",
    nullHypothesis: UNIFORM,
    statistic: sample.n * length * length,
    ...asymptotic(tail(sample.n, length, variance)),
    resultantLength: length,
  });
}

/**
 * The V test of uniformity against a peak at a `direction` chosen beforehand, in the sample's frame.
 * The statistic is u = √(2n) C̄. A small p-value does not show that the mean is that direction: for
 * that, see {@link meanDirectionTest}. O(n).
 *
 * @example
 * vTest(vanishingBearings, { direction: 149 }); // home lies at 149°
 */
export function vTest(
  data: GroupedInput,
  options: RayleighOptions & { readonly direction: number },
): VTest {
  checkOptions(options, [...SAMPLE_OPTIONS, "approximation", "direction"]);
  const tail = choose("approximation", options.approximation ?? "saddlepoint", {
    saddlepoint: meanCosineSaddlepoint,
    series: meanCosineSeries,
  });
  const sample = readEqualClasses(data, options);
  requireSize(sample, 3, "The V test");
  const direction = readDirection("direction", options.direction, sample.frame);
  const meanCosine = meanAbout(sample, direction, Math.cos);
  return testResult(sample, {
    test: "V",
    nullHypothesis: `The distribution is uniform, with no peak at ${options.direction}.`,
    statistic: Math.sqrt(2 * sample.n) * meanCosine,
    ...asymptotic(tail(sample.n, meanCosine)),
    meanCosine,
  });
}
