import { scatteredEvaluator, TWO_PI } from "@gyrestat/core";
import { type CircularDistribution, estimateWrappedStable } from "@gyrestat/distributions";
import {
  characteristicDistance,
  edfStatistics,
  type NullModel,
  warpSpeedPair,
  type WarpSpeedPair,
} from "@gyrestat/inference";
import type { Study } from "@gyrestat/reproduction";
import { LAMBDAS, POPULATIONS } from "../designs/stable-fit.ts";

/** Where the thesis's program cuts the Fourier series. For a small γ that is far too soon. */
const SERIES_TERMS = 100;

/** The distribution function from 0 at each angle, by the first terms of its series. */
export function truncatedCdf(law: CircularDistribution, radians: Float64Array): Float64Array {
  const { cos, sin } = law.moments(SERIES_TERMS);
  const series = {
    cos: sin.map((s, r) => r && -s / (Math.PI * r)),
    sin: cos.map((c, r) => r && c / (Math.PI * r)),
  };
  const atZero = series.cos.reduce((total, term) => total + term);
  const [waves] = scatteredEvaluator(radians).evaluate(series);
  return waves.map((wave, i) => radians[i] / TWO_PI + wave - atZero);
}

/** The statistics as the thesis computed them. Its K is max(D⁺, D⁻); `Kuiper` is the true one. */
const AS_PRINTED: NullModel = {
  estimate: (radians) => estimateWrappedStable(radians).distribution,
  statistics(radians, distribution) {
    const { kolmogorov, watson, kuiper } = edfStatistics(
      truncatedCdf(distribution, radians).sort(),
    );
    const values: Record<string, number> = { K: kolmogorov, W: watson, Kuiper: kuiper };
    for (const lambda of LAMBDAS)
      values[`T-${lambda}`] = characteristicDistance(radians, { distribution, lambda });
    return values;
  },
};

/** Tables 2.2 to 2.4: the statistics of one sample and of one resample. */
export const stablePower: Study<{ population: string; n: number }, WarpSpeedPair> = {
  module: import.meta.url,
  name: "stable-power",
  batchSize: 500,
  prepare:
    ({ population, n }) =>
    (seed) =>
      warpSpeedPair(POPULATIONS[population].sample(n, { seed }), { ...AS_PRINTED, seed }),
};
