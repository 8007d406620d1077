import type { NumericInput, SampleOptions } from "@gyrestat/core";
import {
  checkNumber,
  checkOptions,
  normalDerivative,
  rejectArgument,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import type { LinearDistribution, NormalMixture, NormalParameters } from "@gyrestat/distributions";
import { type Bandwidth, ruleBandwidth } from "../../bandwidth/bandwidth.ts";
import { searchBandwidth } from "../../bandwidth/search.ts";
import { normalFunctional } from "./functionals.ts";
import { type LineComputation, readLineSample } from "./line-sample.ts";
import { pairSums } from "./pair-sums.ts";

/** How far Gaussian kernel estimates fall from a known mixture of normal laws. */
export interface NormalMixtureErrors {
  /** R(f″), the curvature that AMISE depends on. */
  readonly roughness: number;
  /** The exact mean integrated squared error at bandwidth h and sample size n; eq. 2.33. */
  mise(h: number, n: number): number;
  /** Its asymptotic form; eq. 2.24. */
  amise(h: number, n: number): number;
  /** h_MISE, the global minimiser of `mise`: the best that any fixed bandwidth can do. */
  optimalBandwidth(n: number): Bandwidth;
  /** h_AMISE, the minimiser of `amise`. */
  asymptoticBandwidth(n: number): Bandwidth;
  /** The integrated squared error of the estimate from a sample, as a function of its bandwidth. */
  ise(
    data: NumericInput,
    options?: SampleOptions & { readonly computation?: LineComputation },
  ): (h: number) => number;
  /** The mean of f̂(x); eq. 2.12. */
  mean(x: number, h: number): number;
  /** The variance of f̂(x); eq. 2.13. */
  variance(x: number, h: number, n: number): number;
}

/** h_MISE is sought from h_AMISE over this, to this many standard deviations of the law. */
const SEARCH_MARGIN = 4;

type Truth = NormalMixture | LinearDistribution<NormalParameters>;

function componentsOf(truth: Truth) {
  if (truth?.family !== "normal" && truth?.family !== "normal mixture") {
    rejectArgument("The law", "a normal law or a normalMixture", truth?.family ?? truth);
  }
  const { parameters } = truth;
  return "components" in parameters ? parameters.components : [{ ...parameters, weight: 1 }];
}

const scaledNormal = (order: number, x: number, sigma: number) =>
  normalDerivative(order, x / sigma) / sigma ** (order + 1);

/**
 * The errors of the Gaussian kernel estimate of a mixture of normal laws, all in closed form. Equation
 * numbers are those of García-Portugués (2023). A MISE costs O(components²).
 *
 * @example
 * const errors = normalMixtureErrors(marronWand("claw"));
 * errors.ise(sample)(densityBandwidth(sample).value) / errors.mise(errors.optimalBandwidth(200).value, 200);
 */
export function normalMixtureErrors(truth: Truth): NormalMixtureErrors {
  const components = componentsOf(truth);
  const kernelRoughness = normalFunctional(0);
  const checkWidth = (h: number) => checkNumber("h", h, { above: 0 });
  const checkSize = (n: number) => checkNumber("n", n, { min: 1 });

  /** A derivative at x of the law blurred by a normal of this deviation. */
  function blurred(x: number, deviation: number, order = 0): number {
    let total = 0;
    for (const { weight, mu, sigma } of components) {
      total += weight * scaledNormal(order, x - mu, Math.sqrt(sigma ** 2 + deviation ** 2));
    }
    return total;
  }
  /** Its mean under the law itself, which is w′Ωw of eq. 2.33. */
  const overlap = (deviation: number, order = 0) =>
    components.reduce(
      (total, { weight, mu, sigma }) =>
        total + weight * blurred(mu, Math.hypot(sigma, deviation), order),
      0,
    );
  const [level, roughness] = [overlap(0), overlap(0, 4)];

  function mise(h: number, n: number): number {
    const variance = kernelRoughness / (checkSize(n) * checkWidth(h));
    return variance + (1 - 1 / n) * overlap(Math.SQRT2 * h) - 2 * overlap(h) + level;
  }
  const asymptotic = (n: number) => (kernelRoughness / (roughness * checkSize(n))) ** 0.2;

  return {
    roughness,
    mise,
    amise: (h, n) => kernelRoughness / (checkSize(n) * checkWidth(h)) + (roughness * h ** 4) / 4,
    asymptoticBandwidth: (n) => ruleBandwidth("h", "AMISE", asymptotic(n)),
    optimalBandwidth(n) {
      const widest = SEARCH_MARGIN * Math.sqrt(truth.variance ?? NaN);
      const range = [asymptotic(n) / SEARCH_MARGIN, widest] as const;
      const criterion = (h: number) => mise(h, n);
      return searchBandwidth(
        { parameter: "h", method: "exact MISE", criterion, range, pointsPerDecade: 24 },
        {},
      );
    },
    ise(data, options = {}) {
      checkOptions(options, [...SAMPLE_OPTIONS, "computation"]);
      const sample = readLineSample(data, options);
      const pairs = pairSums(sample, options.computation);
      const { values, weights } = sample.distinct();
      return (h) => {
        const square = pairs.functional(0, Math.SQRT2 * checkWidth(h));
        const cross = values.reduce((total, x, i) => total + weights[i] * blurred(x, h), 0);
        return square - 2 * cross + level;
      };
    },
    mean: (x, h) => blurred(checkNumber("x", x), checkWidth(h)),
    variance(x, h, n) {
      const square =
        (kernelRoughness / checkWidth(h)) * blurred(checkNumber("x", x), h / Math.SQRT2);
      return (square - blurred(x, h) ** 2) / checkSize(n);
    },
  };
}
