import {
  circularConvolution,
  type CircularDistribution,
  estimateWrappedStable,
  fitSineSkewedVonMises,
  generalizedVonMises,
  type GeneralizedVonMisesParameters,
  type QuasiLindleySumParameters,
  wrappedGamma,
  wrappedQuasiLindley,
  wrappedStable,
  type WrappedStableParameters,
} from "@gyrestat/distributions";
import {
  characteristicDistance,
  edfStatistics,
  parametricBootstrap,
  sineSkewnessTest,
  symmetryTest,
} from "@gyrestat/inference";
import { type Adapter, anglesOf, type DataInput, type GoldenCase } from "../case.ts";
import { Reshaped } from "../compare.ts";

/** As many as the reference values rest on. */
const RESAMPLES = 4000;

const densities = (law: CircularDistribution, at: number[]) => at.map((theta) => law.pdf(theta));

export const WRAPPED_FAMILY_ADAPTERS: Record<string, Adapter> = {
  "wrapped stable, characteristic function (2.1): pdf, cdf from 0, moments 1 and 2 as [re,im]": ({
    input,
    settings,
  }: GoldenCase<{ theta: number[] }, WrappedStableParameters>) => {
    const law = wrappedStable(settings);
    const { cos, sin } = law.moments(2);
    return {
      pdf: densities(law, input.theta),
      cdf: input.theta.map((theta) => law.cdf(theta)),
      moments: [1, 2].map((r) => [cos[r], sin[r]]),
    };
  },

  "symmetric wrapped stable: moment estimates (2.17) and goodness-of-fit statistics": ({
    input,
    settings,
    value,
  }: GoldenCase<DataInput, { lambda: number[] }, { bootstrapP?: object }>) => {
    const sample = anglesOf(input);
    const statistics = (radians: Float64Array, distribution: CircularDistribution) => ({
      ...edfStatistics(radians.map((theta) => distribution.cdf(theta)).sort()),
      ...Object.fromEntries(
        settings.lambda.map((lambda, l) => [
          `T${l}`,
          characteristicDistance(radians, { distribution, lambda }),
        ]),
      ),
    });
    const arranged = (named: Record<string, number>) => ({
      ...named,
      T: settings.lambda.map((_, l) => named[`T${l}`]),
    });
    const { parameters, distribution } = estimateWrappedStable(sample);
    const { bootstrapP, ...expected } = value;
    const resampled =
      bootstrapP &&
      parametricBootstrap(sample, {
        estimate: (radians) => estimateWrappedStable(radians).distribution,
        statistics,
        replicates: RESAMPLES,
        // The reference treats these angles, which are whole degrees, as exact.
        classWidth: 0,
      }).statistics;
    return new Reshaped(
      {
        statistics: { ...parameters, ...arranged(statistics(sample.radians, distribution)) },
        bootstrapP:
          resampled &&
          arranged(Object.fromEntries(resampled.map(({ name, pValue }) => [name, pValue]))),
      },
      { statistics: expected, bootstrapP },
    );
  },

  "sine-skewed von Mises: global maximum likelihood, likelihood-ratio statistic (5.9), Batschelet statistic (5.15)":
    ({ input, value }: GoldenCase<DataInput, unknown, Record<string, number>>) => {
      const sample = anglesOf(input);
      const { parameters, logLikelihood } = fitSineSkewedVonMises(sample);
      const pValueMethod = "asymptotic";
      const lrt = sineSkewnessTest(sample, { pValueMethod }).statistic;
      const batschelet = symmetryTest(sample, { method: "batschelet", pValueMethod }).statistic;
      const { mu, kappa, lambda, ...others } = value;
      return new Reshaped(
        { parameters, others: { logLik: logLikelihood, lrt, batschelet } },
        { parameters: { mu, kappa, lambda }, others },
      );
    },

  "generalised von Mises pdf, exp(kappa1 cos(t-mu1)+kappa2 cos 2(t-mu2)) normalised": ({
    input,
    settings,
  }: GoldenCase<{ theta: number[] }, GeneralizedVonMisesParameters>) =>
    densities(generalizedVonMises(settings), input.theta),

  "wrapped quasi Lindley pdf and cdf (alpha1), wrapped gamma pdf (shapes 1, 2.5, 4), circular convolution of two WQL laws; by direct wrapping and quadrature":
    ({
      input: { beta },
      settings: { rate, alpha1, alpha2 },
    }: GoldenCase<{ beta: number[] }, QuasiLindleySumParameters>) => {
      const [first, second] = [alpha1, alpha2].map((alpha) => wrappedQuasiLindley({ rate, alpha }));
      return {
        pdf: densities(first, beta),
        cdf: beta.map((theta) => first.cdf(theta)),
        wrappedGamma: [1, 2.5, 4].map((shape) => densities(wrappedGamma({ shape, rate }), beta)),
        convolution: densities(circularConvolution(first, second), beta),
      };
    },
};
