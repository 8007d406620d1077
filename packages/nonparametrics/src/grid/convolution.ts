import { fftPlan } from "@gyrestat/core";
import { type Axis, nodeCount, stepOf } from "./bins.ts";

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

/** The in-place Fourier transform of an array of this shape. Swap its arguments for the inverse. */
function transformer(shape: readonly number[]) {
  const plans = shape.map((length) => fftPlan(length));
  return (re: Float64Array, im: Float64Array) => {
    let stride = re.length;
    shape.forEach((length, k) => {
      stride /= length;
      const [lineRe, lineIm] = [new Float64Array(length), new Float64Array(length)];
      for (let line = 0; line < re.length / length; line++) {
        const start = Math.floor(line / stride) * stride * length + (line % stride);
        for (let j = 0; j < length; j++) {
          lineRe[j] = re[start + j * stride];
          lineIm[j] = im[start + j * stride];
        }
        plans[k](lineRe, lineIm);
        for (let j = 0; j < length; j++) {
          re[start + j * stride] = lineRe[j];
          im[start + j * stride] = lineIm[j];
        }
      }
    });
  };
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
  const nodes = axes.map(({ count }) => [0, count - 1] as const);
  const window = spans.map((span) => [-span, span] as const);
  const transform = transformer(shape);
  const zeros = () => [new Float64Array(size), new Float64Array(size)];

  const [binsRe, binsIm] = zeros();
  let filled = 0;
  walk(shape, nodes, (place) => (binsRe[place] = bins[filled++] / size));
  transform(binsRe, binsIm);

  return {
    convolve(f) {
      const [re, im] = zeros();
      const difference = new Float64Array(axes.length);
      walk(shape, window, (place, index) => {
        for (let k = 0; k < index.length; k++) difference[k] = index[k] * steps[k];
        re[place] = f(difference);
      });
      transform(re, im);
      for (let j = 0; j < size; j++) {
        const real = re[j] * binsRe[j] - im[j] * binsIm[j];
        im[j] = re[j] * binsIm[j] + im[j] * binsRe[j];
        re[j] = real;
      }
      transform(im, re);
      const sums = new Float64Array(nodeCount(axes));
      let node = 0;
      walk(shape, nodes, (place) => (sums[node++] = re[place]));
      return sums;
    },
    lags() {
      const [re, im] = zeros();
      for (let j = 0; j < size; j++) re[j] = size * (binsRe[j] ** 2 + binsIm[j] ** 2);
      transform(im, re);
      const counts = new Float64Array(spans.reduce((total, span) => total * (2 * span + 1), 1));
      const differences = axes.map(() => new Float64Array(counts.length));
      let lag = 0;
      walk(shape, window, (place, index) => {
        for (let k = 0; k < index.length; k++) differences[k][lag] = index[k] * steps[k];
        counts[lag++] = re[place];
      });
      return { differences, counts };
    },
  };
}
