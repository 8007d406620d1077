import {
  betaLogCdf,
  checkCount,
  checkNumber,
  drawBinomial,
  logPoissonMass,
} from "@gyrestat/core/internal";
import { countDistribution, type DiscreteDistribution } from "./distribution.ts";

export interface BinomialParameters {
  /** A whole number; 1 gives the Bernoulli law. */
  readonly trials: number;
  /** The chance of success in each trial. */
  readonly p: number;
}

/**
 * The binomial law: the number of successes in independent trials.
 *
 * @example
 * binomial({ trials: 10, p: 0.5 }).cdf(2); // 56 / 1024
 */
export function binomial({
  trials,
  p,
}: BinomialParameters): DiscreteDistribution<BinomialParameters> {
  const n = checkCount("trials", trials, 0);
  const q = 1 - checkNumber("p", p, { min: 0, max: 1 });
  const logit = Math.log(p / q);
  return countDistribution({
    family: "binomial",
    parameters: { trials, p },
    support: [p === 1 ? n : 0, p === 0 ? 0 : n],
    mean: n * p,
    variance: n * p * q,
    // It is the law of one Poisson count given its sum with another.
    logPmf: (k) => logPoissonMass(k, n * p) + logPoissonMass(n - k, n * q) - logPoissonMass(n, n),
    cdf: (k) => Math.exp(betaLogCdf(-logit, n - k, k + 1)),
    survival: (k) => Math.exp(betaLogCdf(logit, k + 1, n - k)),
    draw: (random) => drawBinomial(random, n, p),
  });
}
