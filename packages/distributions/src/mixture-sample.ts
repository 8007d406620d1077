import { type RandomStream, randomStream, type Seed } from "@gyrestat/core";
import {
  checkChoice,
  checkCount,
  checkOptions,
  drawPermutation,
  multinomialSampler,
  weightedSampler,
} from "@gyrestat/core/internal";

export interface MixtureSampleOptions {
  readonly seed: Seed;
  /**
   * How the size of each component is drawn: by one `multinomial` draw, or by counting n `labels`.
   * The law is the same. Under `rStream`, the first gives the sample of R's nor1mix, and is the
   * default on the line; the second gives that of ks, and is the default in several dimensions.
   */
  readonly sizes?: "multinomial" | "labels";
}

/**
 * Draws n rows of `width` numbers from a mixture: the size of each component, then its rows, then a
 * random order for them all. `drawRow` writes one row of a component at an offset.
 */
export function sampleMixture(
  n: number,
  options: MixtureSampleOptions,
  mixture: {
    readonly weights: readonly number[];
    readonly width: number;
    readonly sizes: "multinomial" | "labels";
    drawRow(random: RandomStream, component: number, into: Float64Array, offset: number): void;
  },
): { readonly values: Float64Array; readonly labels: Int32Array } {
  const { weights, width } = mixture;
  checkCount("n", n, 0);
  const random = randomStream(options?.seed);
  checkOptions(options, ["seed", "sizes"]);
  const method = checkChoice("sizes", options.sizes ?? mixture.sizes, ["multinomial", "labels"]);
  // nor1mix draws a lone value from a label, and does not shuffle it.
  const single = n === 1 && method === "multinomial";
  const sizes = new Float64Array(weights.length);
  if (weights.length === 1 && !single) sizes[0] = n;
  else if (method === "multinomial" && n > 1) {
    sizes.set(multinomialSampler(n, Float64Array.from(weights))(random));
  } else {
    const pick = weightedSampler(weights);
    for (let i = 0; i < n; i++) sizes[pick(random)]++;
  }

  const stacked = new Float64Array(n * width);
  const sources = new Int32Array(n);
  for (let m = 0, row = 0; m < sizes.length; m++) {
    for (const end = row + sizes[m]; row < end; row++) {
      sources[row] = m;
      mixture.drawRow(random, m, stacked, row * width);
    }
  }
  if (single) return { values: stacked, labels: sources };
  const order = drawPermutation(random, n);
  const values = new Float64Array(n * width);
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < width; k++) values[i * width + k] = stacked[order[i] * width + k];
  }
  return { values, labels: order.map((row) => sources[row]) };
}
