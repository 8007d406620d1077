import { TWO_PI } from "@gyrestat/core";
import { checkNumber, rejectArgument, versine, zeroHarmonics } from "@gyrestat/core/internal";
import { type CircularFamily, DIRECTION } from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import { type CircularDistribution, circularDistribution } from "./distribution.ts";

export interface KatoJonesParameters {
  /** The mean direction. */
  readonly mu: number;
  /** The mean resultant length, from 0 up to (1 - ρ²) / (2 (1 - ρ cos λ)). */
  readonly gamma: number;
  /** In [0, 1). About the mean, the second moment is γρ exp(iλ). */
  readonly rho: number;
  /** In radians. The law is symmetric at 0 and π. */
  readonly lambda: number;
}

/** The γ at which the density touches zero. */
function largestGamma({ rho, lambda }: KatoJonesParameters): number {
  return ((1 - rho) * (1 + rho)) / (2 * (1 - rho + rho * versine(lambda)));
}

/**
 * Kato and Jones's (2015) unimodal law, whose four parameters set the mean, spread, kurtosis and
 * skewness: f(θ) = (1 + 2γ (cos(θ - μ) - ρ cos λ) / (1 + ρ² - 2ρ cos(θ - μ - λ))) / 2π. It is the
 * cardioid at ρ = 0, and the wrapped Cauchy at λ = 0 and γ = ρ.
 *
 * @example
 * katoJones({ mu: 0, gamma: 0.4, rho: 0.5, lambda: 1 }).modes();
 */
export function katoJones(
  parameters: KatoJonesParameters,
): CircularDistribution<KatoJonesParameters> {
  const { mu, gamma, rho, lambda } = parameters;
  checkNumber("mu", mu);
  checkNumber("rho", rho, { min: 0, below: 1 });
  checkNumber("lambda", lambda);
  const largest = largestGamma(parameters);
  if (checkNumber("gamma", gamma, { min: 0 }) > largest * (1 + 4 * Number.EPSILON)) {
    rejectArgument("gamma", `at most ${largest} for this rho and lambda`, gamma);
  }
  const lift = 1 - rho + rho * versine(lambda);
  const distance = (delta: number) => (1 - rho) ** 2 + 2 * rho * versine(delta - lambda);
  const pdf = (delta: number) =>
    Math.max(0, 1 + (2 * gamma * (lift - versine(delta))) / distance(delta)) / TWO_PI;
  return circularDistribution({
    family: "Kato-Jones",
    parameters: { mu, gamma, rho, lambda },
    location: mu,
    pdf,
    logPdf: (delta) => Math.log(pdf(delta)),
    // The Fourier series sums to a complex logarithm.
    cumulative(delta) {
      if (rho === 0) return (delta + 2 * gamma * Math.sin(delta)) / TWO_PI;
      const [cos, sin] = [Math.cos(delta - lambda), Math.sin(delta - lambda)];
      const logDistance = rho < 0.5 ? Math.log1p(rho * (rho - 2 * cos)) : Math.log(distance(delta));
      const turn = Math.atan2(rho * sin, 1 - rho + rho * versine(delta - lambda));
      return (
        (delta + (gamma * (2 * turn * Math.cos(lambda) - logDistance * Math.sin(lambda))) / rho) /
        TWO_PI
      );
    },
    moments(order) {
      const { cos, sin } = zeroHarmonics(order);
      cos[0] = 1;
      for (let p = 1; p <= order; p++) {
        cos[p] = gamma * rho ** (p - 1) * Math.cos((p - 1) * lambda);
        sin[p] = gamma * rho ** (p - 1) * Math.sin((p - 1) * lambda);
      }
      return { cos, sin };
    },
    features: () => [{ at: lambda, width: 1 - rho }],
  });
}

export const katoJonesFamily: CircularFamily<KatoJonesParameters> = {
  name: "Kato-Jones",
  parameters: {
    mu: DIRECTION,
    gamma: { lower: 0, upper: 1, ceiling: largestGamma },
    rho: { lower: 0, upper: 0.99999999, scale: "atanh" },
    lambda: { scale: "angle" },
  },
  distribution: katoJones,
  starts({ mu, length, variance, second }, fixed) {
    const byMoments = {
      rho: Math.min(Math.hypot(second.cos, second.sin) / Math.max(length, 0.01), 1 - variance / 2),
      lambda: Math.atan2(second.sin, second.cos),
    };
    const rho = Math.max(0.3, 1 - Math.sqrt(variance));
    const others = [0, 2 * (rho - 1), 2 * (1 - rho), Math.PI].map((lambda) => ({ rho, lambda }));
    // The wrapped Cauchy shape allows any γ, which matters when that is held.
    const cauchy = { rho: fixed.gamma ?? length, lambda: 0 };
    return [byMoments, cauchy, ...others].map((shape) => {
      const start = { mu, gamma: length, ...shape };
      return { ...start, gamma: Math.min(length, (1 - variance / 10) * largestGamma(start)) };
    });
  },
  unbounded: true,
};

/** Fits a Kato-Jones law by maximum likelihood, from its moment estimates and five other starts. */
export function fitKatoJones(
  data: FitInput,
  options: FitOptions<KatoJonesParameters> = {},
): CircularFit<KatoJonesParameters> {
  return fitFamily(katoJonesFamily, data, options);
}
