import { GyrestatError, type NumericInput } from "@gyrestat/core";
import {
  checkCount,
  checkOptions,
  choose,
  meanOf,
  readValues,
  rejectArgument,
  requireSize,
} from "@gyrestat/core/internal";
import {
  type DiscreteDistribution,
  fitExponential,
  fitGamma,
  fitLogNormal,
  fitNormal,
  fitNormalMixture,
  fitWeibull,
  type LinearDistribution,
  poisson,
} from "@gyrestat/distributions";
import { type GroupedTest, testResult } from "../hypothesis/report.ts";
import { DISTANCE_TITLES, type DistanceName } from "../linear-tests/distances.ts";
import {
  type Lattice,
  readRounding,
  type Rounding,
  type RoundingOptions,
  roundTo,
  TIES_IGNORED,
} from "../linear-tests/rounding.ts";
import type { LinearTestOptions } from "../hypothesis/routes.ts";
import { atomTransformsOf, DISTANCES, transformsOf } from "../linear-tests/transforms.ts";
import { measure, resampleModel } from "../resampling/null-model.ts";
import { FIT_COST } from "../resampling/replicate.ts";
import {
  byResamples,
  RESAMPLED_TEST_OPTIONS,
  type ResampledTest,
} from "../resampling/resampled-test.ts";

type Law = LinearDistribution | DiscreteDistribution;

/** Fits a family to values. It returns the law, or a fit that has one. */
export type LinearEstimator = (
  values: Float64Array,
) => Law | { readonly distribution: Law; readonly warnings?: readonly string[] };

export type LinearFamilyName =
  "normal" | "log-normal" | "exponential" | "gamma" | "weibull" | "normal-mixture" | "poisson";

export interface LinearFamilyTestOptions
  extends Omit<LinearTestOptions<"bootstrap">, "pValueMethod">, RoundingOptions {
  /** A family to fit by maximum likelihood, or your own estimator. */
  readonly family: LinearFamilyName | LinearEstimator;
  /** How many laws a `normal-mixture` has. */
  readonly components?: number;
  /**
   * A distance, by default `anderson-darling`; or a function of the ascending values and their fitted
   * law that is large when the fit is bad.
   */
  readonly statistic?: DistanceName | ((sorted: Float64Array, law: Law) => number);
}

export interface LinearFamilyTest extends ResampledTest, GroupedTest {
  /** The law that was fitted to the data, and its parameters. */
  readonly distribution: Law;
  readonly parameters: object;
  readonly resampled: Float64Array;
}

const FEWEST_VALUES = 5;

function fitPoisson(values: Float64Array): Law {
  const stray = values.find((x) => x < 0 || !Number.isInteger(x));
  if (stray !== undefined) rejectArgument("Each value", "a count, for the Poisson family", stray);
  const lambda = meanOf(values);
  if (lambda > 0) return poisson({ lambda });
  throw new GyrestatError("degenerate-sample", "Every count is 0, so no Poisson law fits them.");
}

function readEstimator({ family, components }: LinearFamilyTestOptions): LinearEstimator {
  if (family !== "normal-mixture" && components !== undefined) {
    rejectArgument("components", 'left out unless family is "normal-mixture"', components);
  }
  if (typeof family === "function") return family;
  return choose<LinearFamilyName, LinearEstimator>("family", family, {
    normal: fitNormal,
    "log-normal": fitLogNormal,
    exponential: fitExponential,
    gamma: fitGamma,
    weibull: fitWeibull,
    "normal-mixture": (values) =>
      fitNormalMixture(values, { components: checkCount("components", components) }),
    poisson: fitPoisson,
  });
}

function lawOf(fit: ReturnType<LinearEstimator>): Law {
  const law =
    typeof fit === "object" && fit !== null && "distribution" in fit ? fit.distribution : fit;
  if (typeof law?.cdf === "function" && typeof law.sample === "function") return law;
  return rejectArgument("What family returns", "a law on the line, or a fit of one", fit);
}

/** A distance from a law. Tied values are spread over their class, or over their atom's mass. */
function distanceOf(name: DistanceName, lattice: Lattice | undefined) {
  const distance = choose("statistic", name, DISTANCES);
  return (sorted: Float64Array, law: Law) => {
    const value = distance(
      law.kind === "discrete-distribution"
        ? atomTransformsOf(sorted, law)
        : transformsOf(sorted, law, lattice?.width),
    );
    if (value < Infinity) return value;
    throw new GyrestatError(
      "degenerate-sample",
      `The fitted law leaves no probability beyond ${sorted[0]} or ${sorted.at(-1)}, so A² is infinite. If the values are rounded give their classWidth, or else use statistic "cramer-von-mises".`,
    );
  };
}

