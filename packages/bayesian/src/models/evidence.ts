import { rejectArgument } from "@gyrestat/core/internal";

export type Evidence = "none" | "barely worth mentioning" | "substantial" | "strong" | "decisive";

/** Each grade holds above its Bayes factor. */
const GRADES: readonly (readonly [number, Evidence])[] = [
  [100, "decisive"],
  [10, "strong"],
  [3.2, "substantial"],
  [1, "barely worth mentioning"],
];

/**
 * How strongly a Bayes factor speaks for the hypothesis in its numerator, on the scale of Kass and
 * Raftery as given by Jin (2020), table 6.1. For the other hypothesis, pass the reciprocal.
 *
 * @example
 * gradeEvidence(25); // "strong"
 */
export function gradeEvidence(bayesFactor: number): Evidence {
  if (!(bayesFactor >= 0)) rejectArgument("bayesFactor", "a number from 0", bayesFactor);
  return GRADES.find(([threshold]) => bayesFactor > threshold)?.[1] ?? "none";
}
