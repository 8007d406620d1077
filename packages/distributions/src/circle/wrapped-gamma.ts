import { type Harmonics, sum, TWO_PI } from "@gyrestat/core";
import { checkNumber, zeroHarmonics } from "@gyrestat/core/internal";
import type { CircularFamily, StartingMoments } from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import { gamma, type GammaParameters } from "../line/gamma.ts";
import {
  gammaParts,
  quasiLindley,
  type QuasiLindleyParameters,
  type QuasiLindleySumParameters,
  quasiLindleySum,
} from "../line/quasi-lindley.ts";
import { type CircularDistribution, circularDistribution } from "./distribution.ts";
import { wrapping } from "./wrapped.ts";

/** Of a mixture of gamma laws with one rate: the sum of weight × (1 - ip/rate)^(-shape). */
function gammaMoments(rate: number, parts: readonly { shape: number; weight: number }[]) {
  return (order: number): Harmonics => {
    const { cos, sin } = zeroHarmonics(order);
    for (let p = 0; p <= order; p++) {
      for (const { shape, weight } of parts) {
        const length = weight * Math.hypot(1, p / rate) ** -shape;
        cos[p] += length * Math.cos(shape * Math.atan2(p, rate));
        sin[p] += length * Math.sin(shape * Math.atan2(p, rate));
      }
    }
    return { cos, sin };
  };
}

/**
 * The gamma law of any positive shape and rate, wrapped. Jin (2020), eq. 4.41, has shape 2.
 *
 * @example
 * wrappedGamma({ shape: 2.5, rate: 0.5 }).meanDirection;
 */
export function wrappedGamma({
  shape,
  rate,
}: GammaParameters): CircularDistribution<GammaParameters> {
  return circularDistribution({
    family: "wrapped gamma",
    parameters: { shape, rate },
    ...wrapping(gamma({ shape, rate })),
    moments: gammaMoments(rate, [{ shape, weight: 1 }]),
  });
}

/** The closed form of a wrapped mixture of the gamma laws of shapes 1 and 2, with `share` on the second. */
function lindleyForm(rate: number, share: number) {
  const lap = TWO_PI * checkNumber("rate", rate, { above: 0 });
  const first = -Math.expm1(-lap);
  // The density is (level + share x) exp(-x) rate / first, where x = rate θ and θ is in [0, 2π).
  const level = 1 - share + (share * lap) / Math.expm1(lap);
  const reach = (delta: number) => rate * (delta < 0 ? delta + TWO_PI : delta);
  return {
    location: 0,
    logPdf: (delta: number) =>
      Math.log((rate / first) * (level + share * reach(delta))) - reach(delta),
    cumulative(delta: number) {
      const x = reach(delta);
      const mass = -(level + share) * Math.expm1(-x) - share * x * Math.exp(-x);
      return mass / first - (delta < 0 ? 1 : 0);
    },
    features: () => [{ at: 0, width: Math.min(0.01, 1 / rate) }],
  };
}

/**
 * The wrapped exponential law, f(θ) = λ exp(-λθ) / (1 - exp(-2πλ)) on [0, 2π), where λ is the rate.
 * Jin (2020), eq. 4.35.
 *
 * @example
 * wrappedExponential({ rate: 0.5 }).quantile(0.5);
 */
export function wrappedExponential({
  rate,
}: {
  readonly rate: number;
}): CircularDistribution<{ readonly rate: number }> {
  return circularDistribution({
    family: "wrapped exponential",
    parameters: { rate },
    ...lindleyForm(rate, 0),
    moments: gammaMoments(rate, [{ shape: 1, weight: 1 }]),
    draw: (random) => -Math.log(random.uniform()) / rate,
    extrema: () => ({ modes: [0], antimodes: [0] }),
  });
}

/**
 * The {@link quasiLindley} law wrapped, in closed form. Jin (2020), eq. 4.34, writes θ for the rate.
 *
 * @example
 * wrappedQuasiLindley({ rate: 0.5, alpha: 2 }).cdf(Math.PI);
 */
