import { TWO_PI } from "@gyrestat/core";
import { checkNumber } from "@gyrestat/core/internal";
import { type CircularFamily, DIRECTION } from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import {
  type CircularDistribution,
  circularDistribution,
  symmetricMoments,
} from "./distribution.ts";
import { unimodalExtrema } from "./numerical/extrema.ts";

export interface TriangularParameters {
  readonly mu: number;
  /** The mean resultant length, in [0, 4/π²]. */
  readonly rho: number;
}

/** 4/π², at which the density touches zero. */
const LARGEST_RHO = 0.4052847345693511;

/**
 * The triangular law, f(θ) = (4 + π²ρ - 2πρ |θ - μ|) / 8π for |θ - μ| ≤ π.
 *
 * @example
 * triangular({ mu: 0, rho: 0.3 }).cdf(1);
 */
export function triangular({
  mu,
  rho,
}: TriangularParameters): CircularDistribution<TriangularParameters> {
  checkNumber("mu", mu);
  // The law is this share of a full triangle, and the rest is uniform.
  const share = checkNumber("rho", rho, { min: 0, max: LARGEST_RHO }) / LARGEST_RHO;
  const pdf = (delta: number) => (1 + share * (1 - (2 * Math.abs(delta)) / Math.PI)) / TWO_PI;
  return circularDistribution({
    family: "triangular",
    parameters: { mu, rho },
    location: mu,
    extrema: () => unimodalExtrema(rho),
    pdf,
    logPdf: (delta) => Math.log(pdf(delta)),
    cumulative: (delta) => delta * pdf(delta / 2),
    moments: (order) => symmetricMoments(order, (k) => (k % 2 === 1 ? rho / (k * k) : 0)),
    draw: (random) =>
      random.uniform() < share
        ? Math.PI * (random.uniform() - random.uniform())
        : TWO_PI * random.uniform(),
  });
}

export const triangularFamily: CircularFamily<TriangularParameters> = {
  name: "triangular",
  parameters: { mu: DIRECTION, rho: { lower: 0, upper: LARGEST_RHO } },
  distribution: triangular,
  // Each observation puts a kink in the likelihood, and many kinks are local maxima.
  starts: ({ mu, length }) =>
    Array.from({ length: 41 }, (_, j) => ({
      mu: mu + (j - 20) / 25,
      rho: Math.min(length, 0.99 * LARGEST_RHO),
    })),
  rough: true,
};

/** Fits a triangular law by maximum likelihood. */
export function fitTriangular(
  data: FitInput,
  options: FitOptions<TriangularParameters> = {},
): CircularFit<TriangularParameters> {
  return fitFamily(triangularFamily, data, options);
}
