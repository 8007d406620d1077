import { type Sample, sum } from "@gyrestat/core";
import { rejectArgument } from "@gyrestat/core/internal";

/** The weights of a sample and their total. */
export type Weighting = Pick<Sample, "weights" | "n">;

/** Whether the weights are counts, as resampling and exact laws need. */
export function hasCounts({ weights }: Pick<Sample, "weights">): boolean {
  return weights?.every(Number.isInteger) ?? true;
}

/** Throws unless the weights are counts. `purpose` completes "a whole number, for ...". */
export function requireCounts({ weights }: Pick<Sample, "weights">, purpose: string): void {
  const fraction = weights?.find((weight) => !Number.isInteger(weight));
  if (fraction !== undefined) {
    rejectArgument("Each weight", `a whole number, for ${purpose}`, fraction);
  }
}

/** More observations than this would take gigabytes to list. */
const MOST_LISTED = 1e8;

/** Each value as many times as its weight says. */
export function repeated(values: Float64Array, weights: Float64Array | undefined): Float64Array {
  if (!weights) return values;
  const purpose = "a method that takes observations one by one";
  requireCounts({ weights }, purpose);
  const n = sum(weights);
  if (n > MOST_LISTED)
    rejectArgument("The total weight", `at most ${MOST_LISTED}, for ${purpose}`, n);
  const all = new Float64Array(n);
  for (let row = 0, at = 0; row < values.length; at += weights[row++]) {
    all.fill(values[row], at, at + weights[row]);
  }
  return all;
}

/** The same sample with one row for each observation. */
export function withoutWeights<T extends Sample>(sample: T): T {
  return { ...sample, radians: repeated(sample.radians, sample.weights), weights: undefined };
}

/** The weighted mean of a column, or of the product of two. */
export function meanOf({ weights, n }: Weighting, a: Float64Array, b?: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (weights ? weights[i] : 1) * a[i] * (b ? b[i] : 1);
  return total / n;
}
