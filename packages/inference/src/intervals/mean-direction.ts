import {
  arcDistance,
  findRoot,
  fromRadians,
  type HypothesisTest,
  type Sample,
  type SampleOptions,
} from "@gyrestat/core";
import {
  checkOptions,
  chiSquareQuantile,
  choose,
  meanResultant,
  requireSize,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { dispersionOf } from "../descriptive/moments.ts";
import { byChiSquare, testResult } from "../hypothesis/report.ts";
import {
  ON_DIAMETER,
  readDirection,
  rejectSample,
  requireMean,
  requireSpread,
  SAME_ANGLE,
  WEAK_MEAN,
} from "../input/directions.ts";
import { type GroupedInput, readEqualClasses } from "../input/grouped.ts";
import { hasCounts } from "../input/weights.ts";
import { bootstrapOf } from "../resampling/experiments.ts";
import { monteCarlo, replicate, RESAMPLING_OPTIONS } from "../resampling/replicate.ts";
import { replicateQuantile } from "../resampling/replicate-quantile.ts";
import {
  type DirectionEstimate,
  directionEstimate,
  type IntervalEstimateOptions,
  readLevel,
} from "./interval.ts";

/**
 * - `large-sample`: sin²(θ̄ - μ) over its estimated variance is χ²₁, whatever the law.
 * - `von-mises`: Upton's approximations to the likelihood ratio, as in Zar's textbook.
 * - `bootstrap`: the large-sample statistic, with its law taken from resamples.
 */
export type MeanMethod = "large-sample" | "von-mises" | "bootstrap";

export interface MeanIntervalOptions extends SampleOptions, IntervalEstimateOptions<MeanMethod> {}

export interface MeanDirectionTest extends HypothesisTest {
  readonly meanDirection: number;
}

const LARGE_SAMPLE_FROM = 25;
/** Upton's formula for concentrated samples takes over above this R̄. */
const CONCENTRATED_ABOVE = 0.9;

/** A statistic that grows with the distance between the sample's mean and the true one. */
type Pivot = (
  sample: Sample,
  mean: number,
  length: number,
  variance: number,
) => (distance: number) => number;

/** Both pivots would fall again beyond a quarter turn, where they are held at their peak. */
const squaredSine = (distance: number) => Math.sin(Math.min(distance, Math.PI / 2)) ** 2;

const studentised: Pivot = (sample, mean, length) => {
  const errorVariance = dispersionOf(sample, mean, length) / sample.n;
  return (distance) => (distance < SAME_ANGLE ? 0 : squaredSine(distance) / errorVariance);
};

const upton: Pivot =
  ({ n }, _mean, length, variance) =>
  (distance) => {
    const across = length * length * squaredSine(distance);
    return length > CONCENTRATED_ABOVE
      ? n * Math.log1p(across / (variance * (2 - variance)))
      : (4 * n * across) / (2 - length * length + across);
  };

const PIVOTS = { "large-sample": studentised, "von-mises": upton, bootstrap: studentised };

function analyze(data: GroupedInput, options: Omit<MeanIntervalOptions, "level">) {
  const name = "Inference on the mean direction";
  const sample = readEqualClasses(data, options);
  requireSize(sample, 2, name);
  const { direction, length, variance } = requireMean(sample, name);
  requireSpread(variance, name);
  const small = sample.n < LARGE_SAMPLE_FROM;
  const method = options.method ?? (small && hasCounts(sample) ? "bootstrap" : "large-sample");
  const pivot = choose("method", method, PIVOTS)(sample, direction, length, variance);
  if (method !== "von-mises" && dispersionOf(sample, direction, 1) < ON_DIAMETER) {
    rejectSample(name, "angles that do not all lie on one diameter");
  }
  const bootstrap = () =>
    bootstrapOf(sample, (drawn) => {
      const again = meanResultant(drawn);
      if (again.direction === null) return Infinity;
      const own = studentised(drawn, again.direction, again.length, again.variance);
      return own(arcDistance(again.direction, direction));
    });
  const warnings: string[] = [];
  if (small && method === "large-sample") {
    warnings.push(
      `The large-sample method overstates the precision of under ${LARGE_SAMPLE_FROM} observations.`,
    );
  }
  if (sample.n * length * length < WEAK_MEAN) {
    warnings.push("The sample could well be uniform, so its mean direction may mean nothing.");
  }
  return { sample, direction, method, pivot, bootstrap, warnings };
}

/**
 * The mean direction with a confidence arc: all the directions that {@link meanDirectionTest} does
 * not reject. The default `method` is `large-sample`, or `bootstrap` under 25 observations. O(n).
 *
 * @example
 * const { estimate, lower, upper } = meanDirectionInterval(wind, { level: 0.99 });
 */
export function meanDirectionInterval(
  data: GroupedInput,
  options: MeanIntervalOptions = {},
): DirectionEstimate {
  checkOptions(options, [...SAMPLE_OPTIONS, ...RESAMPLING_OPTIONS, "level", "method"]);
  const level = readLevel(options);
  const { sample, direction, method, pivot, bootstrap, warnings } = analyze(data, options);
  const draws = method === "bootstrap" ? replicate(bootstrap(), options) : undefined;
  const critical = draws ? replicateQuantile(draws, level) : chiSquareQuantile(level, 1);
  const reach =
    pivot(Math.PI / 2) <= critical
      ? Math.PI
      : findRoot((distance) => pivot(distance) - critical, { lower: 0, upper: Math.PI / 2 }).x;
  return directionEstimate(sample, direction, [reach, reach], {
    parameter: "mean direction",
    level,
    method,
    ...(draws && { replicates: draws.length }),
    warnings,
  });
}

/**
 * Tests that the mean direction is `mean`, an angle of the sample's frame, against any other. The
 * methods are those of {@link meanDirectionInterval}. O(n).
 *
 * @example
 * meanDirectionTest(vanishingBearings, { mean: 149 }).pValue;
 */
export function meanDirectionTest(
  data: GroupedInput,
  options: Omit<MeanIntervalOptions, "level"> & { readonly mean: number },
): MeanDirectionTest {
  checkOptions(options, [...SAMPLE_OPTIONS, ...RESAMPLING_OPTIONS, "mean", "method"]);
  const { sample, direction, method, pivot, bootstrap, warnings } = analyze(data, options);
  const statistic = pivot(
    arcDistance(direction, readDirection("mean", options.mean, sample.frame)),
  );
  return testResult(sample, {
    test: "Specified mean direction",
    nullHypothesis: `The mean direction is ${options.mean}.`,
    statistic,
    ...(method === "bootstrap"
      ? monteCarlo("bootstrap", statistic, bootstrap(), options)
      : byChiSquare(statistic, 1)),
    meanDirection: fromRadians(direction, sample.frame),
    warnings,
  });
}
