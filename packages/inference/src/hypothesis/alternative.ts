import { normalCdf } from "@gyrestat/core";
import { checkChoice, fTail } from "@gyrestat/core/internal";

/** The departure that a test looks for. Each test says what `less` and `greater` mean for it. */
export type Alternative = "two-sided" | "less" | "greater";

export interface AlternativeOptions {
  /** Default `two-sided`. */
  readonly alternative?: Alternative;
}

/** P(T ≤ t) and P(T ≥ t) under the null. For a discrete law they sum to more than 1. */
export interface Tails {
  readonly lower: number;
  readonly upper: number;
}

export function readAlternative({ alternative = "two-sided" }: AlternativeOptions): Alternative {
  return checkChoice("alternative", alternative, ["two-sided", "less", "greater"]);
}

/** The tail that the alternative names, or twice the smaller one. */
export function sidedPValue({ lower, upper }: Tails, alternative: Alternative): number {
  if (alternative === "two-sided") return Math.min(1, 2 * Math.min(lower, upper));
  return alternative === "less" ? lower : upper;
}

export function normalTails(z: number): Tails {
  return { lower: normalCdf(z), upper: normalCdf(-z) };
}

export function studentTails(t: number, degreesOfFreedom: number): Tails {
  const far = fTail(t * t, 1, degreesOfFreedom) / 2;
  return t < 0 ? { lower: far, upper: 1 - far } : { lower: 1 - far, upper: far };
}
