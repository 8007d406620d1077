import { arcDistance, findRoot, type Sample, wrap, wrapSigned } from "@gyrestat/core";
import { checkChoice, checkOptions, collapseTies } from "@gyrestat/core/internal";
import { medianOf } from "../descriptive/median.ts";
import { meanAbout } from "../descriptive/moments.ts";
import { exact, type GroupedTest, testResult } from "../hypothesis/report.ts";
import {
  classWidthField,
  GROUPED_OPTIONS,
  type GroupedOptions,
  resolutionOf,
} from "../input/classes.ts";
import { readDirection, rejectSample, SAME_ANGLE } from "../input/directions.ts";
import { type GroupedInput, readEqualClasses } from "../input/grouped.ts";
import { requireCounts } from "../input/weights.ts";
import { fairCoinCdf } from "../laws/spacing-laws.ts";
import { bootstrapOf } from "../resampling/experiments.ts";
import { replicate, RESAMPLING_OPTIONS } from "../resampling/replicate.ts";
import {
  type DirectionEstimate,
  directionEstimate,
  type IntervalEstimateOptions,
  percentiles,
  percentileWarnings,
  readLevel,
} from "./interval.ts";

const UNEXPLAINED_TIES =
  "There are ties that equal classes do not explain. Rounding makes the interval too short; pass classWidth if you know it.";

/** The largest count on one side of a diameter that the sign test rejects; -1 if there is none. */
function rejectedCount(n: number, level: number): number {
  const excess = (count: number) => fairCoinCdf(Math.floor(count), n) - (1 - level) / 2;
  // The root is at the step up to the first count that is not rejected.
  return Math.round(findRoot(excess, { lower: -1, upper: n, tolerance: 0.1 }).x) - 1;
}

/** How far a diameter can turn from the median, in one sense, before too few angles lie ahead. */
function reachOf(sample: Sample, median: number, sense: 1 | -1, rejected: number): number {
  const offsets = sample.radians.map((theta) => wrap(sense * (theta - median)));
  const { radians, weights } = collapseTies({ ...sample, radians: offsets });
  const count = radians.length;
  const at = (j: number) => radians[j % count] + (j < count ? 0 : 2 * Math.PI);
  let ahead = 0;
  for (let turn = 0, left = 0, entered = 0; turn < Math.PI;) {
    while (entered < 2 * count && at(entered) <= turn + Math.PI + SAME_ANGLE) {
      ahead += weights[entered++ % count];
    }
    while (at(left) <= turn + SAME_ANGLE) ahead -= weights[left++ % count];
    if (ahead <= rejected) return turn;
    turn = at(left);
  }
  return Math.PI;
}

/**
 * The median direction with a confidence arc. `sign` (the default) gives the directions round the
 * median that {@link medianDirectionTest} does not reject. Its ends are observed angles, and it covers
 * at least as often as `level` says. `bootstrap` takes percentiles of resampled medians. For
 * rounded angles either arc runs on to the outer limits of the classes at its ends. O(n log n).
 *
 * @example
 * const { estimate, lower, upper } = medianDirectionInterval(wind);
 */
export function medianDirectionInterval(
  data: GroupedInput,
  options: GroupedOptions & IntervalEstimateOptions<"sign" | "bootstrap"> = {},
): DirectionEstimate {
  checkOptions(options, [...GROUPED_OPTIONS, ...RESAMPLING_OPTIONS, "level", "method"]);
  const level = readLevel(options);
  const method = checkChoice("method", options.method ?? "sign", ["sign", "bootstrap"]);
  const sample = readEqualClasses(data, options);
  requireCounts(sample, "the interval of a median");
  const median =
    medianOf(sample).median ??
    rejectSample("An interval", "a median, but opposed angles tie for it");
  const { classes, warnings } = resolutionOf(sample, options);
  const margin = (classes?.width ?? 0) / 2;
  const fields = {
    parameter: "median direction",
    level,
    method,
    ...classWidthField(classes, sample.frame),
    warnings: warnings.length > 0 ? [UNEXPLAINED_TIES] : [],
  };
  if (method === "sign") {
    const rejected = rejectedCount(sample.n, level);
    const reach = (sense: 1 | -1) => reachOf(sample, median, sense, rejected) + margin;
    return directionEstimate(sample, median, [reach(-1), reach(1)], fields);
  }
  const offsetOf = (drawn: Sample) =>
    wrapSigned((medianOf(drawn).median ?? median + Math.PI) - median);
  const offsets = replicate(bootstrapOf(sample, offsetOf), options);
  const [low, high] = percentiles(offsets, level);
  return directionEstimate(sample, median, [margin - low, margin + high], {
    ...fields,
    replicates: offsets.length,
    warnings: [...fields.warnings, ...percentileWarnings(sample.n)],
  });
}

/**
 * The sign test that the median direction is `median`, an angle of the sample's frame. The statistic
 * counts the angles in the half circle ahead of it; those on its diameter drop out. Exact. Of a class
 * of rounded angles that the diameter cuts, only the excess of one side over the other counts.
 * O(n log n).
 *
 * @example
 * medianDirectionTest(vanishingBearings, { median: 149 }).pValue;
 */
export function medianDirectionTest(
  data: GroupedInput,
  options: GroupedOptions & { readonly median: number },
): GroupedTest {
  checkOptions(options, [...GROUPED_OPTIONS, "median"]);
  const sample = readEqualClasses(data, options);
  requireCounts(sample, "the sign test");
  const median = readDirection("median", options.median, sample.frame);
  const { classes, warnings } = resolutionOf(sample, options);
  const half = (classes?.width ?? 0) / 2;
  const count = (sense: 1 | -1) => {
    const excess = (delta: number) => {
      const beyond = Math.asin(sense * Math.sin(delta));
      return beyond > SAME_ANGLE ? Math.min(1, beyond / half) : 0;
    };
    return Math.round(sample.n * meanAbout(sample, median, excess));
  };
  const [ahead, behind] = [count(1), count(-1)];
  const facesAway = meanAbout(sample, median, (delta) => arcDistance(delta, 0)) > Math.PI / 2;
  if (facesAway) {
    warnings.push(
      `The angles lie nearer the opposite of ${options.median}, which this test cannot tell from it.`,
    );
  }
  return testResult(sample, {
    test: "Specified median direction",
    nullHypothesis: `The median direction is ${options.median}.`,
    statistic: ahead,
    ...exact(2 * fairCoinCdf(Math.min(ahead, behind), ahead + behind)),
    ...classWidthField(classes, sample.frame),
    warnings,
  });
}
