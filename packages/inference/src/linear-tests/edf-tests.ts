import type { MissingOptions, NumericInput } from "@gyrestat/core";
import {
  ascending,
  checkChoice,
  checkOptions,
  readValues,
  rejectArgument,
} from "@gyrestat/core/internal";
import type { DiscreteDistribution, LinearDistribution } from "@gyrestat/distributions";
import { type AlternativeOptions, readAlternative } from "../hypothesis/alternative.ts";
import { type GroupedTest, testResult } from "../hypothesis/report.ts";
import type { ResampledTest } from "../resampling/resampled-test.ts";
import {
  checkedCdf,
  continuousKolmogorov,
  type ContinuousNull,
  continuousQuadratic,
} from "./continuous-distances.ts";
import { discreteKolmogorov, discreteQuadratic } from "./discrete-distances.ts";
import {
  DISTANCE_TITLES,
  type DistanceName,
  type Gaps,
  type Measured,
  type QuadraticKind,
} from "./distances.ts";
import { type PooledSamples, poolSamples, SAME_LAW } from "./pooled.ts";
import type { RoundingOptions } from "./rounding.ts";
import {
  LINEAR_TEST_OPTIONS,
  type LinearTestOptions,
  type SidedTest,
} from "../hypothesis/routes.ts";
import { twoSampleKolmogorov, twoSampleQuadratic } from "./two-sample-distances.ts";

/**
 * What a sample is compared with: a second sample, a law, or the distribution function of a continuous
 * law. A law must not have been fitted to the sample: that takes `linearGoodnessOfFitTest`.
 */
export type Comparand =
  NumericInput | LinearDistribution | DiscreteDistribution | ((x: number) => number);

export interface KolmogorovSmirnovOptions
  extends
    LinearTestOptions<"exact" | "asymptotic" | "simulation" | "permutation">,
    AlternativeOptions,
    RoundingOptions {}

export interface QuadraticTestOptions
  extends LinearTestOptions<"asymptotic" | "simulation" | "permutation">, RoundingOptions {}

export interface AndersonDarlingOptions extends QuadraticTestOptions {
  /**
   * For two samples, the rank that sets the weight of tied values: their highest (the default, as in
   * eq. 6.19), or their mean.
   */
  readonly ties?: "highest-rank" | "mid-rank";
}

export interface QuadraticTest extends ResampledTest, GroupedTest {}

export interface KolmogorovSmirnovTest extends SidedTest, GroupedTest, Gaps {}

/** One distance, for each kind of comparand. */
interface Measures<Found> {
  readonly samples: (pooled: PooledSamples) => Found;
  readonly continuous: (sorted: Float64Array, law: ContinuousNull) => Found;
  readonly discrete: (sorted: Float64Array, law: DiscreteDistribution) => Found;
}

function readLaw(y: Comparand): Exclude<Comparand, NumericInput> | undefined {
  if (typeof y === "function") return y;
  if (typeof y !== "object" || y === null || !("kind" in y)) return undefined;
  if (
    ["linear-distribution", "discrete-distribution"].includes(y.kind) &&
    typeof y.cdf === "function"
  )
    return y;
  const advice = "distribution" in y ? " (to test a fit, use linearGoodnessOfFitTest)" : "";
  return rejectArgument(
    "y",
    `a sample, a law on the line or a distribution function${advice}`,
    y.kind,
  );
}

function compare<Found extends Measured>(
  name: DistanceName,
  x: NumericInput,
  y: Comparand,
  options: MissingOptions & Pick<AndersonDarlingOptions, "classWidth" | "ties">,
  measures: Measures<Found>,
) {
  const law = readLaw(y);
  const title = DISTANCE_TITLES[name];
  const discrete = typeof law === "object" && law.kind === "discrete-distribution";
  if (options.classWidth !== undefined && (discrete || !law)) {
    rejectArgument("classWidth", "left out unless y is a continuous law", options.classWidth);
  }
  if (!law) {
    const pooled = poolSamples(x, y as NumericInput, options);
    const words = { test: `Two-sample ${title}`, nullHypothesis: SAME_LAW };
    return testResult(pooled.facts, { ...words, ...measures.samples(pooled) });
  }
  if (options.ties !== undefined)
    rejectArgument("ties", "left out unless y is a sample", options.ties);
  const { values, ...facts } = readValues("x", x, options);
  const sorted = ascending(values);
  return testResult(facts, {
    test: title,
    nullHypothesis: `The distribution is the given ${typeof law === "function" ? "one" : `${law.family} law`}.`,
    ...(discrete
      ? measures.discrete(sorted, law)
      : measures.continuous(sorted, typeof law === "function" ? checkedCdf(law, sorted) : law)),
  });
}