/** Rounds draws as the data were. Only if the data reach the end of the support may a resample. */
function rounderOf(lattice: Lattice, law: Law, least: number) {
  const [end] = law.support;
  const nearest = roundTo(lattice, end);
  const firstInside = nearest > end + lattice.width / 4 ? nearest : nearest + lattice.width;
  const floor = end > -Infinity ? Math.min(least, firstInside) : end;
  return (drawn: Float64Array) => drawn.map((x) => Math.max(floor, roundTo(lattice, x)));
}

/** With a more probable class, fitting rounded values as if exact biases the bootstrap. */
const COARSE_CLASS = 0.35;
/** In a larger sample the bias shows sooner: it grows as √n times the fourth power of a class. */
const COARSE_AT_SIZE = 500;

function coarsenessWarnings(sorted: Float64Array, law: Law, { width }: Lattice): string[] {
  const limit = COARSE_CLASS * Math.min(1, (COARSE_AT_SIZE / sorted.length) ** (1 / 8));
  const coarse = [...new Set(sorted)].some(
    (x) => law.cdf(x + width / 2) - law.cdf(x - width / 2) > limit,
  );
  return coarse
    ? [
        `The values are rounded to steps of ${width}, which is coarse for their spread. The estimates take them as exact, so the p-value is rough.`,
      ]
    : [];
}

/**
 * Tests whether values on the line come from any member of a family, by a parametric bootstrap: each
 * of 999 resamples is drawn from the fitted law, rounded as the data were, and fitted afresh.
 * García-Portugués (2023), section 6.1.3. For angles see `goodnessOfFitTest`.
 *
 * @example
 * linearGoodnessOfFitTest(lifetimes, { family: "weibull" }).pValue;
 * linearGoodnessOfFitTest(waiting, { family: "normal-mixture", components: 2 });
 * linearGoodnessOfFitTest(errors, { family: (x) => normal({ mu: 0, sigma: rootMeanSquare(x) }) });
 */
export function linearGoodnessOfFitTest(
  x: NumericInput,
  options: LinearFamilyTestOptions,
): LinearFamilyTest {
  checkOptions(options, [
    ...RESAMPLED_TEST_OPTIONS,
    "missing",
    "classWidth",
    "family",
    "components",
    "statistic",
  ]);
  const { statistic = "anderson-darling" } = options;
  const estimator = readEstimator(options);
  const { values, ...facts } = readValues("x", x, options);
  requireSize(facts, FEWEST_VALUES, "A test of fit");
  const fit = estimator(values.slice());
  const law = lawOf(fit);
  const sorted = values.toSorted();
  const { tied, lattice }: Rounding =
    law.kind === "discrete-distribution" ? { tied: false } : readRounding(sorted, options);
  const distance = typeof statistic === "function" ? statistic : distanceOf(statistic, lattice);
  const model = {
    estimate: (drawn: Float64Array) => lawOf(estimator(drawn)),
    statistics: (drawn: Float64Array, fitted: Law) => ({
      value: distance(drawn.toSorted(), fitted),
    }),
  };
  const { value } = measure({ ...model, estimate: () => law }, values).values;
  const plan = {
    n: facts.n,
    record: lattice && rounderOf(lattice, law, sorted[0]),
    cost: FIT_COST * facts.n,
  };
  const [resampled] = resampleModel(model, law, plan, ["value"], options);
  return testResult(facts, {
    test: `Bootstrap ${typeof statistic === "function" ? "goodness of fit" : DISTANCE_TITLES[statistic]}`,
    nullHypothesis: `The distribution is in the ${law.family} family.`,
    statistic: value,
    ...byResamples("bootstrap", value, resampled, options),
    resampled,
    parameters: law.parameters,
    distribution: law,
    ...(lattice && { classWidth: lattice.width }),
    warnings: [
      ...(("warnings" in fit && fit.warnings) || []),
      ...(lattice ? coarsenessWarnings(sorted, law, lattice) : tied ? [TIES_IGNORED] : []),
    ],
  });
}
