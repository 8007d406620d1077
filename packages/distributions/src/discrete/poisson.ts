import { checkNumber, drawPoisson, gammaTail, logPoissonMass } from "@gyrestat/core/internal";
import { countDistribution, type DiscreteDistribution } from "./distribution.ts";

export interface PoissonParameters {
  /** The mean, at least 0. */
  readonly lambda: number;
}

/**
 * The Poisson law, P(X = k) = λᵏ exp(-λ) / k!.
 *
 * @example
 * poisson({ lambda: 5 }).sample(100, { seed: 1 });
 */
export function poisson({ lambda }: PoissonParameters): DiscreteDistribution<PoissonParameters> {
  checkNumber("lambda", lambda, { min: 0 });
  return countDistribution({
    family: "Poisson",
    parameters: { lambda },
    support: [0, lambda === 0 ? 0 : Infinity],
    mean: lambda,
    variance: lambda,
    logPmf: (k) => logPoissonMass(k, lambda),
    cdf: (k) => gammaTail(lambda, k + 1, true),
    survival: (k) => gammaTail(lambda, k + 1, false),
    draw: (random) => drawPoisson(random, lambda),
  });
}
