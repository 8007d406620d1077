import { checkNumber, drawExponential } from "@gyrestat/core/internal";
import { momentsByRatio } from "../law.ts";
import { type LinearDistribution, linearDistribution } from "./distribution.ts";

export interface ExponentialParameters {
  /** Above 0. The mean is 1 / rate. */
  readonly rate: number;
}

/**
 * The exponential law, f(x) = λ exp(-λx) for x ≥ 0, with rate λ.
 *
 * @example
 * exponential({ rate: 2 }).survival(30); // exp(-60)
 */
export function exponential({
  rate,
}: ExponentialParameters): LinearDistribution<ExponentialParameters> {
  const logRate = Math.log(checkNumber("rate", rate, { above: 0 }));
  return linearDistribution({
    family: "exponential",
    parameters: { rate },
    support: [0, Infinity],
    mean: 1 / rate,
    variance: 1 / (rate * rate),
    logPdf: (x) => logRate - rate * x,
    cdf: (x) => -Math.expm1(-rate * x),
    survival: (x) => Math.exp(-rate * x),
    logSurvival: (x) => -rate * x,
    quantile: (p) => -Math.log1p(-p) / rate,
    moments: momentsByRatio((k) => k / rate),
    draw: (random) => drawExponential(random) / rate,
  });
}
