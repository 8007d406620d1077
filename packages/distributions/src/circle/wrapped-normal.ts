import { normalCdf, normalLogPdf, TWO_PI } from "@gyrestat/core";
import { checkNumber } from "@gyrestat/core/internal";
import { type CircularFamily, DIRECTION, RESULTANT_LENGTH } from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import {
  type CircularDistribution,
  circularDistribution,
  symmetricMoments,
} from "./distribution.ts";
import { unimodalExtrema } from "./numerical/extrema.ts";
import { wrapLinear } from "./wrapping.ts";

export interface WrappedNormalParameters {
  readonly mu: number;
  /** The mean resultant length exp(-σ²/2), in [0, 1), with σ the deviation before wrapping. */
  readonly rho: number;
}

/** Under this ρ three harmonics are exact to rounding, and fewer than the wraps needed. */
const FOURIER_BELOW = 0.05;
const HARMONICS = [1, 2, 3];

function fourierForm(rho: number): ReturnType<typeof wrapLinear> {
  const series = (term: (k: number) => number) =>
    2 * HARMONICS.reduce((total, k) => total + rho ** (k * k) * term(k), 0);
  return {
    logPdf: (delta) => Math.log1p(series((k) => Math.cos(k * delta))) - Math.log(TWO_PI),
    cumulative: (delta) => (delta + series((k) => Math.sin(k * delta) / k)) / TWO_PI,
  };
}

/**
 * The wrapped normal law, f(θ) = (1 + 2 Σ ρ^(k²) cos k(θ - μ)) / 2π.
 *
 * @example
 * wrappedNormal({ mu: 0, rho: Math.exp(-(sigma ** 2) / 2) });
 */
export function wrappedNormal({
  mu,
  rho,
}: WrappedNormalParameters): CircularDistribution<WrappedNormalParameters> {
  checkNumber("mu", mu);
  checkNumber("rho", rho, { min: 0, below: 1 });
  const sigma = Math.sqrt(-2 * Math.log(rho));
  return circularDistribution({
    family: "wrapped normal",
    parameters: { mu, rho },
    location: mu,
    extrema: () => unimodalExtrema(rho),
    ...(rho < FOURIER_BELOW
      ? fourierForm(rho)
      : wrapLinear(sigma, { logPdf: normalLogPdf, cdf: normalCdf })),
    moments: (order) => symmetricMoments(order, (k) => rho ** (k * k)),
    draw: (random) => (rho === 0 ? TWO_PI * random.uniform() : sigma * random.normal()),
  });
}

export const wrappedNormalFamily: CircularFamily<WrappedNormalParameters> = {
  name: "wrapped normal",
  parameters: { mu: DIRECTION, rho: RESULTANT_LENGTH },
  distribution: wrappedNormal,
  starts: ({ mu, length }) => [{ mu, rho: length }],
};

/** Fits a wrapped normal law by maximum likelihood, starting from the moment estimates. */
export function fitWrappedNormal(
  data: FitInput,
  options: FitOptions<WrappedNormalParameters> = {},
): CircularFit<WrappedNormalParameters> {
  return fitFamily(wrappedNormalFamily, data, options);
}
