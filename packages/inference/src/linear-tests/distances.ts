import type { Alternative } from "../hypothesis/alternative.ts";
import type { NullLaw } from "../laws/null-law.ts";
import {
  andersonDarlingLaw,
  cramerVonMisesLaw,
  type QuadraticLawOptions,
} from "../laws/quadratic-laws.ts";

export type QuadraticKind = "cramer-von-mises" | "anderson-darling";

/** The distances between two distribution functions. */
export type DistanceName = "kolmogorov-smirnov" | QuadraticKind;

export const DISTANCE_TITLES: Readonly<Record<DistanceName, string>> = {
  "kolmogorov-smirnov": "Kolmogorov-Smirnov",
  "cramer-von-mises": "Cramér-von Mises",
  "anderson-darling": "Anderson-Darling",
};

export const QUADRATIC_LAWS: Readonly<
  Record<QuadraticKind, (options?: QuadraticLawOptions) => NullLaw>
> = { "cramer-von-mises": cramerVonMisesLaw, "anderson-darling": andersonDarlingLaw };

/** The widest gaps between the distribution function F of x and the other one, G. */
export interface Gaps {
  /** sup (F - G). */
  readonly dPlus: number;
  /** sup (G - F). */
  readonly dMinus: number;
  /** The values at which, or just under which, they are reached. */
  readonly dPlusAt: number;
  readonly dMinusAt: number;
}

export function sidedGap(
  { dPlus, dMinus }: Pick<Gaps, "dPlus" | "dMinus">,
  alternative: Alternative,
): number {
  if (alternative === "two-sided") return Math.max(dPlus, dMinus);
  return alternative === "greater" ? dPlus : dMinus;
}

/** A tie that adds less than this to a step of √n Fₙ moves a level of 5% by under a point. */
const HARMLESS_STEP = 0.05;

export function tiesMatter(largestTie: number, n: number): boolean {
  return (largestTie - 1) / Math.sqrt(n) > HARMLESS_STEP;
}
