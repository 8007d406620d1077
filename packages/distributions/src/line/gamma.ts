import {
  checkNumber,
  chiSquareQuantile,
  drawGamma,
  gammaLogTail,
  gammaTail,
  logGamma,
  logPoissonMass,
} from "@gyrestat/core/internal";
import { logPower, momentsByRatio } from "../law.ts";
import { type LinearDistribution, linearDistribution } from "./distribution.ts";

export interface GammaParameters {
  /** Above 0; 1 gives the exponential law. */
  readonly shape: number;
  /** Above 0. The mean is shape / rate. */
  readonly rate: number;
}

/** Beyond this, the terms of the plain log density cancel enough to matter. */
const LARGE_SHAPE = 100;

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
    logPdf: (x) =>
      shape > LARGE_SHAPE
        ? Math.log(rate) + logPoissonMass(shape - 1, rate * x)
        : constant - rate * x + logPower(rate * x, shape - 1),
    cdf: (x) => gammaTail(rate * x, shape, false),
    survival: (x) => gammaTail(rate * x, shape, true),
    logCdf: (x) => gammaLogTail(rate * x, shape, false),
    logSurvival: (x) => gammaLogTail(rate * x, shape, true),
    quantile: (p) => chiSquareQuantile(p, 2 * shape) / (2 * rate),
    moments: momentsByRatio((k) => (shape + k - 1) / rate),
    draw: (random) => drawGamma(random, shape) / rate,
  });
}