export function wrappedQuasiLindley({
  rate,
  alpha,
}: QuasiLindleyParameters): CircularDistribution<QuasiLindleyParameters> {
  const law = quasiLindley({ rate, alpha });
  return circularDistribution({
    family: "wrapped quasi Lindley",
    parameters: { rate, alpha },
    ...lindleyForm(rate, 1 / (1 + alpha)),
    moments: gammaMoments(rate, gammaParts([alpha])),
    draw: (random) => law.draw(random),
  });
}

/**
 * The sum of two independent wrapped quasi Lindley angles with one rate: the {@link quasiLindleySum}
 * wrapped. Jin (2020), eq. 4.49, with its weights corrected.
 *
 * @example
 * wrappedQuasiLindleySum({ rate: 0.5, alpha1: 2, alpha2: 0.3 }).pdf(2);
 */
export function wrappedQuasiLindleySum({
  rate,
  alpha1,
  alpha2,
}: QuasiLindleySumParameters): CircularDistribution<QuasiLindleySumParameters> {
  return circularDistribution({
    family: "wrapped quasi Lindley sum",
    parameters: { rate, alpha1, alpha2 },
    ...wrapping(quasiLindleySum({ rate, alpha1, alpha2 })),
    moments: gammaMoments(rate, gammaParts([alpha1, alpha2])),
  });
}

/** Under its lower end each of these laws is all but uniform. */
const RATE = { lower: 0.01, upper: 1e8, scale: "log" } as const;

/** The rate that would give a gamma law of this shape the sample's mean, were no angle wrapped. */
function rateFor(shape: number, { angles: { radians, weights } }: StartingMoments): number {
  return (shape * sum(weights)) / sum(radians.map((theta, i) => weights[i] * theta));
}

export const wrappedExponentialFamily: CircularFamily<{ readonly rate: number }> = {
  name: "wrapped exponential",
  parameters: { rate: RATE },
  distribution: wrappedExponential,
  starts: (moments) => [{ rate: rateFor(1, moments) }],
};

export const wrappedGammaFamily: CircularFamily<GammaParameters> = {
  name: "wrapped gamma",
  parameters: { shape: { lower: 0.05, upper: 1e6, scale: "log" }, rate: { ...RATE, lower: 0.1 } },
  distribution: wrappedGamma,
  caveat: (_, { angles }) =>
    angles.radians[0] === 0
      ? "An angle is exactly 0, where the density is infinite for any shape under 1, so no such shape was considered. Fit counts in classes."
      : undefined,
  starts: (moments) =>
    [1, 3, 1 + moments.mu ** 2 * moments.kappa].map((shape) => ({
      shape,
      rate: rateFor(shape, moments),
    })),
};

export const wrappedQuasiLindleyFamily: CircularFamily<QuasiLindleyParameters> = {
  name: "wrapped quasi Lindley",
  parameters: { rate: RATE, alpha: { lower: 0, upper: 1000, scale: "asinh" } },
  distribution: wrappedQuasiLindley,
  starts: (moments) =>
    [0.2, 3].map((alpha) => ({ rate: rateFor(1 + 1 / (1 + alpha), moments), alpha })),
};

/** Fits a wrapped exponential law, which starts at the frame's zero, by maximum likelihood. */
export function fitWrappedExponential(
  data: FitInput,
  options: FitOptions<{ readonly rate: number }> = {},
): CircularFit<{ readonly rate: number }> {
  return fitFamily(wrappedExponentialFamily, data, options);
}

/** Fits a wrapped gamma law, which starts at the frame's zero, by maximum likelihood. */
export function fitWrappedGamma(
  data: FitInput,
  options: FitOptions<GammaParameters> = {},
): CircularFit<GammaParameters> {
  return fitFamily(wrappedGammaFamily, data, options);
}

/** Fits a wrapped quasi Lindley law, which starts at the frame's zero, by maximum likelihood. */
export function fitWrappedQuasiLindley(
  data: FitInput,
  options: FitOptions<QuasiLindleyParameters> = {},
): CircularFit<QuasiLindleyParameters> {
  return fitFamily(wrappedQuasiLindleyFamily, data, options);
}
