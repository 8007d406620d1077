import { normalCdf, normalLogCdf, normalLogPdf, normalQuantile } from "@gyrestat/core";
import { checkNumber } from "@gyrestat/core/internal";
import { type LinearDistribution, linearDistribution } from "./distribution.ts";

export interface NormalParameters {
  readonly mu: number;
  /** The standard deviation. */
  readonly sigma: number;
}

/**
 * The normal law, f(x) = φ((x - μ) / σ) / σ.
 *
 * @example
 * normal({ mu: 170, sigma: 7 }).quantile(0.975);
 */
export function normal({ mu, sigma }: NormalParameters): LinearDistribution<NormalParameters> {
  checkNumber("mu", mu);
  const logSigma = Math.log(checkNumber("sigma", sigma, { above: 0 }));
  return linearDistribution({
    family: "normal",
    parameters: { mu, sigma },
    mean: mu,
    variance: sigma * sigma,
    logPdf: (x) => normalLogPdf((x - mu) / sigma) - logSigma,
    cdf: (x) => normalCdf((x - mu) / sigma),
    survival: (x) => normalCdf((mu - x) / sigma),
    logCdf: (x) => normalLogCdf((x - mu) / sigma),
    logSurvival: (x) => normalLogCdf((mu - x) / sigma),
    quantile: (p) => mu + sigma * normalQuantile(p),
    moments(order) {
      const raw = new Float64Array(order + 1).fill(1);
      for (let k = 1; k <= order; k++) {
        raw[k] = mu * raw[k - 1] + (k > 1 ? (k - 1) * sigma * sigma * raw[k - 2] : 0);
      }
      return raw;
    },
    draw: (random) => mu + sigma * random.normal(),
  });
}
