import { linearSpace } from "@gyrestat/core";
import { checkCount, deviationOf } from "@gyrestat/core/internal";
import type { ResamplingOptions } from "@gyrestat/inference";
import type { Bandwidth } from "../bandwidth/bandwidth.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { BERNSTEIN_COMPONENTS, type BernsteinMixture, bernsteinMixture } from "./bernstein.ts";
import { type RelativeComputation, WIDEST_PILOT } from "./functionals.ts";
import type { GradedSamples } from "./grades.ts";
import { betaSlopeRoughness } from "./reference-laws.ts";
import type { RelativeBoundary } from "./reflection.ts";
import { uniformCdfBandwidth, uniformKernelCdf } from "./uniform-cdf.ts";

/** The options that selectors read. */
export interface SelectorOptions extends Omit<ResamplingOptions, "replicates"> {
  /** Beta densities in the Bernstein reference. Default 14. */
  readonly components?: number;
  /**
   * Whether the curvature of r is estimated with reflection at 0 and 1. Without it, as in Molanes
   * López (2007), the ends count as curvature wherever r is positive there, and h comes out small.
   * Default: `reflect` for `sheather-jones`, and `none` for `cwik-mielniczuk`.
   */
  readonly functionalBoundary?: RelativeBoundary;
  /** Where to look for h. Default: from about 0.005 to 1. */
  readonly range?: readonly [number, number];
  /** Resamples for the Monte Carlo selectors. Default 200. */
  readonly replicates?: number;
  readonly computation?: RelativeComputation;
}

export const SELECTOR_OPTIONS = [
  "components",
  "functionalBoundary",
  "range",
  "replicates",
  "computation",
  "seed",
  "onProgress",
  "signal",
] as const;

/** A bandwidth, with what its selector worked out on the way. */
export interface Selection extends Bandwidth {
  /** Pilot bandwidths and functionals, under the symbols of Molanes López (2007). */
  readonly pilots?: Readonly<Record<string, number>>;
  /** For an equation, every root found, in ascending order. */
  readonly roots?: readonly number[];
  /** How the functionals were summed. */
  readonly computation?: "exact" | "binned";
}

export type Selector = (data: GradedSamples, kernel: Kernel, options: SelectorOptions) => Selection;

const LEAST_BANDWIDTH = 0.005;
/** A bandwidth this small leaves a distribution function as it is. */
const LEAST_CDF_BANDWIDTH = 1e-9;

/** The Bernstein reference for r, and the bandwidth behind its weights; eqs. 2.33 and 2.34. */
export function bernsteinReference(
  { grades: { values } }: GradedSamples,
  components: number = BERNSTEIN_COMPONENTS,
): BernsteinMixture & { readonly cdfBandwidth: number } {
  const rule = uniformCdfBandwidth(values.length, betaSlopeRoughness(values));
  const cdfBandwidth = Math.min(1, Math.max(LEAST_CDF_BANDWIDTH, rule));
  const knots = linearSpace(0, 1, checkCount("components", components, 5) + 1);
  return {
    ...bernsteinMixture(uniformKernelCdf(values, cdfBandwidth, knots, "unit")),
    cdfBandwidth,
  };
}

/** (1 + κ² Ψ₀) / n₁, which takes the place of 1/n in the formulas for one sample. */
export function noiseOf({ facts }: GradedSamples, psi0: number): number {
  return 1 / facts.comparisonSize + psi0 / facts.referenceSize;
}

/** (R(K) / μ₂(K)²)^(1/5): kernels smooth alike at bandwidths in this proportion. */
export function canonicalScale({ roughness, secondMoment }: Kernel): number {
  return (roughness / secondMoment ** 2) ** (1 / 5);
}

/** Stands for a curvature of 0, or a negative estimate of it, and gives a huge but finite h. */
const LEAST_CURVATURE = 1e-15;

/** The minimiser of the asymptotic MISE; eq. 2.11. */
export function amiseBandwidth(kernel: Kernel, noise: number, psi4: number): number {
  return canonicalScale(kernel) * (noise / Math.max(LEAST_CURVATURE, psi4)) ** (1 / 5);
}

/** The best pilot bandwidth for Ψ of an order, given Ψ of the next even one; remark 2.3.2. */
export function pilotRule(pilot: Kernel, order: number, next: number): (noise: number) => number {
  const factor = Math.abs((2 * pilot.derivative(order)(0)) / (pilot.secondMoment * next));
  // With no curvature at all the product is 0 × ∞.
  return (noise) => Math.min(WIDEST_PILOT, (factor * noise) ** (1 / (order + 3)) || WIDEST_PILOT);
}

/** The usual range, reaching lower for grades that are bunched and that the reference resolves. */
export function usualRange({ grades: { values }, facts }: GradedSamples): [number, number] {
  const bunched = (deviationOf(values) * values.length ** (-1 / 5)) / 2;
  return [Math.min(LEAST_BANDWIDTH, Math.max(bunched || 0, 1 / facts.referenceSize)), 1];
}
