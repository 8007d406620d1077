import { checkNumber, logGamma } from "@gyrestat/core/internal";
import { logPower } from "../law.ts";
import { type LinearDistribution, linearDistribution } from "./distribution.ts";

export interface WeibullParameters {
  /** Above 0; 1 gives the exponential law. */
  readonly shape: number;
  /** Above 0. */
  readonly scale: number;
}

/**
 * The Weibull law, P(X > x) = exp(-(x / λ)ᵏ) for x ≥ 0, with shape k and scale λ.
 *
 * @example
 * weibull({ shape: 2, scale: 8 }).quantile(0.9);
 */
export function weibull({
  shape,
  scale,
}: WeibullParameters): LinearDistribution<WeibullParameters> {
  checkNumber("shape", shape, { above: 0 });
  checkNumber("scale", scale, { above: 0 });
  const hazard = (x: number) => (x / scale) ** shape;
  const cdf = (x: number) => -Math.expm1(-hazard(x));
  const logMoment = (k: number) => logGamma(1 + k / shape);
  const moment = (k: number) => scale ** k * Math.exp(logMoment(k));
  return linearDistribution({
    family: "Weibull",
    parameters: { shape, scale },
    support: [0, Infinity],
    mean: moment(1),
    variance: moment(1) ** 2 * Math.expm1(logMoment(2) - 2 * logMoment(1)),
    logPdf: (x) => Math.log(shape / scale) + logPower(x / scale, shape - 1) - hazard(x),
    cdf,
    survival: (x) => Math.exp(-hazard(x)),
    logCdf: (x) => (hazard(x) < Number.EPSILON ? logPower(x / scale, shape) : Math.log(cdf(x))),
    logSurvival: (x) => -hazard(x),
    quantile: (p) => scale * (-Math.log1p(-p)) ** (1 / shape),
    moments: (order) => new Float64Array(order + 1).map((_, k) => moment(k)),
    draw: (random) => scale * (-Math.log(random.uniform())) ** (1 / shape),
  });
}
