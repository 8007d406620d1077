import {
  type AngleInput,
  angles,
  type Frame,
  fromRadians,
  groupedAngles,
  type Sample,
} from "@gyrestat/core";
import {
  checkChoice,
  checkOptions,
  readSample,
  rejectArgument,
  requireSize,
} from "@gyrestat/core/internal";
import {
  type CircularDistribution,
  type Constraints,
  estimateWrappedStable,
  type FamilyOption,
  fitCircular,
  fitVonMises,
  type Point,
  type WrappedStableParameters,
} from "@gyrestat/distributions";
import { edfStatistics, groupedEdfStatistics } from "../hypothesis/edf-statistics.ts";
import { type GroupedTest, testResult } from "../hypothesis/report.ts";
import {
  classCounts,
  type Classes,
  classProbabilities,
  coarseClasses,
  resolutionOf,
} from "../input/classes.ts";
import { withoutWeights } from "../input/weights.ts";
import type { NullModel } from "../resampling/null-model.ts";
import { poissonDistances, USUAL_LAMBDA } from "./characteristic-distance.ts";
import {
  BOOTSTRAP_OPTIONS,
  bootstrapModel,
  type BootstrapStatistic,
  type ParametricBootstrapOptions,
} from "./parametric-bootstrap.ts";

export interface FamilyTestOptions extends ParametricBootstrapOptions {
  /** One or more means for the Poisson weights of {@link characteristicDistance}. Default 0.5. */
  readonly lambda?: number | readonly number[];
  /** Which of the statistics the test is named for; `characteristic` means that of the first λ. */
  readonly statistic?: "watson" | "kuiper" | "characteristic";
}

/** A test that the sample comes from some member of a family. */
export interface FamilyTest<Parameters = Point> extends GroupedTest {
  /** The estimates, with directions in the sample's frame. */
  readonly parameters: Parameters;
  /** Every statistic, from the same resamples. Choose one before you look. */
  readonly statistics: readonly BootstrapStatistic[];
  /** Of the critical values. */
  readonly level: number;
}

const FAMILY_TEST_OPTIONS: readonly (keyof FamilyTestOptions)[] = [
  ...BOOTSTRAP_OPTIONS,
  "lambda",
  "statistic",
];
const POSITIONS = { watson: 0, kuiper: 1, characteristic: 2 } as const;
const FEWEST_ANGLES = 5;

function countsIn(classes: Classes, radians: Float64Array): Float64Array {
  return classCounts({ radians, weights: radians.map(() => 1) }, classes);
}

/** Radians as data in a frame, since a fixed direction is in that frame: as counts, if in classes. */
function inFrame(radians: Float64Array, frame: Frame, classes: Classes | undefined) {
  if (!classes)
    return angles(
      radians.map((theta) => fromRadians(theta, frame)),
      frame,
    );
  const counts = countsIn(classes, radians);
  const breaks = counts.map((_, j) =>
    fromRadians(classes.origin + (j - 0.5) * classes.width, frame),
  );
  return groupedAngles(counts, { ...frame, breaks });
}

function testFamily<Parameters>(
  sample: Sample,
  fit: {
    readonly family: string;
    readonly parameters: Parameters;
    readonly warnings: readonly string[];
  },
  { estimate, classes }: Pick<NullModel, "estimate"> & { readonly classes?: Classes },
  options: FamilyTestOptions & Required<Pick<FamilyTestOptions, "statistic">>,
): FamilyTest<Parameters> {
  const chosen = checkChoice("statistic", options.statistic, [
    "watson",
    "kuiper",
    "characteristic",
  ]);
  const lambdas = [options.lambda ?? USUAL_LAMBDA].flat();
  if (lambdas.length === 0) rejectArgument("lambda", "one or more numbers", "empty");
  const statistics = (radians: Float64Array, law: CircularDistribution) => {
    const { watson, kuiper } = classes
      ? groupedEdfStatistics(countsIn(classes, radians), classProbabilities(classes, law))
      : edfStatistics(radians.map((theta) => law.cdf(theta)).sort());
    const distances = poissonDistances({ radians, n: radians.length }, law, lambdas);
    return {
      Watson: watson,
      Kuiper: kuiper,
      ...Object.fromEntries(lambdas.map((lambda, l) => [`T(${lambda})`, distances[l]])),
    };
  };
  const found = bootstrapModel(
    sample,
    { estimate, statistics, allowsForClasses: classes !== undefined },
    options,
  );
  const { name, value, pValue } = found.statistics[POSITIONS[chosen]];
  return testResult(sample, {
    test: `Bootstrap ${name}`,
    nullHypothesis: `The distribution is ${fit.family}.`,
    statistic: value,
    pValue,
    method: "bootstrap" as const,
    replicates: found.replicates,
    parameters: fit.parameters,
    statistics: found.statistics,
    level: found.level,
    classWidth: found.classWidth,
    warnings: [...fit.warnings, ...found.warnings],
  });
}

/**
 * Tests whether a sample comes from any member of a family, by a parametric bootstrap of Watson's U²
 * (default), Kuiper's V and the {@link characteristicDistance}. Rounded angles are
 * fitted as counts in classes. It costs 1,000 maximum-likelihood fits.
 *
 * @example
 * goodnessOfFitTest(headings, { family: "jones-pewsey" }).pValue;
 */
export function goodnessOfFitTest<Parameters = Point>(
  data: AngleInput,
  options: FamilyOption<Parameters> & Constraints<Parameters> & FamilyTestOptions,
): FamilyTest<Parameters> {
  checkOptions(options as FamilyOption & Constraints<Point> & FamilyTestOptions, [
    ...FAMILY_TEST_OPTIONS,
    "family",
    "fixed",
    "bounds",
  ]);
  const { family, fixed, bounds, statistic = "watson" } = options;
  const sample = readSample(data, options);
  requireSize(sample, FEWEST_ANGLES, "A test of fit");
  const model = { family, fixed, bounds, standardErrors: false };
  const fitTo = (radians: Float64Array, classes?: Classes) =>
    fitCircular(inFrame(radians, sample.frame, classes), model);
  const { radians } = withoutWeights(sample);
  const classes = coarseClasses(
    resolutionOf(sample, options),
    sample.n,
    fitVonMises(radians).distribution,
  );
  const estimate = (drawn: Float64Array) => fitTo(drawn, classes).distribution;
  return testFamily(
    sample,
    fitTo(radians, classes),
    { estimate, classes },
    { ...options, statistic },
  );
}

/**
 * Jin's (2020, chapter 2) test of the symmetric wrapped stable family: the {@link wrappedStableDistance}
 * with a parametric bootstrap of its moment estimates, beside Watson's and Kuiper's statistics. For γ
 * near 1.9 it rejects about twice as often as it should.
 *
 * @example
 * wrappedStableTest(headings, { lambda: [0.3, 1] }).statistics;
 */
export function wrappedStableTest(
  data: AngleInput,
  options: FamilyTestOptions = {},
): FamilyTest<WrappedStableParameters> {
  checkOptions(options, FAMILY_TEST_OPTIONS);
  const { missing, weights, statistic = "characteristic" } = options;
  const sample = readSample(data, options);
  requireSize(sample, FEWEST_ANGLES, "A test of fit");
  const estimate = (radians: Float64Array) => estimateWrappedStable(radians).distribution;
  return testFamily(
    sample,
    estimateWrappedStable(data, { missing, weights }),
    { estimate },
    {
      ...options,
      statistic,
    },
  );
}
