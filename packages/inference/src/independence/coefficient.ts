import type { Tails } from "../hypothesis/alternative.ts";

/** A statistic with the tails of its null law. */
export interface Referred extends Tails {
  readonly statistic: number;
  readonly degreesOfFreedom?: number;
}

/** A coefficient of correlation, prepared on two columns that both vary. */
export interface Coefficient {
  readonly name: string;
  /** Its value when row i of x is paired with row `order[i]` of y. */
  readonly at: (order: Int32Array) => number;
  readonly asymptotic: (value: number) => Referred;
  /** Absent where there is no exact law, or it would cost too much. */
  readonly exact?: (value: number) => Tails;
  /** The route to take by default. */
  readonly preferred: "exact" | "asymptotic" | "permutation";
}

/** The tails at k of a law on 0, 1, ... that is symmetric, each summed from its own end. */
export function symmetricTails(probabilities: Float64Array, k: number): Tails {
  const upTo = (last: number) => probabilities.subarray(0, last + 1).reduce((a, b) => a + b, 0);
  return { lower: upTo(k), upper: upTo(probabilities.length - 1 - k) };
}
