import { dawson, normalCdf, normalLogCdf, normalLogPdf, owensT } from "@gyrestat/core";
import { checkNumber } from "@gyrestat/core/internal";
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
