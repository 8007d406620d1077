import { GyrestatError } from "../errors.ts";
import { checkCount, checkNumber, rejectArgument } from "../input/check.ts";
import { type NumericInput, readNumbers } from "../input/numbers.ts";
import { checkOptions } from "../input/options.ts";
import { checkWeights, requireSameRows } from "../input/values.ts";
import { type RandomStream, randomStream, type Seed } from "./stream.ts";
import { drawWeightedDistinct, weightedSampler } from "./weighted.ts";

export interface SampleIndicesOptions {
  readonly seed: Seed;
  /** How many to draw. Default: `count`. */
  readonly size?: number;
  /** Whether an index may come again. Default false. */
  readonly replace?: boolean;
  /** One for each index; they need not sum to 1. Default: equal. */
  readonly weights?: NumericInput;
}

/** From a larger pool, up to half is drawn by refusing repeats, which needs no list of the pool. */
const LISTED_UP_TO = 1e7;

/** The first `size` of 0, ..., count - 1 in a random order. Under `rStream` it is R's `sample`, less 1. */
export function drawPermutation(
  random: RandomStream,
  count: number,
  size: number = count,
): Int32Array {
  if (count > LISTED_UP_TO && size <= count / 2) {
    const seen = new Set<number>();
    while (seen.size < size) seen.add(random.integer(count));
    return Int32Array.from(seen);
  }
  const pool = new Int32Array(count);
  for (let i = 0; i < count; i++) pool[i] = i;
  const drawn = new Int32Array(size);
  for (let i = 0, left = count; i < size; i++) {
    const place = random.integer(left);
    drawn[i] = pool[place];
    pool[place] = pool[--left];
  }
  return drawn;
}

/**
 * Draws indices from 0, ..., count - 1: by default all of them, in a random order. Under `rStream`
 * they are those of R's `sample(count, size, replace, prob)`, less 1.
 *
 * @example
 * const training = sampleIndices(150, { size: 100, seed: 1 });
 * sampleIndices(3, { size: 8, replace: true, weights: [3, 3, 1], seed: rStream(123456) });
 */
export function sampleIndices(count: number, options: SampleIndicesOptions): Int32Array {
  checkNumber("count", checkCount("count", count), { below: 2 ** 31 });
  checkOptions(options, ["seed", "size", "replace", "weights"]);
  const { replace = false } = options;
  if (typeof replace !== "boolean") rejectArgument("replace", "true or false", replace);
  const size = checkCount("size", options.size ?? count, 0);
  const random = randomStream(options.seed);
  const weights = options.weights === undefined ? null : readNumbers("weights", options.weights);
  if (weights) {
    requireSameRows("The pool", count, "weights", weights.length);
    checkWeights(weights);
  }
  const available = weights ? weights.filter((weight) => weight > 0).length : count;
  if (available === 0) throw new GyrestatError("invalid-value", "weights must not all be 0.");
  if (replace) {
    const draw = weights ? weightedSampler(weights) : () => random.integer(count);
    return new Int32Array(size).map(() => draw(random));
  }
  if (size > available) {
    rejectArgument("size", `at most the ${available} that can be drawn without replace`, size);
  }
  return weights
    ? drawWeightedDistinct(random, weights, size)
    : drawPermutation(random, count, size);
}
