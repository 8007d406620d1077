import { gridConvolution } from "./convolution.ts";

/** Weight at places on the line, which are in ascending order. */
export interface PointMasses {
  readonly values: Float64Array;
  readonly weights: Float64Array;
}

/** What {@link sparseBins} reads of a sample. */
export interface Binnable {
  readonly values: Float64Array;
  readonly weights?: Float64Array;
  /** The total weight. */
  readonly n: number;
  readonly extent: readonly [min: number, max: number];
  /** The same sample in order, with weights that sum to 1. Asked for only if it is spread thinly. */
  distinct(): PointMasses;
}

/** A grid of up to this many nodes a row is filled directly, which saves sorting the rows. */
const NODES_PER_ROW = 4;
/** Beyond this many steps from 0, neighbouring nodes are no longer different doubles. */
export const GREATEST_NODE: number = 2 ** 52;

/** Adds a weight at a fraction t of the way from `masses[at + 1]` to `masses[at + 2]`. */
function spread(masses: Float64Array, at: number, t: number, weight: number, cubic: boolean): void {
  const right = weight * t;
  masses[at + 1] += weight - right;
  masses[at + 2] += right;
  if (!cubic) return;
  // Lagrange's cubic weights are the linear ones less two second differences.
  const bend = (right * (1 - t)) / 6;
  const before = bend * (2 - t);
  const after = bend * (1 + t);
  masses[at] -= before;
  masses[at + 1] += 2 * before - after;
  masses[at + 2] += 2 * after - before;
  masses[at + 3] -= after;
}

function binDensely(sample: Binnable, step: number, cubic: boolean): PointMasses {
  const { values, weights, n } = sample;
  const scale = 1 / step;
  const first = Math.floor(sample.extent[0] * scale);
  const last = Math.floor(sample.extent[1] * scale);
  const masses = new Float64Array(last - first + 4);
  for (let i = 0; i < values.length; i++) {
    const position = values[i] * scale - first;
    const left = position | 0;
    spread(masses, left, position - left, weights ? weights[i] : 1, cubic);
  }
  const places = new Float64Array(masses.length);
  for (let k = 0; k < masses.length; k++) {
    places[k] = (first + k - 1) * step;
    masses[k] /= n;
  }
  return { values: places, weights: masses };
}

function binInOrder({ values, weights }: PointMasses, step: number, cubic: boolean): PointMasses {
  const places = new Float64Array(4 * values.length);
  const masses = new Float64Array(places.length);
  for (let i = 0, at = -4, previous = -Infinity; i < values.length; i++) {
    const position = values[i] / step;
    const t = Math.abs(position) < GREATEST_NODE ? position - Math.floor(position) : 0;
    const left = t === 0 ? values[i] : Math.floor(position) * step;
    at += Math.min(4, (left - previous) / step);
    previous = left;
    for (let k = 0; k < 4; k++) places[at + k] = left + (k - 1) * step;
    spread(masses, at, t, weights[i], cubic);
  }
  return { values: places, weights: masses };
}

/**
 * Bins a sample on the multiples of `step`, a power of 2, and keeps the nodes that get weight, which
 * sums to 1. Memory is O(n) however far the sample spreads, so an outlier never coarsens the step.
 *
 * Summing f over the bins in place of the sample errs by at most step² max|f″| / 8 at degree 1. At
 * degree 3 it is 3 step⁴ max|f⁗| / 128, and some weights are negative.
 */
export function sparseBins(sample: Binnable, step: number, degree: 1 | 3): PointMasses {
  const [min, max] = sample.extent;
  const dense =
    (max - min) / step <= NODES_PER_ROW * sample.values.length &&
    Math.max(-min, max) / step < GREATEST_NODE;
  const { values, weights } = dense
    ? binDensely(sample, step, degree === 3)
    : binInOrder(sample.distinct(), step, degree === 3);
  let kept = 0;
  for (let k = 0; k < weights.length; k++) {
    if (weights[k] === 0) continue;
    values[kept] = values[k];
    weights[kept++] = weights[k];
  }
  return { values: values.slice(0, kept), weights: weights.slice(0, kept) };
}

/** The length of a stretch that is transformed at once, in longest lags. */
const STRETCH = 8;
/** A node of a transform costs about as much as this many pairs taken one by one. */
const PAIRS_PER_NODE = 60;

/**
 * For each lag from 0 to `longest`, Σ w(x) w(x + lag × step) over sparse bins. Crowded stretches go
 * by FFT and thin ones pair by pair, so that heavy tails cost little.
 */
export function lagCounts(bins: PointMasses, step: number, longest: number): Float64Array {
  const { values, weights } = bins;
  const counts = new Float64Array(longest + 1);
  const lag = (i: number, j: number) => (values[j] - values[i]) / step;
  const firstBeyond = (i: number, lags: number, j = i) => {
    while (j < values.length && lag(i, j) <= lags) j++;
    return j;
  };
  function addByTransform(from: number, to: number, sign: number): void {
    const dense = new Float64Array(Math.max(2, lag(from, to - 1) + 1));
    for (let j = from; j < to; j++) dense[lag(from, j)] = weights[j];
    const axis = { from: 0, to: dense.length - 1, count: dense.length };
    const both = gridConvolution(dense, [axis], [longest]).lags().counts;
    both.subarray(both.length >> 1).forEach((count, k) => (counts[k] += sign * count));
  }

  for (let from = 0, to; from < values.length; from = to) {
    to = firstBeyond(from, STRETCH * longest);
    let pairs = 0;
    let end = from;
    for (let i = from; i < to; i++) pairs += (end = firstBeyond(i, longest, end)) - i;
    if (pairs > PAIRS_PER_NODE * (lag(from, end - 1) + longest)) {
      addByTransform(from, end, 1);
      // The pairs within the overhang belong to the next stretch.
      if (end > to) addByTransform(to, end, -1);
      continue;
    }
    for (let i = from, j = from; i < to; i++) {
      j = firstBeyond(i, longest, j);
      for (let k = i; k < j; k++) counts[lag(i, k) | 0] += weights[i] * weights[k];
    }
  }
  return counts;
}
