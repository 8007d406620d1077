import type { DiscreteDistribution } from "@gyrestat/distributions";
import { edfStatistics } from "../hypothesis/edf-statistics.ts";
import type { DistanceName } from "./distances.ts";

/** The values uᵢ = F(xᵢ) of an ascending sample, in each form that a statistic may ask for. */
export interface Transforms {
  readonly uniform: () => Float64Array;
  /** Σ sᵢ ln uᵢ + (1 - sᵢ) ln (1 - uᵢ) + 1/2, with sᵢ = (i - 1/2) / n. It keeps the tails that uᵢ rounds away. */
  readonly logScore: () => number;
}

/** A distribution function, and if known the logarithms of its two tails. */
export interface TailFunctions {
  readonly cdf: (x: number) => number;
  readonly logCdf?: (x: number) => number;
  readonly logSurvival?: (x: number) => number;
}

/** Drawing, sorting and transforming a value takes about this many rows of a plain sum. */
export const SORTED_COST = 20;

/** ln ((1 - share) exp(a) + share exp(b)). */
function logBetween(a: number, b: number, share: number): number {
  const top = Math.max(a, b);
  if (top === -Infinity) return top;
  return top + Math.log((1 - share) * Math.exp(a - top) + share * Math.exp(b - top));
}

type Curve = (x: number) => number;

/** Each term carries its share of the constant, which would otherwise cancel the whole sum. */
function scoreTerm(share: number, logBelow: number, logAbove: number): number {
  return 0.5 + share * logBelow + (1 - share) * logAbove;
}

function logScoreOf(below: Float64Array, above: Float64Array): number {
  let total = 0;
  for (let i = 0; i < below.length; i++)
    total += scoreTerm((i + 0.5) / below.length, below[i], above[i]);
  return total;
}

/** Further than this from 0 and 1, one value of the distribution function gives both logarithms to 1e-13. */
const TAIL_FROM = 1e-3;

/** Products of this many such values, and of their running products, cannot underflow. */
const BLOCK = 8;

/** The terms of a block in three logarithms. The weights fall evenly, as do the powers in a product of running products. */
function blockScore(u: Float64Array, from: number): number {
  let [below, above, odds] = [1, 1, 1];
  for (let i = from; i < from + BLOCK; i++) {
    below *= u[i];
    above *= 1 - u[i];
    odds *= below / above;
  }
  const share = (from + BLOCK + 0.5) / u.length;
  return (
    BLOCK / 2 + share * Math.log(below) + (1 - share) * Math.log(above) - Math.log(odds) / u.length
  );
}

function exactTransformsOf(sorted: Float64Array, law: Required<TailFunctions>): Transforms {
  const { cdf, logCdf, logSurvival } = law;
  const n = sorted.length;
  function uniform() {
    const values = new Float64Array(n);
    for (let i = 0; i < n; i++) values[i] = cdf(sorted[i]);
    return values;
  }
  function logScore() {
    const u = uniform();
    let total = 0;
    for (let i = 0; i < n;) {
      if (i + BLOCK <= n && u[i] > TAIL_FROM && 1 - u[i + BLOCK - 1] > TAIL_FROM) {
        total += blockScore(u, i);
        i += BLOCK;
      } else {
        total += scoreTerm((i + 0.5) / n, logCdf(sorted[i]), logSurvival(sorted[i]));
        i++;
      }
    }
    return total;
  }
  return { uniform, logScore };
}

/** Gives values closer than `reach` even steps from `start` to `end`, which are functions of the value. */
function spread(
  sorted: Float64Array,
  reach: number,
  start: Curve,
  end: Curve,
  inLogs: boolean,
): Float64Array {
  const values = new Float64Array(sorted.length);
  for (let from = 0, to = 1; from < sorted.length; from = to++) {
    while (to < sorted.length && sorted[to] - sorted[from] <= reach) to++;
    const [a, b] = [start(sorted[from]), end(sorted[from])];
    for (let i = from; i < to; i++) {
      const share = (i - from + 0.5) / (to - from);
      values[i] = inLogs ? logBetween(a, b, share) : a + share * (b - a);
    }
  }
  return values;
}

/**
 * The transforms of ascending values. If they were rounded to a `width`, those of each class are
 * spread evenly over its probability, so that the rounding itself does not count as a bad fit.
 */
export function transformsOf(sorted: Float64Array, law: TailFunctions, width = 0): Transforms {
  const { cdf, logCdf = (x) => Math.log(cdf(x)), logSurvival = (x) => Math.log1p(-cdf(x)) } = law;
  if (width === 0) return exactTransformsOf(sorted, { cdf, logCdf, logSurvival });
  const half = width / 2;
  const apply = (f: Curve, inLogs: boolean) =>
    spread(
      sorted,
      half,
      (x) => f(x - half),
      (x) => f(x + half),
      inLogs,
    );
  return {
    uniform: () => apply(cdf, false),
    logScore: () => logScoreOf(apply(logCdf, true), apply(logSurvival, true)),
  };
}

/** The same for a discrete law, over the mass of each atom. */
export function atomTransformsOf(sorted: Float64Array, law: DiscreteDistribution): Transforms {
  const { cdf, survival, pmf } = law;
  const under = (x: number) => Math.max(0, cdf(x) - pmf(x));
  const inLogs = (start: Curve, end: Curve) => spread(sorted, 0, start, end, false).map(Math.log);
  return {
    uniform: () => spread(sorted, 0, under, cdf, false),
    logScore: () =>
      logScoreOf(
        inLogs(under, cdf),
        inLogs((x) => survival(x) + pmf(x), survival),
      ),
  };
}

/** The distances of transforms from the uniform law. García-Portugués (2023), eqs. 6.2, 6.5 and 6.7. */
export const DISTANCES: Readonly<Record<DistanceName, (transforms: Transforms) => number>> = {
  "kolmogorov-smirnov": ({ uniform }) => edfStatistics(uniform()).kolmogorov,
  "cramer-von-mises"({ uniform }) {
    const u = uniform();
    let total = 1 / (12 * u.length);
    for (let i = 0; i < u.length; i++) total += (u[i] - (i + 0.5) / u.length) ** 2;
    return total;
  },
  "anderson-darling": ({ logScore }) => -2 * logScore(),
};