const SIDES = {
  "two-sided": "The distribution functions differ.",
  less: "The distribution function of x is somewhere the lower: x has the larger values.",
  greater: "The distribution function of x is somewhere the higher: x has the smaller values.",
};

/**
 * The Kolmogorov-Smirnov test of a sample against a law or a second sample. Its statistic D is the
 * widest gap between the two distribution functions, without the factor √n. As in R, `less` means that
 * the function of x is the lower, and so that x is the larger. O(n log n) for the statistic.
 * García-Portugués (2023), eqs. 6.2 and 6.15.
 *
 * The p-value is exact for one sample up to n = 5,000, and for two, given any ties, up to nm = 2.5e7.
 * For a discrete law, or rounded values and a continuous one, it is by simulation.
 *
 * @example
 * kolmogorovSmirnovTest(waits, exponential({ rate: 2 })).pValue;
 * kolmogorovSmirnovTest(treated, control, { alternative: "less" }).pValue;
 */
export function kolmogorovSmirnovTest(
  x: NumericInput,
  y: Comparand,
  options: KolmogorovSmirnovOptions = {},
): KolmogorovSmirnovTest {
  checkOptions(options, [...LINEAR_TEST_OPTIONS, "alternative", "classWidth"]);
  const alternative = readAlternative(options);
  const side = { alternative, alternativeHypothesis: SIDES[alternative] };
  return compare("kolmogorov-smirnov", x, y, options, {
    samples: (pooled) => ({ ...side, ...twoSampleKolmogorov(pooled, alternative, options) }),
    continuous: (sorted, law) => ({
      ...side,
      ...continuousKolmogorov(sorted, law, alternative, options),
    }),
    discrete: (sorted, law) => ({
      ...side,
      ...discreteKolmogorov(sorted, law, alternative, options),
    }),
  });
}

function quadraticTest(
  kind: QuadraticKind,
  x: NumericInput,
  y: Comparand,
  options: AndersonDarlingOptions,
): QuadraticTest {
  const ties = checkChoice("ties", options.ties ?? "highest-rank", ["highest-rank", "mid-rank"]);
  return compare(kind, x, y, options, {
    samples: (pooled) => twoSampleQuadratic(pooled, kind, ties === "mid-rank", options),
    continuous: (sorted, law) => continuousQuadratic(sorted, law, kind, options),
    discrete: (sorted, law) => discreteQuadratic(sorted, law, kind, options),
  });
}

/**
 * The Cramér-von Mises test of a sample against a law or a second sample. Its statistic W² integrates
 * the squared gap between the distribution functions. O(n log n). García-Portugués (2023), eqs. 6.5
 * and 6.17.
 *
 * The `asymptotic` p-value is corrected for n with one sample, and allows for ties among up to 150
 * distinct values with two. Small samples, other ties and discrete laws are resampled by default.
 *
 * @example
 * cramerVonMisesTest(counts, poisson({ lambda: 5 })).pValue;
 */
export function cramerVonMisesTest(
  x: NumericInput,
  y: Comparand,
  options: QuadraticTestOptions = {},
): QuadraticTest {
  checkOptions(options, [...LINEAR_TEST_OPTIONS, "classWidth"]);
  return quadraticTest("cramer-von-mises", x, y, options);
}

/**
 * The Anderson-Darling test of a sample against a law or a second sample: {@link cramerVonMisesTest}
 * with each squared gap divided by its variance, which gives the tails more say. It is usually the
 * most powerful of the three. O(n log n). García-Portugués (2023), eqs. 6.7 and 6.19.
 *
 * @example
 * andersonDarlingTest(treated, control).pValue;
 */
export function andersonDarlingTest(
  x: NumericInput,
  y: Comparand,
  options: AndersonDarlingOptions = {},
): QuadraticTest {
  checkOptions(options, [...LINEAR_TEST_OPTIONS, "classWidth", "ties"]);
  return quadraticTest("anderson-darling", x, y, options);
}
