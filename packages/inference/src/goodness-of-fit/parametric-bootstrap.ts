import { type AngleInput, type Result, type Sample, type SampleFacts, wrap } from "@gyrestat/core";
import {
  asResult,
  checkNumber,
  checkOptions,
  factsOf,
  monteCarloPValue,
  readSample,
  rejectArgument,
} from "@gyrestat/core/internal";
import type { CircularDistribution } from "@gyrestat/distributions";
import {
  type Classes,
  classProbabilities,
  classWidthField,
  GROUPED_OPTIONS,
  type GroupedOptions,
  resolutionOf,
} from "../input/classes.ts";
import { withoutWeights } from "../input/weights.ts";
import { measure, type NullModel, resampleModel } from "../resampling/null-model.ts";
import { replicateQuantile } from "../resampling/replicate-quantile.ts";
import { FIT_COST, RESAMPLING_OPTIONS, type ResamplingOptions } from "../resampling/replicate.ts";

export interface ParametricBootstrapOptions extends GroupedOptions, ResamplingOptions {
  /** The level of the critical values. Default 0.05. */
  readonly level?: number;
}

export const BOOTSTRAP_OPTIONS: readonly (keyof ParametricBootstrapOptions)[] = [
  ...GROUPED_OPTIONS,
  ...RESAMPLING_OPTIONS,
  "level",
];

export interface BootstrapStatistic {
  readonly name: string;
  readonly value: number;
  readonly pValue: number;
  /** The 1 - level quantile of its replicates. */
  readonly criticalValue: number;
}

export interface ParametricBootstrap extends Result<"parametric-bootstrap">, SampleFacts {
  readonly statistics: readonly BootstrapStatistic[];
  readonly level: number;
  readonly replicates: number;
  /** The width to which the data, and so each resample, were rounded, if any. */
  readonly classWidth?: number;
}

/** Throws unless a value has the two functions of a null model. */
export function checkModel(model: NullModel): void {
  for (const name of ["estimate", "statistics"] as const) {
    if (typeof model[name] !== "function") rejectArgument(name, "a function", model[name]);
  }
}

/** Rounds angles to the centres of their classes. */
function rounderOf({ origin, width }: Classes): (radians: Float64Array) => Float64Array {
  return (radians) =>
    radians.map((theta) => wrap(origin + width * Math.round((theta - origin) / width)));
}

/** With a more probable class, rounding widens the estimated law enough to bias the bootstrap. */
const COARSE_CLASS = 0.2;

function coarsenessWarnings(classes: Classes | undefined, law: CircularDistribution): string[] {
  if (!classes || classProbabilities(classes, law).every((p) => p < COARSE_CLASS)) return [];
  return [
    `The angles are rounded to ${classes.count} classes, which is coarse for their spread. The estimates take them as exact, so the p-value may be far too small.`,
  ];
}

/** {@link parametricBootstrap} of a sample that has been read. */
export function bootstrapModel(
  sample: Sample,
  model: NullModel & { readonly allowsForClasses?: boolean },
  options: ParametricBootstrapOptions,
): ParametricBootstrap {
  const level = checkNumber("level", options.level ?? 0.05, { above: 0, below: 1 });
  const { classes, warnings } = resolutionOf(sample, options);
  const { law, values } = measure(model, withoutWeights(sample).radians);
  const names = Object.keys(values);
  if (names.length === 0)
    rejectArgument("statistics", "a function that names one or more", "empty");
  const plan = { n: sample.n, record: classes && rounderOf(classes), cost: FIT_COST * sample.n };
  const columns = resampleModel(model, law, plan, names, options);
  const replicates = columns[0].length;
  return asResult({
    kind: "parametric-bootstrap",
    statistics: names.map((name, s) => ({
      name,
      value: values[name],
      pValue: monteCarloPValue(values[name], columns[s]),
      criticalValue: replicateQuantile(columns[s], 1 - level),
    })),
    level,
    replicates,
    ...classWidthField(classes, sample.frame),
    ...factsOf(sample),
    warnings: [...warnings, ...(model.allowsForClasses ? [] : coarsenessWarnings(classes, law))],
  });
}

/**
 * Tests a family of laws with statistics of your own. Each of 999 resamples is drawn from the
 * estimated law, rounded as the data were, and estimated afresh. Jin (2020), section 2.4.
 *
 * @example
 * parametricBootstrap(headings, {
 *   estimate: (radians) => fitVonMises(radians).distribution,
 *   statistics: (radians, law) => edfStatistics(radians.map(law.cdf).sort()),
 * }).statistics;
 */
export function parametricBootstrap(
  data: AngleInput,
  options: NullModel & ParametricBootstrapOptions,
): ParametricBootstrap {
  checkOptions(options, [...BOOTSTRAP_OPTIONS, "estimate", "statistics"]);
  checkModel(options);
  return bootstrapModel(readSample(data, options), options, options);
}
