import {
  fromRadians,
  GyrestatError,
  type Result,
  type Sample,
  type SampleFacts,
} from "@gyrestat/core";
import { asResult, factsOf, meanResultant } from "@gyrestat/core/internal";
import type { CircularDistribution } from "./distribution.ts";

/** What every maximum-likelihood fit reports. */
export interface LikelihoodFit extends SampleFacts {
  /** With densities per radian. */
  readonly logLikelihood: number;
  /** -2 logLikelihood + 2 (free parameters). */
  readonly aic: number;
  readonly converged: boolean;
  readonly iterations: number;
}

/** A circular family fitted by maximum likelihood. */
export interface CircularFit<Parameters = object> extends Result<"circular-fit">, LikelihoodFit {
  readonly family: string;
  /** The estimates, with `mu` in the sample's frame. */
  readonly parameters: Parameters;
  /** The fitted law, in radians. */
  readonly distribution: CircularDistribution<Parameters>;
}

/** The log-likelihood of a checked sample. */
export function logLikelihoodOf(
  law: CircularDistribution,
  { radians, weights }: Pick<Sample, "radians" | "weights">,
): number {
  let total = 0;
  for (let i = 0; i < radians.length; i++) {
    total += (weights ? weights[i] : 1) * law.logPdf(radians[i]);
  }
  return total;
}

/** The mean resultant, as the start of a fit that has no finite answer for a constant sample. */
export function startingResultant(
  sample: Sample,
  family: string,
): { mu: number; length: number; variance: number; warnings: string[] } {
  const { direction, length, variance } = meanResultant(sample);
  if (variance === 0) {
    throw new GyrestatError(
      "degenerate-sample",
      `All ${sample.n} angles are equal, so the ${family} concentration is unbounded. A fit needs some spread.`,
    );
  }
  const warnings = direction === null ? ["The sample has no mean direction: mu is arbitrary."] : [];
  return { mu: direction ?? 0, length, variance, warnings };
}

/** Completes a fit from the fitted law and the course of its search. */
export function circularFit<Parameters extends { readonly mu: number }>(
  sample: Sample,
  distribution: CircularDistribution<Parameters>,
  search: { converged: boolean; iterations: number; warnings: readonly string[] },
): CircularFit<Parameters> {
  const { family, parameters } = distribution;
  const { converged, iterations } = search;
  const logLikelihood = logLikelihoodOf(distribution, sample);
  const stalled = converged ? [] : [`The fit had not converged after ${iterations} iterations.`];
  return asResult({
    kind: "circular-fit",
    family,
    parameters: { ...parameters, mu: fromRadians(parameters.mu, sample.frame) },
    distribution,
    logLikelihood,
    aic: 2 * Object.keys(parameters).length - 2 * logLikelihood,
    converged,
    iterations,
    ...factsOf(sample),
    warnings: [...search.warnings, ...stalled],
  });
}
