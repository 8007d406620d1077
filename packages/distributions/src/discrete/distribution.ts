import type { RandomStream, Seed } from "@gyrestat/core";
import { asResult, checkNumber } from "@gyrestat/core/internal";
import { checkPoint, sampler } from "../law.ts";

/** The points that carry a discrete law's mass. */
export interface Atoms {
  /** Ascending. */
  readonly values: Float64Array;
  readonly masses: Float64Array;
}

/** A probability law on separate points of the line. Its functions take any real number. */
export interface DiscreteDistribution<Parameters = object> {
  readonly kind: "discrete-distribution";
  readonly family: string;
  readonly parameters: Parameters;
  /** The least and the greatest possible value; the second may be infinite. */
  readonly support: readonly [lower: number, upper: number];
  readonly mean: number;
  readonly variance: number;
  /** P(X = x). */
  readonly pmf: (x: number) => number;
  /** Finite for every possible value, even when `pmf` underflows. */
  readonly logPmf: (x: number) => number;
  /** P(X ≤ x). */
  readonly cdf: (x: number) => number;
  /** P(X > x), which keeps its digits where `1 - cdf(x)` has none. */
  readonly survival: (x: number) => number;
  /** The least possible x with `cdf(x)` ≥ p. */
  readonly quantile: (p: number) => number;
  /** The possible values. A law of counts leaves out at most `tail` on each side; default 1e-16. */
  readonly atoms: (tail?: number) => Atoms;
  /** One draw. */
  readonly draw: (random: RandomStream) => number;
  /** `n` independent draws. */
  readonly sample: (n: number, options: { readonly seed: Seed }) => Float64Array;
}

/** What a law of counts supplies. Its functions are called only with whole numbers in the support. */
export type CountDefinition<Parameters> = Omit<
  DiscreteDistribution<Parameters>,
  "kind" | "pmf" | "quantile" | "atoms" | "sample"
>;

/** A probability within this share of a step of the distribution function is taken to be on it. */
export const STEP_TOLERANCE: number = 64 * Number.EPSILON;

/** Builds the whole interface of a law on consecutive whole numbers. */
export function countDistribution<Parameters>(
  definition: CountDefinition<Parameters>,
): DiscreteDistribution<Parameters> {
  const [lower, upper] = definition.support;
  const logPmf = (x: number) =>
    Number.isInteger(checkPoint(x)) && x >= lower && x <= upper ? definition.logPmf(x) : -Infinity;
  const pmf = (x: number) => Math.exp(logPmf(x));
  const cdf = (x: number) =>
    checkPoint(x) < lower ? 0 : x >= upper ? 1 : definition.cdf(Math.floor(x));
  const survival = (x: number) =>
    checkPoint(x) < lower ? 1 : x >= upper ? 0 : definition.survival(Math.floor(x));

  /** The least count that has a property which all larger counts share. */
  function least(holds: (count: number) => boolean): number {
    let below = lower - 1;
    let above = Math.max(1, Math.ceil(definition.mean));
    while (!holds(above)) above *= 2;
    for (;;) {
      const middle = Math.floor((below + above) / 2);
      if (middle === below || middle === above) return above;
      if (holds(middle)) above = middle;
      else below = middle;
    }
  }

  return asResult({
    kind: "discrete-distribution",
    ...definition,
    pmf,
    logPmf,
    cdf,
    survival,
    quantile(p) {
      checkNumber("p", p, { min: 0, max: 1 });
      if (p === 0 || p === 1) return definition.support[p];
      if (p <= 0.5) return least((count) => cdf(count) >= p * (1 - STEP_TOLERANCE));
      // The second term is the rounding of p itself.
      const tail = (1 - p) * (1 + STEP_TOLERANCE) + Number.EPSILON;
      return least((count) => survival(count) <= tail || cdf(count) >= p);
    },
    atoms(tail = 1e-16) {
      checkNumber("tail", tail, { above: 0, below: 0.5 });
      const from = least((count) => cdf(count) > tail);
      const to = least((count) => survival(count) <= tail);
      const values = new Float64Array(to - from + 1).map((_, i) => from + i);
      return { values, masses: values.map(pmf) };
    },
    sample: sampler(definition.draw),
  });
}
