import { logSumExp, wrap } from "@gyrestat/core";
import { zeroHarmonics } from "@gyrestat/core/internal";
import { type MixtureOptions, readMixing } from "../mixing.ts";
import { type CircularDistribution, circularDistribution } from "./distribution.ts";
import { peaksOf } from "./shape.ts";

export interface CircularMixtureParameters<Component = object> {
  readonly components: readonly CircularDistribution<Component>[];
  /** Positive, and summing to 1. */
  readonly weights: readonly number[];
}

/**
 * A finite mixture of any circular laws. The weights are scaled to sum to 1, and are equal by
 * default.
 *
 * @example
 * circularMixture([vonMises({ mu: 3, kappa: 5 }), wrappedCauchy({ mu: 4, rho: 0.9 })], {
 *   weights: [4, 1],
 * });
 */
export function circularMixture<Component extends CircularDistribution>(
  components: readonly Component[],
  options: MixtureOptions = {},
): CircularDistribution<CircularMixtureParameters<Component["parameters"]>> {
  const { weights, average, pick } = readMixing("circular-distribution", components, options);
  const laws = [...components];
  return circularDistribution({
    family: "mixture",
    parameters: { components: laws, weights },
    location: 0,
    pdf: (delta) => average((law) => law.pdf(delta)),
    logPdf: (delta) => logSumExp(laws.map((law, m) => Math.log(weights[m]) + law.logPdf(delta))),
    cumulative(delta) {
      const theta = wrap(delta);
      return average((law) => law.cdf(theta)) - (theta > Math.PI ? 1 : 0);
    },
    moments(order) {
      const mixed = zeroHarmonics(order);
      laws.forEach((law, m) => {
        const { cos, sin } = law.moments(order);
        for (let k = 0; k <= order; k++) {
          mixed.cos[k] += weights[m] * cos[k];
          mixed.sin[k] += weights[m] * sin[k];
        }
      });
      return mixed;
    },
    draw: (random) => pick(random).draw(random),
    features: () => laws.flatMap((law) => peaksOf(law)),
  });
}
