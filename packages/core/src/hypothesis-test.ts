import type { Result } from "./result.ts";

/** Where a p-value comes from. `simulation` draws from a null law that has no unknown parameter. */
export type PValueMethod = "exact" | "asymptotic" | "simulation" | "permutation" | "bootstrap";

/** What every test reports. A test may add fields of its own. */
export interface HypothesisTest extends Result<"hypothesis-test"> {
  /** Its name, such as "Rayleigh". */
  readonly test: string;
  /** What a small p-value speaks against, in words. */
  readonly nullHypothesis: string;
  readonly statistic: number;
  /** Of a χ² or t reference law; for an F law, numerator and denominator. */
  readonly degreesOfFreedom?: number | readonly [number, number];
  readonly pValue: number;
  readonly method: PValueMethod;
  /** How many random samples the p-value rests on, if any. */
  readonly replicates?: number;
  /** Observations used, over all groups. */
  readonly n: number;
  /** Rows dropped for a missing value. */
  readonly missing: number;
}

/** An interval estimate. For a direction it is the arc from `lower` on to `upper`, perhaps past 0. */
export interface ConfidenceInterval {
  readonly lower: number;
  readonly upper: number;
}

/** Statistics this close, relatively, are equal but for the order of their sums. */
const TIE_TOLERANCE = 1e-10;

/**
 * The share of null replicates at least as large as the observed statistic, which counts as one of
 * them. So the p-value is never 0, and the test holds its level for any number of replicates.
 */
export function monteCarloPValue(observed: number, replicates: ArrayLike<number>): number {
  const least = observed - TIE_TOLERANCE * Math.abs(observed);
  let count = 1;
  for (let i = 0; i < replicates.length; i++) if (replicates[i] >= least) count++;
  return count / (replicates.length + 1);
}
