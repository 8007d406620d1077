import type { DiscreteDistribution } from "@gyrestat/distributions";
import { edfStatistics } from "../hypothesis/edf-statistics.ts";
import type { DistanceName } from "./distances.ts";

/** The values uᵢ = F(xᵢ) of an ascending sample, in each form that a statistic may ask for. */
export interface Transforms {
  readonly uniform: () => Float64Array;
  /** ln uᵢ and ln (1 - uᵢ), which keep the tails that uᵢ rounds away. */
  readonly logBelow: () => Float64Array;
  readonly logAbove: () => Float64Array;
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
  const half = width / 2;
  const apply = (f: Curve, inLogs: boolean) => () => {
    if (width > 0)
      return spread(
        sorted,
        half,
        (x) => f(x - half),
        (x) => f(x + half),
        inLogs,
      );
    const values = new Float64Array(sorted.length);
    for (let i = 0; i < values.length; i++) values[i] = f(sorted[i]);
    return values;
  };
  return {
    uniform: apply(cdf, false),
    logBelow: apply(logCdf, true),
    logAbove: apply(logSurvival, true),
  };
}

/** The same for a discrete law, over the mass of each atom. */
export function atomTransformsOf(sorted: Float64Array, law: DiscreteDistribution): Transforms {
  const { cdf, survival, pmf } = law;
  const under = (x: number) => Math.max(0, cdf(x) - pmf(x));
  const inLogs = (start: Curve, end: Curve) => () =>
    spread(sorted, 0, start, end, false).map(Math.log);
  return {
    uniform: () => spread(sorted, 0, under, cdf, false),
    logBelow: inLogs(under, cdf),
    logAbove: inLogs((x) => survival(x) + pmf(x), survival),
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
  "anderson-darling"({ logBelow, logAbove }) {
    const [below, above] = [logBelow(), logAbove()];
    let total = 0;
    // Each term carries its share of the -n, which would otherwise cancel the whole sum.
    for (let i = 0; i < below.length; i++) {
      const share = (i + 0.5) / below.length;
      total -= 1 + 2 * (share * below[i] + (1 - share) * above[i]);
    }
    return total;
  },
};
