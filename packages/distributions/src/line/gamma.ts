import {
  checkNumber,
  chiSquareQuantile,
  drawGamma,
  gammaCdf,
  logGamma,
} from "@gyrestat/core/internal";
import { type LinearDistribution, linearDistribution } from "./distribution.ts";

export interface GammaParameters {
  /** Above 0; 1 gives the exponential law. */
  readonly shape: number;
  /** Above 0. The mean is shape / rate. */
  readonly rate: number;
}

/**
 * The gamma law, f(x) = λᵏ xᵏ⁻¹ exp(-λx) / Γ(k) for x ≥ 0, with shape k and rate λ.
 *
 * @example
 * gamma({ shape: 2, rate: 0.5 }).quantile(0.9);
 */
export function gamma({ shape, rate }: GammaParameters): LinearDistribution<GammaParameters> {
  checkNumber("shape", shape, { above: 0 });
  const constant = Math.log(checkNumber("rate", rate, { above: 0 })) - logGamma(shape);
  return linearDistribution({
    family: "gamma",
    parameters: { shape, rate },
    support: [0, Infinity],
    mean: shape / rate,
    variance: shape / (rate * rate),
    logPdf: (x) => constant - rate * x + (shape === 1 ? 0 : (shape - 1) * Math.log(rate * x)),
    cdf: (x) => gammaCdf(rate * x, shape),
    quantile: (p) => chiSquareQuantile(p, 2 * shape) / (2 * rate),
    moments(order) {
      const raw = new Float64Array(order + 1).fill(1);
      for (let k = 1; k <= order; k++) raw[k] = (raw[k - 1] * (shape + k - 1)) / rate;
      return raw;
    },
    draw: (random) => drawGamma(random, shape) / rate,
  });
}
