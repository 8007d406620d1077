import { arcDistance, sum } from "@gyrestat/core";
import {
  checkChoice,
  checkOptions,
  meanResultant,
  quote,
  SAMPLE_OPTIONS,
  versine,
} from "@gyrestat/core/internal";
import { dispersionOf, meanAbout } from "../descriptive/moments.ts";
import { byChiSquare } from "../hypothesis/report.ts";
import { readDirection, rejectSample, requireMean } from "../input/directions.ts";
import {
  type Group,
  pool,
  readGroups,
  type Samples,
  type SamplesOptions,
} from "../input/samples.ts";
import { comparisonResult, type ComparisonTest } from "./comparison.ts";
import { weightedScatter } from "./concentration-tests.ts";

const LARGE_SAMPLE_FROM = 25;
/** The variance of R̄² is estimated less well: at 25 a group, a 5% test rejects 9% of the time. */
const DISPERSIONS_FROM = 100;
/** Further than this from the origin, a tangent is too far from linear for its normal law. */
const LINEAR_WITHIN = Math.PI / 4;
/** A variance under this is rounding error. */
const ZERO_VARIANCE = 1e-30;

/** Each group's mean resultant, with the precisions of its direction and of its squared length. */
function estimatesOf(groups: readonly Group[], method: string) {
  return groups.map((group) => {
    const where = `In sample ${quote(group.name)}, ${method}`;
    const { direction, length, variance } = requireMean(group, where);
    const precision = (spread: number) =>
      spread > ZERO_VARIANCE ? (group.n - 1) / spread : rejectSample(where, "more varied angles");
    const radial = () => meanAbout(group, direction, (delta) => (versine(delta) - variance) ** 2);
    return {
      direction,
      length,
      ofDirection: () => precision(dispersionOf(group, direction, length)),
      ofSquaredLength: () => precision(4 * length * length * radial()),
    };
  });
}

/**
 * Watson's test that samples share a mean direction, whatever their shapes and spreads:
 * Y = 2 (Σ wᵢ - |Σ wᵢ exp(iθ̄ᵢ)|) is χ², where wᵢ = (nᵢ - 1) / dispersionᵢ is the precision of a
 * mean. It needs about 25 observations a group. O(n).
 *
 * @example
 * commonMeanTest({ tight, loose }).pValue;
 */
export function commonMeanTest(samples: Samples, options: SamplesOptions = {}): ComparisonTest {
  checkOptions(options, SAMPLE_OPTIONS);
  const groups = readGroups(samples, options, "The common mean test", 3);
  const estimates = estimatesOf(groups, "the common mean test");
  const weights = Float64Array.from(estimates, (estimate) => estimate.ofDirection());
  const radians = Float64Array.from(estimates, (estimate) => estimate.direction);
  const n = sum(weights);
  const statistic = 2 * n * meanResultant({ ...groups[0], radians, weights, n }).variance;
  return comparisonResult(groups, LARGE_SAMPLE_FROM, {
    test: "Common mean",
    nullHypothesis: "The samples have the same mean direction.",
    statistic,
    ...byChiSquare(statistic, groups.length - 1),
  });
}

export interface RaoHomogeneityOptions extends SamplesOptions {
  /** Default `directions`. */
  readonly compare?: "directions" | "dispersions";
  /**
   * The direction that tangents are measured from, in the first sample's frame. Default: the pooled
   * mean, so that the zero of the frame does not matter. Rao, and R's circular, take 0.
   */
  readonly origin?: number;
}

/**
 * Rao's (1967) large-sample χ² tests of homogeneity. `directions` compares the tangents of the mean
 * directions, and so cannot tell a direction from its opposite; `dispersions` compares R̄². O(n).
 *
 * @example
 * raoHomogeneityTest([first, second, third], { compare: "dispersions" }).pValue;
 */
export function raoHomogeneityTest(
  samples: Samples,
  options: RaoHomogeneityOptions = {},
): ComparisonTest {
  checkOptions(options, [...SAMPLE_OPTIONS, "compare", "origin"]);
  const compare = checkChoice("compare", options.compare ?? "directions", [
    "directions",
    "dispersions",
  ]);
  const groups = readGroups(samples, options, "Rao's homogeneity test", 3);
  const estimates = estimatesOf(groups, "Rao's homogeneity test");
  const origin =
    options.origin === undefined
      ? (meanResultant(pool(groups)).direction ?? estimates[0].direction)
      : readDirection("origin", options.origin, groups[0].frame);
  const directions = compare === "directions";
  const statistic = directions
    ? weightedScatter(
        estimates.map(({ direction }) => Math.tan(direction - origin)),
        estimates.map((one) => one.ofDirection() * Math.cos(one.direction - origin) ** 4),
      )
    : weightedScatter(
        estimates.map(({ length }) => length * length),
        estimates.map((one) => one.ofSquaredLength()),
      );
  const distant = estimates.some(({ direction }) => arcDistance(direction, origin) > LINEAR_WITHIN);
  return comparisonResult(groups, directions ? LARGE_SAMPLE_FROM : DISPERSIONS_FROM, {
    test: `Rao homogeneity of ${compare}`,
    nullHypothesis: `The samples have the same ${directions ? "mean direction" : "resultant length"}.`,
    statistic,
    ...byChiSquare(statistic, groups.length - 1),
    warnings:
      directions && distant
        ? [
            "A mean lies far from the origin, where its tangent can hide a difference. Use commonMeanTest.",
          ]
        : [],
  });
}
