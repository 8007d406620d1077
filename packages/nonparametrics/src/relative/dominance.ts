import { floorIndex } from "@gyrestat/core/internal";
import type { GradeTies, TwoSamples } from "./grades.ts";

/** The two empirical distribution functions, as counts, after each distinct value of either. */
export interface Dominance {
  /** Ascending, from -∞, where both counts are 0. */
  readonly values: Float64Array;
  readonly reference: Float64Array;
  readonly comparison: Float64Array;
}

/** Merges two ascending samples, in O(n). */
export function dominanceOf({ reference, comparison }: TwoSamples): Dominance {
  const [values, first, second] = [0, 0, 0].map(
    () => new Float64Array(reference.length + comparison.length + 1),
  );
  values[0] = -Infinity;
  let count = 1;
  for (let i = 0, j = 0; i < reference.length || j < comparison.length; count++) {
    const next = Math.min(reference[i] ?? Infinity, comparison[j] ?? Infinity);
    while (reference[i] === next) i++;
    while (comparison[j] === next) j++;
    values[count] = next;
    first[count] = i;
    second[count] = j;
  }
  return {
    values: values.slice(0, count),
    reference: first.slice(0, count),
    comparison: second.slice(0, count),
  };
}

/** Keeps a product such as 0.07 × 100, which rounds to just over 7, from counting as 8. */
const RANK_SLACK = 1e-9;

/**
 * F₁(F₀⁻¹(t)) for the empirical laws, which is continuous from the left; Molanes López (2007), eq.
 * 1.31. Under `spread` it crosses a tie between the samples in a straight line.
 */
export function empiricalRelativeCdf(
  { reference, comparison }: Dominance,
  ties: GradeTies,
): (t: number) => number {
  const [n0, n1] = [reference, comparison].map((counts) => counts[counts.length - 1]);
  return (t) => {
    if (t === 0) return 0;
    const before = floorIndex(reference, Math.max(0, t * n0 - RANK_SLACK));
    const [from, to] = [before, Math.min(before + 1, reference.length - 1)];
    const share =
      ties === "upper" ? 1 : (t * n0 - reference[from]) / (reference[to] - reference[from]);
    return (comparison[from] + Math.min(1, share) * (comparison[to] - comparison[from])) / n1;
  };
}
