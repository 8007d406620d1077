import { findRoot, normalQuantile } from "@gyrestat/core";
import { deviationOf } from "@gyrestat/core/internal";
import { loadDataset } from "@gyrestat/datasets";
import { sampleQuantile } from "@gyrestat/distributions";

export type Marker = "tPSA" | "fPSA" | "cPSA";

interface Summary {
  readonly n: number;
  readonly deviation: number;
  readonly quartileRange: number;
}

const summaries = (...groups: readonly (readonly [number, number])[]) => {
  const [all, controls, cases] = [1432, 833, 599].map((n, k) => ({
    n,
    deviation: groups[k][0],
    quartileRange: groups[k][1],
  }));
  return { all, controls, cases };
};

/** The sizes and spreads that table 5.1 prints for the thesis's own data. */
export const PROSTATE_SUMMARIES: Readonly<Record<Marker, Readonly<Record<string, Summary>>>> = {
  tPSA: summaries([6.4929, 4.87], [5.1082, 3.745], [7.7987, 6.025]),
  fPSA: summaries([1.835, 1], [1.6001, 0.8703], [2.1171, 1.1494]),
  cPSA: summaries([5.4504, 4.0434], [4.2252, 3.0022], [6.5489, 5.4975]),
};

/** The Kolmogorov-Smirnov distances of section 5.1. */
export const PROSTATE_DISTANCES: Readonly<Record<Marker, number>> = {
  tPSA: 0.2132,
  fPSA: 0.0629,
  cPSA: 0.2398,
};

/** Normal scores beyond this are stretched, which leaves the quartiles alone. */
const TAIL_FROM = 1;

/** A sample with a printed size, standard deviation and interquartile range, and heavy tails. */
export function sampleWithSummary({ n, deviation, quartileRange }: Summary): Float64Array {
  const scores = new Float64Array(n).map((_, i) => normalQuantile((i + 0.5) / n));
  const [lower, upper] = sampleQuantile(scores, [0.25, 0.75]);
  const stretched = (factor: number) =>
    scores.map(
      (z) => (z * (Math.abs(z) > TAIL_FROM ? factor : 1) * quartileRange) / (upper - lower),
    );
  const gap = (factor: number) => deviationOf(stretched(factor)) - deviation;
  return stretched(findRoot(gap, { lower: 1, upper: 10 }).x);
}

/**
 * A stand-in for the prostate data of section 5.1: the last visit of each man in the CARET trial.
 * Complex PSA is total less free. One man, whose free PSA is recorded above his total, is left out
 * of those two.
 */
export function prostateStandIn(): Record<Marker, [controls: Float64Array, cases: Float64Array]> {
  const table = loadDataset("caret-psa");
  const [id, status, total, free] = ["id", "d", "tpsa", "fpsa"].map((name) => table.column(name));
  // Both are recorded to three decimals at most, and ties should survive the subtraction.
  const complex = total.map((value, i) => Math.round(1000 * (value - free[i])) / 1000);
  const split = (marker: Float64Array): [Float64Array, Float64Array] => {
    const kept = (i: number) => id[i + 1] !== id[i] && (marker === total || complex[i] >= 0);
    const group = (d: number) => marker.filter((_, i) => status[i] === d && kept(i));
    return [group(0), group(1)];
  };
  return { tPSA: split(total), fPSA: split(free), cPSA: split(complex) };
}
