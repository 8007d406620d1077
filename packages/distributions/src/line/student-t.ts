import {
  betaLogCdf,
  betaLogitQuantile,
  checkNumber,
  drawGamma,
  logBeta,
  softplus,
} from "@gyrestat/core/internal";
import { type LinearDistribution, linearDistribution } from "./distribution.ts";

export interface StudentTParameters {
  /** Above 0; 1 gives the Cauchy law. Moments of this order and higher do not exist. */
  readonly degreesOfFreedom: number;
}

/**
 * Student's t law, f(x) ∝ (1 + x² / ν)^(-(ν + 1) / 2), with ν degrees of freedom.
 *
 * @example
 * studentT({ degreesOfFreedom: 10 }).quantile(0.975); // 2.228...
 */
export function studentT({
  degreesOfFreedom,
}: StudentTParameters): LinearDistribution<StudentTParameters> {
  const nu = checkNumber("degreesOfFreedom", degreesOfFreedom, { above: 0 });
  const half = nu / 2;
  const root = Math.sqrt(nu);
  const constant = -Math.log(root) - logBeta(half, 0.5);
  // ν / (ν + X²) has the beta law (ν / 2, ½).
  const logit = (x: number) => 2 * Math.log(root / Math.abs(x));
  const logTail = (x: number) => betaLogCdf(logit(x), half, 0.5) - Math.LN2;
  const cdf = (x: number) => (x < 0 ? Math.exp(logTail(x)) : 1 - Math.exp(logTail(x)));
  const distance = (tail: number) => root * Math.exp(-betaLogitQuantile(2 * tail, half, 0.5) / 2);
  return linearDistribution({
    family: "Student t",
    parameters: { degreesOfFreedom },
    mean: nu > 1 ? 0 : null,
    variance: nu > 2 ? nu / (nu - 2) : nu > 1 ? Infinity : null,
    logPdf: (x) => constant - (half + 0.5) * softplus(-logit(x)),
    cdf,
    survival: (x) => cdf(-x),
    logCdf: logTail,
    logSurvival: logTail,
    quantile: (p) => (p === 0.5 ? 0 : p < 0.5 ? -distance(p) : distance(1 - p)),
    moments(order) {
      const raw = new Float64Array(order + 1).fill(NaN).fill(1, 0, 1);
      for (let k = 1; k <= order && k < nu; k++) {
        raw[k] = k % 2 ? 0 : (raw[k - 2] * nu * (k - 1)) / (nu - k);
      }
      return raw;
    },
    draw: (random) => random.normal() / Math.sqrt(drawGamma(random, half) / half),
  });
}
