import type { DistinctAngles, Matrix, Sample } from "@gyrestat/core";
import type { CircularDistribution } from "../circle/distribution.ts";
import type { Feature } from "../circle/numerical/mass.ts";

/** Parameters by name, as the search handles them: angles in radians. */
export type Point = Readonly<Record<string, number>>;

/** Where one parameter is looked for. */
export interface ParameterRange<Parameters = Point> {
  /** Default -Infinity. */
  readonly lower?: number;
  /** Default Infinity. */
  readonly upper?: number;
  /**
   * The scale on which equal steps matter about equally. `log` suits a positive parameter, `asinh`
   * one that runs from 0 to very large, and `atanh` one within ±1 that is sensitive near its ends. A
   * `direction` is an angle that is reported in the sample's frame; an `angle` stays in radians.
   * Default `linear`.
   */
  readonly scale?: "linear" | "log" | "asinh" | "atanh" | "direction" | "angle";
  /** An upper bound that depends on the other parameters, none of which may have one. */
  readonly ceiling?: (others: Parameters) => number;
}

/** What starting values are made from. Grouped data stand at the midpoints of their classes. */
export interface StartingMoments {
  /** The mean direction, or 0 if there is none. */
  readonly mu: number;
  /** R̄. */
  readonly length: number;
  /** 1 - R̄, to full precision. */
  readonly variance: number;
  /** The von Mises concentration with this R̄. */
  readonly kappa: number;
  /** The means of cos 2(θ - mu) and sin 2(θ - mu). */
  readonly second: { readonly cos: number; readonly sin: number };
  /** The distinct angles with their weights; of a large sample, a few thousand that stand for it. */
  readonly angles: Pick<DistinctAngles, "radians" | "weights">;
}

/** The outcome of a family's own method of maximising its likelihood. */
export interface Solution<Parameters> {
  readonly parameters: Parameters;
  readonly converged: boolean;
  readonly iterations: number;
  /** The observed information, in the order of the family's parameters. */
  readonly information?: Matrix;
}

/** A density up to a factor, with its derivatives. Angles are offsets δ from `location`. */
export interface ScoredKernel {
  readonly location: number;
  /** Near 0 at its highest. */
  readonly logKernel: (delta: number) => number;
  readonly features: readonly Feature[];
  /** Returns `logKernel`, and writes its derivative in each parameter, at a fixed θ, to `slopes`. */
  readonly score: (delta: number, slopes: Float64Array) => number;
}

/**
 * A parametric family, as the likelihood tools see it.
 *
 * @example
 * const twoPeaks: CircularFamily<{ mu: number; kappa: number }> = {
 *   name: "two opposed peaks",
 *   parameters: { mu: { scale: "direction" }, kappa: { lower: 0, upper: 1e4, scale: "asinh" } },
 *   distribution: ({ mu, kappa }) =>
 *     circularMixture([vonMises({ mu, kappa }), vonMises({ mu: mu + Math.PI, kappa })]),
 *   starts: () => [0, 1, 2].map((mu) => ({ mu, kappa: 2 })),
 * };
 */
export interface CircularFamily<Parameters = Point> {
  readonly name: string;
  readonly parameters: { readonly [Name in keyof Parameters]-?: ParameterRange<Parameters> };
  /** May throw `invalid-argument` for values that do not go together; the search then avoids them. */
  distribution(parameters: Parameters): CircularDistribution;
  /** Candidates, whose fixed parameters are then overwritten. The search climbs from the best nine. */
  starts(moments: StartingMoments, fixed: Partial<Parameters>): readonly Parameters[];
  /** A warning, if there is something about this fit that its numbers do not show. */
  caveat?(parameters: Parameters, moments: StartingMoments): string | undefined;
  /** Set if the likelihood has kinks or jumps, which rule out derivatives. */
  readonly rough?: boolean;
  /** Set if the likelihood grows without limit as the law forms a spike on one observation. */
  readonly unbounded?: boolean;
  /** The same law with its derivatives, which makes a search several times faster. */
  kernel?(parameters: Parameters): ScoredKernel;
  /** A better way to the maximum, used for single angles when nothing is fixed or bounded. */
  solve?(sample: Sample, moments: StartingMoments): Solution<Parameters>;
}

/** The range of a location parameter. */
export const DIRECTION = { scale: "direction" } as const;

/** The range of a mean resultant length, up to where a double still resolves 1 - ρ. */
export const RESULTANT_LENGTH = { lower: 0, upper: 0.999999999999999, scale: "atanh" } as const;

/** The range of a concentration such as κ, up to a spread of 1e-4 radians. */
export const CONCENTRATION = { lower: 0, upper: 1e8, scale: "asinh" } as const;

/** The range of a skewness or peakedness. */
export const SIGNED_UNIT = { lower: -1, upper: 1 } as const;
