import { fromRadians, inverseBesselRatio, type Sample, wrap } from "@gyrestat/core";
import { checkOptions, meanResultant, requireSize } from "@gyrestat/core/internal";
import { vonMises, type VonMisesParameters } from "@gyrestat/distributions";
import { groupedResultant } from "../descriptive/grouping.ts";
import {
  classCounts,
  type Classes,
  classProbabilities,
  classWidthField,
  coarseClasses,
  GROUPED_OPTIONS,
  type GroupedOptions,
  resolutionOf,
} from "../input/classes.ts";
import { rejectSample, requireSpread } from "../input/directions.ts";
import { type GroupedInput, readEqualClasses } from "../input/grouped.ts";
import { fittedVonMisesWatsonLaw } from "../laws/edf-laws.ts";
import { weightedChiSquareTail } from "../laws/weighted-chi-square.ts";
import { classCountsOf } from "../resampling/experiments.ts";
import { type Experiment, monteCarlo } from "../resampling/replicate.ts";
import { groupedEdfStatistics } from "./edf-statistics.ts";
import { distancesFrom } from "./edf-tests.ts";
import {
  asymptotic,
  type GroupedTest,
  groupingWarnings,
  P_VALUE_OPTIONS,
  type PValueOptions,
  simulates,
  smallSampleWarnings,
  testResult,
} from "./report.ts";

export interface VonMisesFitTest extends GroupedTest {
  /** The estimates, with `mu` in the sample's frame. */
  readonly parameters: VonMisesParameters;
}

const ASYMPTOTIC_FROM = 20;
/** With no class more probable than this, U² at the boundaries has the law of ungrouped data. */
const FINE_CLASS = 0.02;
/** A distribution function takes about as long as this many rows of a plain sum. */
const CDF_COST = 30;

/** The maximum-likelihood law; null if the sample, or a resample, has no spread. */
function fitted(sample: Sample, classWidth = 0) {
  const { direction, length, variance } = groupedResultant(sample, classWidth);
  if (variance === 0) return null;
  return vonMises({ mu: direction ?? 0, kappa: inverseBesselRatio(length, variance) });
}

interface Analysis {
  readonly parameters: VonMisesParameters;
  readonly statistic: number;
  readonly largestClass: number;
  readonly bootstrap: () => Experiment;
}

function analyzeClasses(sample: Sample, classes: Classes, counts: Float64Array): Analysis | null {
  const radians = counts.map((_, j) => wrap(classes.origin + j * classes.width));
  const fit = (weights: Float64Array) => {
    const law = fitted({ ...sample, radians, weights }, classes.width);
    if (!law) return null;
    const probabilities = classProbabilities(classes, law);
    return { law, probabilities, statistic: groupedEdfStatistics(weights, probabilities).watson };
  };
  const observed = fit(counts);
  if (!observed) return null;
  const { law, probabilities, statistic } = observed;
  return {
    parameters: law.parameters,
    statistic,
    largestClass: probabilities.reduce((a, b) => Math.max(a, b)),
    bootstrap: () => ({
      ...classCountsOf(sample.n, probabilities, (drawn) => fit(drawn)?.statistic ?? 0),
      cost: CDF_COST * classes.count,
    }),
  };
}

function exactBootstrap(sample: Sample, kappa: number): Experiment {
  // The statistic does not depend on μ.
  const law = vonMises({ mu: 0, kappa });
  return {
    cost: CDF_COST * sample.n,
    draw(random) {
      const radians = law.sample(sample.n, { seed: random }).sort();
      const refitted = fitted({ ...sample, radians, weights: undefined });
      return refitted ? distancesFrom({ radians }, refitted).watson : 0;
    },
  };
}

/**
 * Watson's U² test that the sample comes from some von Mises law. The p-value allows for both
 * parameters being estimated: it comes from the limit law at the fitted κ or, under 20 observations
 * and for coarse classes, from a parametric bootstrap that refits each sample. O(n log n).
 *
 * @example
 * vonMisesFitTest(headings).pValue; // small if the sample is skewed or has two peaks
 */
export function vonMisesFitTest(
  data: GroupedInput,
  options: GroupedOptions & PValueOptions<"asymptotic" | "bootstrap"> = {},
): VonMisesFitTest {
  checkOptions(options, [...GROUPED_OPTIONS, ...P_VALUE_OPTIONS]);
  const sample = readEqualClasses(data, options);
  const name = "A test of von Mises fit";
  requireSize(sample, 4, name);
  const { direction, length, variance } = meanResultant(sample);
  requireSpread(variance, name);
  const law = vonMises({ mu: direction ?? 0, kappa: inverseBesselRatio(length, variance) });
  const resolution = resolutionOf(sample, options);
  const classes = coarseClasses(resolution, sample.n, law);
  const analysis = classes
    ? analyzeClasses(sample, classes, classCounts(resolution.distinct, classes))
    : {
        parameters: law.parameters,
        statistic: distancesFrom(resolution.distinct, law).watson,
        largestClass: 0,
        bootstrap: () => exactBootstrap(sample, law.parameters.kappa),
      };
  if (!analysis) return rejectSample(name, "a spread wider than the classes of the angles");

  const { parameters, statistic } = analysis;
  const coarse = analysis.largestClass > FINE_CLASS;
  const preferred = coarse || sample.n < ASYMPTOTIC_FROM;
  const resampled = simulates(sample, options, "bootstrap", preferred);
  const significance = resampled
    ? monteCarlo("bootstrap", statistic, analysis.bootstrap(), options)
    : asymptotic(weightedChiSquareTail(statistic, fittedVonMisesWatsonLaw(parameters.kappa)));
  return testResult(sample, {
    test: "Watson von Mises",
    nullHypothesis: "The distribution is von Mises.",
    statistic,
    ...significance,
    parameters: { ...parameters, mu: fromRadians(parameters.mu, sample.frame) },
    ...classWidthField(classes, sample.frame),
    warnings: [
      ...resolution.warnings,
      ...(classes && coarse && !resampled ? groupingWarnings(classes.count) : []),
      ...smallSampleWarnings(significance, sample.n, ASYMPTOTIC_FROM),
    ],
  });
}
