import { besselRatio, type Harmonics } from "@gyrestat/core";
import { cartwright, mobiusVonMises, projectedNormal, triangular } from "@gyrestat/distributions";
import {
  angleOnAngleRegression,
  angleOnLinearRegression,
  changePointTest,
  circularQuantiles,
  circularRange,
  equalConcentrationTest,
  pairwiseDistances,
  rangeTest,
  vonMisesConcentration,
  wallraffTest,
} from "@gyrestat/inference";
import { type Adapter, type GoldenCase, mapValues } from "../case.ts";
import { statisticAndP } from "./tests.ts";

type OneSample<Settings = unknown> = GoldenCase<{ x: number[] }, Settings>;
type Groups<Settings = unknown> = GoldenCase<{ groups: number[][] }, Settings>;

/** For the cases that tools/golden/circular-peer.R writes. */
export const CIRCULAR_PEER_ADAPTERS: Record<string, Adapter> = {
  "densities of four more families": ({
    input,
    settings,
  }: GoldenCase<{ theta: number[] }, Record<string, never>>) =>
    mapValues(
      { mobius: mobiusVonMises, triangular, cartwright, projected: projectedNormal },
      (family, name) => input.theta.map((theta) => family(settings[name]).pdf(theta)),
    ),

  "quantiles, range and range test": ({
    input,
    settings,
  }: OneSample<{ probabilities: number[] }>) => ({
    quantiles: circularQuantiles(input.x, settings),
    range: circularRange(input.x).length,
    p: rangeTest(input.x).pValue,
  }),

  "von Mises concentration with and without the bias correction": ({ input }: OneSample) => ({
    plain: vonMisesConcentration(input.x),
    corrected: vonMisesConcentration(input.x, { biasCorrection: true }),
  }),

  "pairwise distances": ({ input }: OneSample) =>
    Object.fromEntries(
      (["arc", "chord", "cosine"] as const).map((metric) => [
        metric,
        pairwiseDistances(input.x, { metric }).values,
      ]),
    ),

  "change point in mean direction": ({ input }: OneSample) => {
    const { statistic, before } = changePointTest(input.x);
    return { rmax: statistic, k: before };
  },

  "equal concentration test": ({ input }: Groups) =>
    statisticAndP(equalConcentrationTest(input.groups)),

  "Wallraff test": ({ input, settings }: Groups<{ reference: number }>) =>
    statisticAndP(wallraffTest(input.groups, settings)),

  "regression of an angle on an angle": ({
    input,
    settings,
  }: GoldenCase<{ x: number[]; y: number[] }, { order: number }>) => {
    const fit = angleOnAngleRegression(input.x, input.y, { order: settings.order });
    const listed = ({ cos, sin }: Harmonics) => [...cos, ...sin.subarray(1)];
    return {
      rho: fit.rho,
      fitted: fit.predict(input.x),
      residualLength: besselRatio(fit.kappa),
      cosY: listed(fit.coefficients.cosY),
      sinY: listed(fit.coefficients.sinY),
      higherOrderP: fit.higherOrder.map((test) => test.pValue),
    };
  },

  "regression of an angle on real covariates": ({
    input: { y, ...covariates },
  }: GoldenCase<{ a: number[]; b: number[]; y: number[] }>) => {
    const { mu, kappa, coefficients } = angleOnLinearRegression(covariates, y, { centre: false });
    return {
      mu,
      slopes: coefficients.map((term) => term.estimate),
      kappa,
    };
  },
};
