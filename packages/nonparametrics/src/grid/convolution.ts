import { type Axis, nodeCount, stepOf } from "./bins.ts";
import { realTransform } from "./real-transform.ts";

/** The sums of a grid's bins against any function of the distance between nodes. */
export interface GridConvolution {
  /** At each node x, Σ bins(y) f(x - y). `f` must not keep the array that it is given. */
  convolve(f: (difference: Float64Array) => number): Float64Array;
  /**
   * Every difference x - y within reach, by coordinate and in both signs, with Σ bins(x) bins(y)
   * over the pairs of nodes that have it. A double sum over the sample is then a sum over these.
   */
  lags(): { readonly differences: readonly Float64Array[]; readonly counts: Float64Array };
}

/** The least 2ᵏ or 3 × 2ᵏ that is at least `size`. */
function fastLength(size: number): number {
  const power = 2 ** Math.ceil(Math.log2(size));
  return power >= 4 && 0.75 * power >= size ? 0.75 * power : power;
}

/** Visits a box of indices in order, with the place of each in a periodic array of this shape. */
function walk(
  shape: readonly number[],
  ranges: readonly (readonly [first: number, last: number])[],
  visit: (place: number, index: Int32Array) => void,
): void {
  const index = new Int32Array(shape.length);
  const descend = (k: number, base: number) => {
    for (let j = ranges[k][0]; j <= ranges[k][1]; j++) {
      index[k] = j;
      const place = base * shape[k] + (j < 0 ? j + shape[k] : j);
      if (k + 1 < shape.length) descend(k + 1, place);
      else visit(place, index);
    }
  };
  descend(0, 0);
}

/**
 * Transforms binned data once, for sums by FFT in O(m log m) on m nodes. Differences beyond `reach`
 * in any coordinate count as 0. Rounding leaves an error of about 1e-16 of the greatest sum at every
 * node, so a sum that should be tiny may come out negative.
 */
export function gridConvolution(
  bins: Float64Array,
  axes: readonly Axis[],
  reach?: ArrayLike<number>,
): GridConvolution {
  const steps = axes.map(stepOf);
  const spans = axes.map(({ count }, k) =>
    Math.min(count - 1, Math.ceil((reach?.[k] ?? Infinity) / steps[k])),
  );
  // The padding keeps the two ends of an axis from meeting round the back of the transform.
  const shape = axes.map(({ count }, k) => fastLength(count + spans[k]));
  const size = shape.reduce((a, b) => a * b);
  // The nodes are copied a line at a time, so the walk visits only the first of each.
  const lineStarts = axes.map(({ count }, k) => [0, k + 1 < axes.length ? count - 1 : 0] as const);
  const line = axes[axes.length - 1].count;
  const window = spans.map((span) => [-span, span] as const);
  const transform = realTransform(shape);

  const padded = new Float64Array(size);
  let filled = 0;
  walk(shape, lineStarts, (place) => padded.set(bins.subarray(filled, (filled += line)), place));
  const { re: binsRe, im: binsIm } = transform.forward(padded);

  return {
    convolve(f) {
      const kernel = padded.fill(0);
      const difference = new Float64Array(axes.length);
      walk(shape, window, (place, index) => {
        for (let k = 0; k < index.length; k++) difference[k] = index[k] * steps[k];
        kernel[place] = f(difference) / size;
      });
      const { re, im } = transform.forward(kernel);
      for (let j = 0; j < re.length; j++) {
        const real = re[j] * binsRe[j] - im[j] * binsIm[j];
        im[j] = re[j] * binsIm[j] + im[j] * binsRe[j];
        re[j] = real;
      }
      const periodic = transform.inverse({ re, im }, padded);
      const sums = new Float64Array(nodeCount(axes));
      let node = 0;
      walk(shape, lineStarts, (place) => {
        sums.set(periodic.subarray(place, place + line), node);
        node += line;
      });
      return sums;
    },
    lags() {
      const re = new Float64Array(binsRe.length);
      for (let j = 0; j < re.length; j++) re[j] = (binsRe[j] ** 2 + binsIm[j] ** 2) / size;
      const periodic = transform.inverse({ re, im: new Float64Array(re.length) }, padded);
      const counts = new Float64Array(spans.reduce((total, span) => total * (2 * span + 1), 1));
      const differences = axes.map(() => new Float64Array(counts.length));
      let lag = 0;
      walk(shape, window, (place, index) => {
        for (let k = 0; k < index.length; k++) differences[k][lag] = index[k] * steps[k];
        counts[lag++] = periodic[place];
      });
      return { differences, counts };
    },
  };
}
