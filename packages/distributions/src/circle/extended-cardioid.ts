import {
  besselJ,
  findRoot,
  fromRadians,
  type Harmonics,
  type SampleOptions,
  TWO_PI,
  wrap,
} from "@gyrestat/core";
import {
  asResult,
  besselJs,
  checkNumber,
  checkOptions,
  factsOf,
  SAMPLE_OPTIONS,
  zeroHarmonics,
} from "@gyrestat/core/internal";
import type { StartingMoments } from "../likelihood/family.ts";
import type { FitInput } from "../likelihood/fit.ts";
import type { MomentEstimate } from "../likelihood/moment-estimate.ts";
import { readObservations } from "../likelihood/observations.ts";
import { extendKernel, type Extension } from "./argument-transform.ts";
import { type CircularDistribution, circularDistribution, rotateMoments } from "./distribution.ts";

export interface ExtendedCardioidParameters {
  readonly mu: number;
  /** The concentration, in [0, 1]. It is tanh κ of the extended Jones-Pewsey law at ψ = 1. */
  readonly k: number;
  /** Unimodal within ±1. */
  readonly nu: number;
}

type Law = CircularDistribution<ExtendedCardioidParameters>;

/** The moments about μ, from exp(iν sin u) = Σ Jₙ(ν) exp(inu). */
function momentsOf(extension: Extension, nu: number, scale: number, order: number): Harmonics {
  const j = besselJs(order + 1, nu);
  const moments = zeroHarmonics(order);
  const [part, sign] = extension === "symmetric" ? [moments.cos, -1] : [moments.sin, 1];
  moments.cos[0] = 1;
  for (let p = 1; p <= order; p++) part[p] = (scale * (j[p - 1] + sign * (-1) ** p * j[p + 1])) / 2;
  return moments;
}

function extended(extension: Extension, { mu, k, nu }: ExtendedCardioidParameters): Law {
  checkNumber("k", k, { min: 0, max: 1 });
  const mean = extension === "symmetric" ? 1 - k * besselJ(1, checkNumber("nu", nu)) : 1;
  const kernel = {
    logKernel: (delta: number) => Math.log((1 + k * Math.cos(delta)) / (TWO_PI * mean)),
    features: [0, Math.PI].map((at) => ({ at, width: 1 })),
  };
  const definition = extendKernel(kernel, extension, { mu, nu });
  return circularDistribution({
    family: `${extension} extended cardioid`,
    parameters: { mu, k, nu },
    ...definition,
    normalized: true,
    moments: (order) =>
      rotateMoments(momentsOf(extension, nu, k / mean, order), mu - definition.location),
  });
}

/**
 * Papakonstantinou's SEC law, f(θ) = (1 + k cos(u + ν sin u)) / (2π (1 - k J₁(ν))) with u = θ - μ. Its
 * moments are in closed form. Abe et al. (2013), eq. 6.
 *
 * @example
 * symmetricExtendedCardioid({ mu: 0, k: 0.8, nu: -0.5 }).resultantLength;
 */
export function symmetricExtendedCardioid(
  parameters: ExtendedCardioidParameters,
): CircularDistribution<ExtendedCardioidParameters> {
  return extended("symmetric", parameters);
}

/**
 * Papakonstantinou's skew AEC law, f(θ) = (1 + k sin(u + ν sin u)) / 2π with u = θ - μ. About μ its
 * cosine moments are 0 and its sine moments k (Jₚ₋₁(ν) + (-1)ᵖ Jₚ₊₁(ν)) / 2, so that the mean is
 * μ + π/2 and ρ = k J₁′(ν). Abe et al. (2013), eq. 8 and section 3.2.3.
 *
 * @example
 * asymmetricExtendedCardioid({ mu: 0, k: 0.8, nu: 0.5 }).moments(2).sin;
 */
export function asymmetricExtendedCardioid(
  parameters: ExtendedCardioidParameters,
): CircularDistribution<ExtendedCardioidParameters> {
  return extended("asymmetric", parameters);
}

/** Just past the first zero of J₁′, at 1.8412, where the ratio of the moments has its pole. */
const PAST_POLE = 1.85;

/** The AEC moment estimates in radians. As printed they give only |ν|, whose sign is that of -b̄₂. */
export function cardioidMoments({
  mu,
  length,
  second,
}: StartingMoments): ExtendedCardioidParameters {
  const ratio = Math.hypot(second.cos, second.sin) / Math.max(length, Number.EPSILON);
  const sinesAt = (nu: number) => momentsOf("asymmetric", nu, 1, 2).sin;
  const size = findRoot((nu) => sinesAt(nu)[2] - ratio * sinesAt(nu)[1], {
    lower: 0,
    upper: PAST_POLE,
  }).x;
  return {
    mu: wrap(mu - Math.PI / 2),
    k: length && length / sinesAt(size)[1],
    nu: second.sin > 0 ? -size : size,
  };
}

/**
 * Moment estimates of the AEC law: μ is the mean direction less π/2, ν solves
 * 2 J₂(ν) / (ν J₁′(ν)) = R̄₂ / R̄₁, and k = R̄₁ / J₁′(ν). Counts stand at the midpoints of their classes.
 * Abe et al. (2013), section 3.2.4.
 *
 * @example
 * estimateAsymmetricCardioid(cases).parameters; // { mu, k, nu }
 */
export function estimateAsymmetricCardioid(
  data: FitInput,
  options: SampleOptions = {},
): MomentEstimate<ExtendedCardioidParameters> {
  checkOptions(options, SAMPLE_OPTIONS);
  const family = "asymmetric extended cardioid";
  const observations = readObservations(data, options);
  const moments = observations.moments(family);
  const { mu, k, nu } = cardioidMoments(moments);
  const warnings = [
    moments.length === 0 && "The sample has no mean direction, so mu and nu are arbitrary.",
    Math.abs(nu) > 1 && "nu is outside ±1, where the law has several modes.",
    k > 1 && "k is above 1, so no law of the family is this concentrated.",
  ].filter((warning) => typeof warning === "string");
  return asResult({
    kind: "moment-estimate",
    family,
    parameters: { mu: fromRadians(mu, observations.sample.frame), k, nu },
    outOfRange: warnings.length > 0,
    distribution: asymmetricExtendedCardioid({ mu, k: Math.min(1, k), nu }),
    ...factsOf(observations.sample),
    warnings,
  });
}
