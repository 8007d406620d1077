import { GyrestatError, logSumExp, sum, wrap } from "@gyrestat/core";
import { checkNumber, checkOptions, rejectArgument, zeroHarmonics } from "@gyrestat/core/internal";
import { type CircularDistribution, circularDistribution } from "./distribution.ts";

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
  options: { readonly weights?: ArrayLike<number> } = {},
): CircularDistribution<CircularMixtureParameters<Component["parameters"]>> {
  if (!(components?.length > 0)) rejectArgument("components", "one or more laws", "empty");
  checkOptions(options, ["weights"]);
  components.forEach((law, m) => {
    if (typeof law?.pdf !== "function") rejectArgument(`components[${m}]`, "a distribution", law);
  });
  const given = Array.from(options.weights ?? components.map(() => 1), (weight, m) =>
    checkNumber(`weights[${m}]`, weight, { above: 0 }),
  );
  if (given.length !== components.length) {
    throw new GyrestatError(
      "length-mismatch",
      `There are ${components.length} components but ${given.length} weights. Give one for each.`,
    );
  }
  const total = sum(given);
  const weights = given.map((weight) => weight / total);
  const average = (f: (law: Component) => number) =>
    components.reduce((value, law, m) => value + weights[m] * f(law), 0);
  return circularDistribution({
    family: "mixture",
    parameters: { components: [...components], weights },
    location: 0,
    pdf: (delta) => average((law) => law.pdf(delta)),
    logPdf: (delta) =>
      logSumExp(components.map((law, m) => Math.log(weights[m]) + law.logPdf(delta))),
    cumulative(delta) {
      const theta = wrap(delta);
      return average((law) => law.cdf(theta)) - (theta > Math.PI ? 1 : 0);
    },
    moments(order) {
      const mixed = zeroHarmonics(order);
      components.forEach((law, m) => {
        const { cos, sin } = law.moments(order);
        for (let k = 0; k <= order; k++) {
          mixed.cos[k] += weights[m] * cos[k];
          mixed.sin[k] += weights[m] * sin[k];
        }
      });
      return mixed;
    },
    draw(random) {
      let m = 0;
      for (let u = random.uniform(); m < weights.length - 1 && u > weights[m]; m++) u -= weights[m];
      return components[m].draw(random);
    },
  });
}
