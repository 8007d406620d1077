import { extent, logSumExp } from "@gyrestat/core";
import { type MixtureOptions, readMixing } from "../mixing.ts";
import { type LinearDistribution, linearDistribution } from "./distribution.ts";

export interface LinearMixtureParameters<Component = object> {
  readonly components: readonly LinearDistribution<Component>[];
  /** Positive, and summing to 1. */
  readonly weights: readonly number[];
}

/**
 * A finite mixture of any laws on the line.
 *
 * @example
 * linearMixture([normal({ mu: 0, sigma: 1 }), normal({ mu: 4, sigma: 2 })], { weights: [3, 1] });
 */
export function linearMixture<Component extends LinearDistribution>(
  components: readonly Component[],
  options: MixtureOptions = {},
): LinearDistribution<LinearMixtureParameters<Component["parameters"]>> {
  const { weights, average, pick } = readMixing("linear-distribution", components, options);
  const laws = [...components];
  const mean = average((law) => law.mean ?? NaN);
  const variance = average((law) => (law.variance ?? NaN) + ((law.mean ?? NaN) - mean) ** 2);
  const logAverage = (name: "logPdf" | "logCdf" | "logSurvival") => (x: number) =>
    logSumExp(laws.map((law, m) => Math.log(weights[m]) + law[name](x)));
  return linearDistribution({
    family: "mixture",
    parameters: { components: laws, weights },
    support: extent(laws.flatMap((law) => law.support)),
    mean: Number.isNaN(mean) ? null : mean,
    variance: Number.isNaN(variance) ? null : variance,
    logPdf: logAverage("logPdf"),
    cdf: (x) => average((law) => law.cdf(x)),
    survival: (x) => average((law) => law.survival(x)),
    logCdf: logAverage("logCdf"),
    logSurvival: logAverage("logSurvival"),
    moments: (order) =>
      new Float64Array(order + 1).map((_, k) => average((law) => law.moments(k)[k])),
    draw: (random) => pick(random).draw(random),
  });
}
