import {
  type AngleInput,
  GyrestatError,
  type RandomStream,
  type Result,
  type Sample,
  type SampleFacts,
  wrap,
} from "@gyrestat/core";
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
import { replicateQuantile } from "../resampling/replicate-quantile.ts";
import {
  FIT_COST,
  replicate,
  RESAMPLING_OPTIONS,
  type ResamplingOptions,
} from "../resampling/replicate.ts";

/** A null hypothesis with unknown parameters, and how to measure a sample's distance from it. */
export interface NullModel {
  /** The law of the hypothesis that suits these angles, in radians. */
  readonly estimate: (radians: Float64Array) => CircularDistribution;
  /** Named statistics, each large when the law fits the angles badly. */
  readonly statistics: (
    radians: Float64Array,
    law: CircularDistribution,
  ) => Readonly<Record<string, number>>;
}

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

/** A resample that cannot be fitted is drawn again, as the data themselves could be. */
const MOST_REDRAWS = 100;

/** Throws unless a value has the two functions of a null model. */
export function checkModel(model: NullModel): void {
  for (const name of ["estimate", "statistics"] as const) {
    if (typeof model[name] !== "function") rejectArgument(name, "a function", model[name]);
  }
}

/** The estimated law of some angles, and their statistics. */
export function measure(
  model: NullModel,
  radians: Float64Array,
): { law: CircularDistribution; values: Readonly<Record<string, number>> } {
  const law = model.estimate(radians);
  const values = model.statistics(radians, law);
  for (const name in values) checkNumber(`The statistic ${name}`, values[name]);
  return { law, values };
}

/** The statistics of one sample from `law`, rounded to any classes and fitted afresh. */
export function measureResample(
  model: NullModel,
  law: CircularDistribution,
  plan: { readonly n: number; readonly classes?: Classes },
  random: RandomStream,
): Readonly<Record<string, number>> {
  const { n, classes } = plan;
  for (let attempt = 1; ; attempt++) {
    const drawn = law.sample(n, { seed: random });
    const recorded = classes
      ? drawn.map((theta) =>
          wrap(
            classes.origin + classes.width * Math.round((theta - classes.origin) / classes.width),
          ),
        )
      : drawn;
    try {
      return measure(model, recorded).values;
    } catch (error) {
      const degenerate = error instanceof GyrestatError && error.code === "degenerate-sample";
      if (!degenerate || attempt === MOST_REDRAWS) throw error;
    }
  }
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
  const columns = names.map((): number[] => []);
  const draw = (random: RandomStream) => {
    const resampled = measureResample(model, law, { n: sample.n, classes }, random);
    names.forEach((name, s) => columns[s].push(resampled[name]));
    return resampled[names[0]];
  };
  const replicates = replicate({ cost: FIT_COST * sample.n, draw }, options).length;
  return asResult({
    kind: "parametric-bootstrap",
    statistics: names.map((name, s) => ({
      name,
      value: values[name],
      pValue: monteCarloPValue(values[name], columns[s]),
      criticalValue: replicateQuantile(Float64Array.from(columns[s]), 1 - level),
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
