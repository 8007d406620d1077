import {
  betaLogitQuantile,
  checkNumber,
  drawGamma,
  logBeta,
  softplus,
} from "@gyrestat/core/internal";
import { logPower, momentsByRatio } from "../law.ts";
import { betaTails } from "./beta-tails.ts";
import { type LinearDistribution, linearDistribution } from "./distribution.ts";

export interface FisherFParameters {
  /** The degrees of freedom of the numerator, above 0. */
  readonly numerator: number;
  /** Those of the denominator. Moments of half this order and higher do not exist. */
  readonly denominator: number;
}

/**
 * The F law: the ratio of two independent χ² variates, each divided by its degrees of freedom.
 *
 * @example
 * fisherF({ numerator: 3, denominator: 20 }).survival(4.94); // 0.01
 */
export function fisherF({
  numerator,
  denominator,
}: FisherFParameters): LinearDistribution<FisherFParameters> {
  const a = checkNumber("numerator", numerator, { above: 0 }) / 2;
  const b = checkNumber("denominator", denominator, { above: 0 }) / 2;
  const constant = a * Math.log(a / b) - logBeta(a, b);
  const logit = (x: number) => Math.log(x) + Math.log(a / b);
  const mean = b > 1 ? b / (b - 1) : null;
  return linearDistribution({
    family: "F",
    parameters: { numerator, denominator },
    support: [0, Infinity],
    mean,
    variance: mean === null ? null : b > 2 ? (mean * mean * (a + b - 1)) / (a * (b - 2)) : Infinity,
    logPdf: (x) => constant + logPower(x, a - 1) - (a + b) * softplus(logit(x)),
    ...betaTails(a, b, logit),
    quantile: (p) => (b / a) * Math.exp(betaLogitQuantile(p, a, b)),
    moments: momentsByRatio((k) => (k < b ? (b * (a + k - 1)) / (a * (b - k)) : NaN)),
    draw: (random) => drawGamma(random, a) / a / (drawGamma(random, b) / b),
  });
}
