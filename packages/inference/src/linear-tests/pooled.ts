import {
  GyrestatError,
  type MissingOptions,
  type NumericInput,
  type RowFacts,
} from "@gyrestat/core";
import { ascending, floorIndex, readValues } from "@gyrestat/core/internal";
import type { Alternative } from "../hypothesis/alternative.ts";
import { permutationOf } from "../resampling/experiments.ts";
import { replicate } from "../resampling/replicate.ts";
import {
  byResamples,
  type ResampledSignificance,
  type ResampledTestOptions,
} from "../resampling/resampled-test.ts";

export const SAME_LAW = "The two samples have the same distribution.";

/** Two samples merged into groups of equal values, which is all that a rank test needs. */
export interface PooledSamples {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The sizes of x and y. */
  readonly n: number;
  readonly m: number;
  readonly facts: RowFacts;
  /** Distinct and ascending. */
  readonly values: Float64Array;
  /** How often each value occurs in all, and how often in x. */
  readonly sizes: Int32Array;
  readonly counts: Int32Array;
  readonly largestTie: number;
}

export function readTwoSamples(
  first: NumericInput,
  second: NumericInput,
  { missing }: MissingOptions,
): Pick<PooledSamples, "x" | "y" | "n" | "m" | "facts"> {
  const [x, y] = [readValues("x", first, { missing }), readValues("y", second, { missing })];
  const facts = { n: x.n + y.n, missing: x.missing + y.missing };
  return { x: x.values, y: y.values, n: x.n, m: y.n, facts };
}

/** Reads two samples, and merges them. O(N log N). */
export function poolSamples(
  first: NumericInput,
  second: NumericInput,
  options: MissingOptions,
): PooledSamples {
  const samples = readTwoSamples(first, second, options);
  const { n, m } = samples;
  const [x, y] = [ascending(samples.x), ascending(samples.y)];
  const values = new Float64Array(n + m);
  const [sizes, counts] = [new Int32Array(n + m), new Int32Array(n + m)];
  let [groups, largestTie] = [0, 1];
  for (let i = 0, j = 0; i < n || j < m; groups++) {
    const value = (values[groups] = j === m || (i < n && x[i] < y[j]) ? x[i] : y[j]);
    for (; i < n && x[i] === value; i++) counts[groups]++;
    for (sizes[groups] = counts[groups]; j < m && y[j] === value; j++) sizes[groups]++;
    largestTie = Math.max(largestTie, sizes[groups]);
  }
  if (groups === 1) {
    throw new GyrestatError(
      "degenerate-sample",
      `Every value of x and y is ${values[0]}, so there is no order to compare them by.`,
    );
  }
  return {
    ...samples,
    values: values.subarray(0, groups),
    sizes: sizes.subarray(0, groups),
    counts: counts.subarray(0, groups),
    largestTie,
  };
}

/** The size of the smaller sample, less its share of the commonest value. */
export function informativeSize({ n, m, largestTie }: PooledSamples): number {
  return Math.floor(Math.min(n, m) * (1 - (largestTie - 1) / (n + m)));
}

/** The permutation p-value of a statistic of `counts`. Nothing is sorted again: O(N) a resample. */
export function byPermutation(
  { x, y, n, values, counts }: PooledSamples,
  statistic: (counts: Int32Array) => number,
  options: ResampledTestOptions,
  side?: Alternative,
): ResampledSignificance {
  const groups = Int32Array.from([...x, ...y], (value) => floorIndex(values, value));
  const drawn = new Int32Array(values.length);
  const experiment = permutationOf(groups, (moved) => {
    drawn.fill(0);
    for (let i = 0; i < n; i++) drawn[moved[i]]++;
    return statistic(drawn);
  });
  const resampled = replicate(experiment, options);
  return byResamples("permutation", statistic(counts), resampled, options, side);
}
