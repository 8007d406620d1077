import type { AngleInput, HypothesisTest, SampleOptions } from "@gyrestat/core";
import { checkOptions, readSample, requireSize, SAMPLE_OPTIONS } from "@gyrestat/core/internal";
import {
  fitSineSkewedVonMises,
  fitVonMises,
  type SineSkewedVonMisesParameters,
} from "@gyrestat/distributions";
import { hasCounts, requireCounts } from "../input/weights.ts";
import { FIT_COST, monteCarlo } from "../resampling/replicate.ts";
import {
  byChiSquare,
  P_VALUE_OPTIONS,
  type PValueOptions,
  resamples,
  testResult,
} from "./report.ts";

export interface SineSkewnessTest extends HypothesisTest {
  /** The sine-skewed fit, with `mu` in the sample's frame. */
  readonly parameters: SineSkewedVonMisesParameters;
}

/** Past this size the bootstrap takes more than a few seconds. */
const BOOTSTRAP_UP_TO = 2000;

function compareFits(data: AngleInput, { missing, weights }: SampleOptions = {}) {
  const options = { missing, weights, standardErrors: false };
  const [symmetric, skewed] = [fitVonMises(data, options), fitSineSkewedVonMises(data, options)];
  return {
    symmetric,
    skewed,
    statistic: Math.max(0, 2 * (skewed.logLikelihood - symmetric.logLikelihood)),
  };
}

/**
 * The likelihood-ratio test of the von Mises law against the sine-skewed one. Jin (2020), eq. 5.9. The
 * information is singular at λ = 0, so the χ²₁ law is approached slowly, and the default p-value is a
 * parametric bootstrap up to 2,000 observations. Unlike {@link symmetryTest}, it may also reject a
 * symmetric law that is not von Mises.
 *
 * @example
 * sineSkewnessTest(headings).pValue;
 */
export function sineSkewnessTest(
  data: AngleInput,
  options: SampleOptions & PValueOptions<"asymptotic" | "bootstrap"> = {},
): SineSkewnessTest {
  checkOptions(options, [...SAMPLE_OPTIONS, ...P_VALUE_OPTIONS]);
  const sample = readSample(data, options);
  requireSize(sample, 4, "A test of sine skewness");
  const { symmetric, skewed, statistic } = compareFits(data, options);
  const resampled = resamples(
    options,
    "bootstrap",
    sample.n <= BOOTSTRAP_UP_TO && hasCounts(sample),
  );
  if (resampled) requireCounts(sample, "the bootstrap");
  const significance = resampled
    ? monteCarlo(
        "bootstrap",
        statistic,
        {
          cost: FIT_COST * sample.n,
          draw: (seed) => compareFits(symmetric.distribution.sample(sample.n, { seed })).statistic,
        },
        options,
      )
    : byChiSquare(statistic, 1);
  return testResult(sample, {
    test: "Sine-skewed likelihood ratio",
    nullHypothesis: "The distribution is von Mises, with no sine skewness.",
    statistic,
    ...significance,
    parameters: skewed.parameters,
    warnings: resampled
      ? []
      : [
          "The χ² p-value is somewhat too small: a 5% test rejects about 8% of von Mises samples of 50 to 200.",
        ],
  });
}
