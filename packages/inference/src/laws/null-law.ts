import { findRoot } from "@gyrestat/core";
import { asResult, checkNumber, floorIndex } from "@gyrestat/core/internal";
import type { Tails } from "../hypothesis/alternative.ts";

/** The law of a test statistic T under its null hypothesis. */
export interface NullLaw {
  readonly kind: "null-law";
  readonly name: string;
  /** The least and the greatest value of T. */
  readonly support: readonly [lower: number, upper: number];
  /** P(T ≤ x). */
  readonly cdf: (x: number) => number;
  /** P(T ≥ x), the p-value of x. A small one is computed directly, and not as 1 - cdf. */
  readonly upperTail: (x: number) => number;
  /** The least x with `cdf(x)` ≥ p. */
  readonly quantile: (p: number) => number;
}

/** The law of a statistic that takes finitely many values. */
export interface LatticeLaw extends NullLaw {
  /** P(T = x). */
  readonly pmf: (x: number) => number;
}

export const fromLower = (p: number): Tails => ({ lower: p, upper: 1 - p });
export const fromUpper = (p: number): Tails => ({ lower: 1 - p, upper: p });

export function tailsOf(law: NullLaw, x: number): Tails {
  return { lower: law.cdf(x), upper: law.upperTail(x) };
}

const point = (x: number) => (x === Infinity || x === -Infinity ? x : checkNumber("x", x));
const probability = (p: number) => Math.min(1, Math.max(0, p));

/** A continuous law on positive values, from its two tails within `support`. */
export function continuousLaw(
  name: string,
  support: NullLaw["support"],
  tailsWithin: (x: number) => Tails,
): NullLaw {
  const [lower, upper] = support;
  const tails = (x: number): Tails =>
    point(x) <= lower ? fromLower(0) : x > upper || x === Infinity ? fromUpper(0) : tailsWithin(x);
  return asResult({
    kind: "null-law",
    name,
    support,
    cdf: (x) => probability(tails(x).lower),
    upperTail: (x) => probability(tails(x).upper),
    quantile(p) {
      checkNumber("p", p, { min: 0, max: 1 });
      if (p === 0 || p === 1) return support[p];
      const excess = (x: number) => (p < 0.5 ? tails(x).lower - p : 1 - p - tails(x).upper);
      let beyond = lower + 1;
      while (excess(beyond) < 0) beyond *= 2;
      return Math.min(upper, findRoot(excess, { lower, upper: beyond }).x);
    },
  });
}

/** Sums of probabilities miss a level such as 1/2 by rounding. */
const LEVEL_SLACK = 1e-12;

/** The law that gives `first`, `first + step`, ... probabilities in proportion to `masses`. */
export function latticeLaw(
  name: string,
  masses: Float64Array,
  first: number,
  step: number,
): LatticeLaw {
  const last = masses.length - 1;
  let total = 0;
  const upTo = masses.map((mass) => (total += mass)).map((mass) => mass / total);
  let rest = 0;
  const from = masses
    .toReversed()
    .map((mass) => (rest += mass))
    .map((mass) => mass / rest)
    .reverse();
  const place = (x: number) => (point(x) - first) / step;
  return asResult({
    kind: "null-law",
    name,
    support: [first, first + step * last],
    pmf: (x) => (masses[place(x)] ?? 0) / total,
    cdf: (x) => upTo[Math.min(last, Math.floor(place(x)))] ?? 0,
    upperTail: (x) => from[Math.max(0, Math.ceil(place(x)))] ?? 0,
    quantile(p) {
      checkNumber("p", p, { min: 0, max: 1 });
      const index = p === 1 ? last : p === 0 ? 0 : floorIndex(upTo, p * (1 - LEVEL_SLACK)) + 1;
      return first + step * index;
    },
  });
}
