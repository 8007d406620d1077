import { dawson, normalCdf, normalLogCdf, normalLogPdf, owensT } from "@gyrestat/core";
import { checkNumber } from "@gyrestat/core/internal";
import { type CircularFamily, DIRECTION } from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import {
  type CircularDistribution,
  circularDistribution,
  symmetricMoments,
} from "./distribution.ts";
import { wrapLinear } from "./wrapping.ts";

export interface WrappedSkewNormalParameters {
  /** The location, which is not the mean direction unless λ = 0. */
  readonly xi: number;
  /** The scale, in (0, 1000]. */
  readonly eta: number;
  /** The skewness: any real number, 0 for the wrapped normal. */
  readonly lambda: number;
}

/** The cost of a density grows with the scale, and beyond this the law is all but uniform. */
const MAX_SCALE = 1000;

/**
 * Pewsey's (2000) wrapped skew-normal law, f(θ) = (2/η) Σᵣ φ(zᵣ) Φ(λzᵣ), where
 * zᵣ = (θ + 2πr - ξ) / η. Oliveira (2013), section 1.2, writes μ for ξ and κ for η.
 *
 * @example
 * wrappedSkewNormal({ xi: Math.PI, eta: 1, lambda: 20 }).sample(500, { seed: 1 });
 */
export function wrappedSkewNormal({
  xi,
  eta,
  lambda,
}: WrappedSkewNormalParameters): CircularDistribution<WrappedSkewNormalParameters> {
  checkNumber("xi", xi);
  checkNumber("eta", eta, { above: 0, max: MAX_SCALE });
  checkNumber("lambda", lambda);
  // A skew-normal variable is skewed |U| + even V, for independent standard normal U and V.
  const even = 1 / Math.hypot(1, lambda);
  const skewed = lambda * even;
  return circularDistribution({
    family: "wrapped skew-normal",
    parameters: { xi, eta, lambda },
    location: xi,
    ...wrapLinear(eta, {
      logPdf: (z) => Math.LN2 + normalLogPdf(z) + normalLogCdf(lambda * z),
      cdf: (z) => normalCdf(z) - 2 * owensT(z, lambda),
    }),
    moments(order) {
      const { cos } = symmetricMoments(order, (k) => Math.exp(-((eta * k) ** 2) / 2));
      // exp(-η²k²/2) erfi(skewed ηk/√2), in a form whose factors cannot overflow.
      const sin = cos.map(
        (_, k) =>
          (2 / Math.sqrt(Math.PI)) *
          Math.exp(-((even * eta * k) ** 2) / 2) *
          dawson(skewed * eta * k * Math.SQRT1_2),
      );
      return { cos, sin };
    },
    draw: (random) => eta * (skewed * Math.abs(random.normal()) + even * random.normal()),
  });
}

export const wrappedSkewNormalFamily: CircularFamily<WrappedSkewNormalParameters> = {
  name: "wrapped skew-normal",
  parameters: {
    xi: DIRECTION,
    eta: { lower: 1e-8, upper: 15, scale: "log" },
    lambda: { lower: -100, upper: 100, scale: "asinh" },
  },
  distribution: wrappedSkewNormal,
  // λ = 0 is always a stationary point, so the search starts on either side of it.
  starts: ({ mu, variance }) =>
    [-5, -1.5, 1.5, 5].map((lambda) => {
      const mean = (Math.sqrt(2 / Math.PI) * lambda) / Math.hypot(1, lambda);
      const eta = Math.min(4, Math.sqrt((-2 * Math.log1p(-variance)) / (1 - mean * mean)));
      return { xi: mu - eta * mean, eta, lambda };
    }),
};

/** Fits a wrapped skew-normal law by maximum likelihood. In small samples λ often runs to ±100. */
export function fitWrappedSkewNormal(
  data: FitInput,
  options: FitOptions<WrappedSkewNormalParameters> = {},
): CircularFit<WrappedSkewNormalParameters> {
  return fitFamily(wrappedSkewNormalFamily, data, options);
}
