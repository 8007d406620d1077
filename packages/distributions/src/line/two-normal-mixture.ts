import { findRoot } from "@gyrestat/core";
import { checkNumber } from "@gyrestat/core/internal";
import type { LinearDistribution } from "./distribution.ts";
import { linearMixture, type LinearMixtureParameters } from "./mixture.ts";
import { normal, type NormalParameters } from "./normal.ts";

export interface TwoNormalParameters {
  readonly mu1: number;
  readonly mu2: number;
  /** The standard deviation of both components. */
  readonly sigma: number;
  /** The weight of the first component, in (0, 1). */
  readonly p: number;
}

/** The boundary lies under this D for every p that a double can hold. */
const LARGEST_BOUNDARY = 20;

/** Checks the parameters, and returns D = |μ₁ - μ₂| / 2σ. */
function separationOf({ mu1, mu2, sigma, p }: TwoNormalParameters): number {
  checkNumber("p", p, { above: 0, below: 1 });
  const gap = Math.abs(checkNumber("mu1", mu1) - checkNumber("mu2", mu2));
  return gap / (2 * checkNumber("sigma", sigma, { above: 0 }));
}

const imbalance = (p: number) => Math.abs(Math.log(p / (1 - p)));

/** The |logit p| at which the second mode vanishes. ln(D - √(D² - 1)) is -acosh D, which is stable. */
function largestImbalance(separation: number): number {
  if (separation <= 1) return 0;
  return 2 * (separation * Math.sqrt((separation - 1) * (separation + 1)) - Math.acosh(separation));
}

/**
 * The mixture p N(μ₁, σ²) + (1 - p) N(μ₂, σ²) of two normal laws with one variance.
 *
 * @example
 * twoNormalMixture({ mu1: 1, mu2: 7, sigma: 2, p: 0.2 }).sample(50, { seed: 1 });
 */
export function twoNormalMixture(
  parameters: TwoNormalParameters,
): LinearDistribution<LinearMixtureParameters<NormalParameters>> {
  separationOf(parameters);
  const { mu1, mu2, sigma, p } = parameters;
  const components = [mu1, mu2].map((mu) => normal({ mu, sigma }));
  return linearMixture(components, { weights: [p, 1 - p] });
}

/**
 * Whether a {@link twoNormalMixture} has two modes. With D = |μ₁ - μ₂| / 2σ, it has if and only if
 * D > 1 and |logit p| < 2 ln(D - √(D² - 1)) + 2D √(D² - 1). This is Behboodian's criterion; Jin
 * (2020), theorem 6.2.1.
 *
 * @example
 * isTwoNormalBimodal({ mu1: 160, mu2: 174, sigma: 7.4, p: 0.5 }); // false
 */
export function isTwoNormalBimodal(parameters: TwoNormalParameters): boolean {
  return largestImbalance(separationOf(parameters)) > imbalance(parameters.p);
}

/**
 * The separation D = |μ₁ - μ₂| / 2σ above which a {@link twoNormalMixture} of weight p has two modes.
 *
 * @example
 * bimodalSeparation(0.5); // 1
 * bimodalSeparation(0.2); // 1.4903...
 */
export function bimodalSeparation(p: number): number {
  const target = imbalance(checkNumber("p", p, { above: 0, below: 1 }));
  return findRoot((d) => largestImbalance(d) - target, { lower: 1, upper: LARGEST_BOUNDARY }).x;
}

/**
 * The weight above which the smaller component of a {@link twoNormalMixture} has a mode of its own,
 * at a separation D = |μ₁ - μ₂| / 2σ. It inverts {@link bimodalSeparation}, and is ½ up to D = 1.
 */
export function bimodalWeight(separation: number): number {
  return 1 / (1 + Math.exp(largestImbalance(checkNumber("separation", separation, { min: 0 }))));
}
