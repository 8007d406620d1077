import { ASYMPTOTIC_FROM } from "../correlation/association.ts";
import type { Tails } from "../hypothesis/alternative.ts";
import { PERMUTED_UP_TO } from "../resampling/rearrangements.ts";

/** A coefficient of correlation, prepared on two columns that both vary. */
export interface Coefficient {
  readonly name: string;
  /** Its value when row i of x is paired with row `order[i]` of y. */
  readonly at: (order: Int32Array) => number;
  /** The t or z of a value, which rises with it. */
  readonly statisticOf: (value: number) => number;
  readonly degreesOfFreedom?: number;
  readonly asymptotic: (value: number) => Tails;
  /** Absent where there is no exact law, or it would cost too much. */
  readonly exact?: (value: number) => Tails;
  /** The route to take by default. */
  readonly preferred: "exact" | "asymptotic" | "permutation";
  /** For a rank coefficient, how many pairs its asymptotic law can count on. */
  readonly informative?: number;
}

/** The asymptotic laws of the rank coefficients need about this many informative pairs. */
export const INFORMATIVE_FROM = 10;

/** The pairs expected outside the commonest value of both variables, given the sizes of their ties. */
export function informativePairs(
  n: number,
  tiesX: readonly number[],
  tiesY: readonly number[],
): number {
  const [x, y] = [tiesX, tiesY].map((ties) => n + 1 - ties.reduce((a, b) => Math.max(a, b), 1));
  return Math.floor((x * y) / n);
}

/** Tied ranks are permuted if there are few, or if nearly all are equal. */
export function routeWithTies(n: number, informative: number): Coefficient["preferred"] {
  const few = n < ASYMPTOTIC_FROM || informative < INFORMATIVE_FROM;
  return few && n <= PERMUTED_UP_TO ? "permutation" : "asymptotic";
}

/** The tails at k of a law on 0, 1, ... that is symmetric, each summed from its own end. */
export function symmetricTails(probabilities: Float64Array, k: number): Tails {
  const upTo = (last: number) => probabilities.subarray(0, last + 1).reduce((a, b) => a + b, 0);
  return { lower: upTo(k), upper: upTo(probabilities.length - 1 - k) };
}
