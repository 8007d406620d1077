import { type LinearDistribution, linearDistribution } from "./distribution.ts";
import { normal } from "./normal.ts";

export interface LogNormalParameters {
  /** The mean of ln X. */
  readonly mu: number;
  /** The standard deviation of ln X. */
  readonly sigma: number;
}

/**
 * The law of X when ln X is normal: f(x) = φ((ln x - μ) / σ) / σx for x > 0.
 *
 * @example
 * logNormal({ mu: 0, sigma: 0.5 }).quantile(0.5); // 1
 */
export function logNormal({
  mu,
  sigma,
}: LogNormalParameters): LinearDistribution<LogNormalParameters> {
  const logarithm = normal({ mu, sigma });
  const moment = (k: number) => Math.exp(k * mu + (k * sigma) ** 2 / 2);
  return linearDistribution({
    family: "log-normal",
    parameters: { mu, sigma },
    support: [0, Infinity],
    mean: moment(1),
    variance: Math.expm1(sigma * sigma) * moment(1) ** 2,
    logPdf: (x) => (x === 0 ? -Infinity : logarithm.logPdf(Math.log(x)) - Math.log(x)),
    cdf: (x) => logarithm.cdf(Math.log(x)),
    survival: (x) => logarithm.survival(Math.log(x)),
    logCdf: (x) => logarithm.logCdf(Math.log(x)),
    logSurvival: (x) => logarithm.logSurvival(Math.log(x)),
    quantile: (p) => Math.exp(logarithm.quantile(p)),
    moments: (order) => new Float64Array(order + 1).map((_, k) => moment(k)),
    draw: (random) => Math.exp(logarithm.draw(random)),
  });
}
