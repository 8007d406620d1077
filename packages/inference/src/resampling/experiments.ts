import type { Sample } from "@gyrestat/core";
import { drawPermutation, multinomialSampler, shuffle } from "@gyrestat/core/internal";
import type { Experiment } from "./replicate.ts";
import { resampler } from "./resampler.ts";

/** The statistic of `sample.n` draws with replacement. A resample keeps every row, some with weight 0. */
export function bootstrapOf(sample: Sample, statistic: (resample: Sample) => number): Experiment {
  const resample = resampler(sample.weights ?? sample.radians.map(() => 1), sample.n);
  return { cost: sample.n, draw: (random) => statistic({ ...sample, weights: resample(random) }) };
}

/** The statistic of `labels`, one a row, put in a random order. */
export function permutationOf(
  labels: Int32Array,
  statistic: (labels: Int32Array) => number,
): Experiment {
  const moved = labels.slice();
  return {
    cost: labels.length,
    draw(random) {
      if (!random.samplers) return statistic(shuffle(moved, random));
      // A stream that imitates R permutes the original order each time, as R's `sample` would.
      return statistic(drawPermutation(random, labels.length).map((row) => labels[row]));
    },
  };
}

/** The statistic of `count` signs, each 1 or -1 by a fair coin. */
export function signFlipsOf(count: number, statistic: (signs: Int32Array) => number): Experiment {
  const signs = new Int32Array(count);
  return {
    cost: count,
    draw(random) {
      for (let i = 0; i < count; i++) signs[i] = 1 - 2 * random.integer(2);
      return statistic(signs);
    },
  };
}

/** 0, 1, ..., count - 1. */
export function rowNumbers(count: number): Int32Array {
  return new Int32Array(count).map((_, row) => row);
}

/** The statistic of n ascending uniform values in (0, `upper`), drawn as sums of spacings. */
export function sortedUniformsOf(
  n: number,
  upper: number,
  statistic: (sorted: Float64Array) => number,
): Experiment {
  const sorted = new Float64Array(n);
  return {
    cost: n,
    draw(random) {
      let total = 0;
      for (let i = 0; i < n; i++) sorted[i] = total -= Math.log(random.uniform());
      const scale = upper / (total - Math.log(random.uniform()));
      for (let i = 0; i < n; i++) sorted[i] *= scale;
      return statistic(sorted);
    },
  };
}

/** The statistic of the counts of n observations that fall into classes at random. */
export function classCountsOf(
  n: number,
  probabilities: Float64Array,
  statistic: (counts: Float64Array) => number,
): Experiment {
  const drawCounts = multinomialSampler(n, probabilities);
  return { cost: probabilities.length, draw: (random) => statistic(drawCounts(random)) };
}
