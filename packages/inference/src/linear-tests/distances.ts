import type { Alternative } from "../hypothesis/alternative.ts";
import { asymptotic, type Significance } from "../hypothesis/report.ts";
import { kolmogorovLaw } from "../laws/kolmogorov-laws.ts";
import type { NullLaw } from "../laws/null-law.ts";
import {
  andersonDarlingLaw,
  cramerVonMisesLaw,
  type QuadraticLawOptions,
} from "../laws/quadratic-laws.ts";
import type { Verdict } from "../hypothesis/routes.ts";

/** A statistic with its p-value. */
export interface Measured extends Verdict {
  readonly statistic: number;
}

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

/** The gaps of an ascending sample from a law, given its distribution function at and just under each value. */
export function gapsFrom(sorted: Float64Array, at: Float64Array, under: Float64Array = at): Gaps {
  const n = sorted.length;
  let [dPlus, dMinus, dPlusAt, dMinusAt] = [0, 0, sorted[n - 1], sorted[0]];
  for (let i = 0; i < n; i++) {
    if ((i + 1) / n - at[i] > dPlus) [dPlus, dPlusAt] = [(i + 1) / n - at[i], sorted[i]];
    if (under[i] - i / n > dMinus) [dMinus, dMinusAt] = [under[i] - i / n, sorted[i]];
  }
  return { dPlus, dMinus, dPlusAt, dMinusAt };
}

export function byKolmogorovLimit(gap: number, size: number, side: Alternative): Significance {
  const law = kolmogorovLaw({ sides: side === "two-sided" ? 2 : 1 });
  return asymptotic(law.upperTail(gap * Math.sqrt(size)));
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
