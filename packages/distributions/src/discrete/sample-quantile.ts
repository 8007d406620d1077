import type { MissingOptions, NumericInput } from "@gyrestat/core";
import {
  checkCount,
  checkNumber,
  checkOptions,
  readNumbers,
  readValues,
} from "@gyrestat/core/internal";

export interface SampleQuantileOptions extends MissingOptions {
  /**
   * Hyndman and Fan's (1996) definition. Default 7, which puts the k-th of n values at
   * p = (k - 1) / (n - 1). Type 1 inverts the empirical distribution function, 2 does so and averages
   * at its steps, and 3 takes the nearest value. The others interpolate too: 4 at k / n, 5 (Hazen's)
   * at (k - ½) / n, 6 at k / (n + 1), 8 at (k - ⅓) / (n + ⅓) and 9 at (k - ⅜) / (n + ¼).
   */
  readonly type?: 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
}

/** For each type, the c and d that give the position np + c + dp among the ranks 1, ..., n. */
const OFFSETS = [
  [0, 0],
  [0, 0],
  [-1 / 2, 0],
  [0, 0],
  [1 / 2, 0],
  [0, 1],
  [1, -1],
  [1 / 3, 1 / 3],
  [3 / 8, 1 / 4],
];
/** A position this close to a rank, relatively, is on it: 100 × 0.07 is not quite 7. */
const RANK_TOLERANCE = 4 * Number.EPSILON;

function quantileOf(sorted: Float64Array, p: number, type: number): number {
  const n = sorted.length;
  const [c, d] = OFFSETS[type - 1];
  const position = (n + d) * p + c;
  const onRank = Math.abs(position - Math.round(position)) <= RANK_TOLERANCE * position;
  const rank = onRank ? Math.round(position) : Math.floor(position);
  let share = onRank ? 0 : position - rank;
  if (type <= 3) share = share > 0 ? 1 : [0, 1 / 2, Math.abs(rank % 2)][type - 1];
  const at = (k: number) => sorted[Math.min(n, Math.max(1, k)) - 1];
  return share === 1 ? at(rank + 1) : at(rank) + share * (at(rank + 1) - at(rank));
}

/**
 * The quantiles of a sample, at one probability or several. O(n log n).
 *
 * @example
 * sampleQuantile([1, 2, 4, 8], 0.5); // 3
 * sampleQuantile(heights, [0.25, 0.75], { type: 5 });
 */
export function sampleQuantile(
  data: NumericInput,
  p: number,
  options?: SampleQuantileOptions,
): number;
export function sampleQuantile(
  data: NumericInput,
  p: NumericInput,
  options?: SampleQuantileOptions,
): Float64Array;
export function sampleQuantile(
  data: NumericInput,
  p: number | NumericInput,
  options: SampleQuantileOptions = {},
): number | Float64Array {
  checkOptions(options, ["type", "missing"]);
  const type = checkNumber("type", checkCount("type", options.type ?? 7), { max: OFFSETS.length });
  const sorted = readValues("data", data, options).values.sort();
  const at = (one: number) => quantileOf(sorted, checkNumber("p", one, { min: 0, max: 1 }), type);
  return typeof p === "number" ? at(p) : readNumbers("p", p).map(at);
}
