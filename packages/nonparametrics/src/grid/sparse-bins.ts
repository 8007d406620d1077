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
const NODES_PER_ROW = 2;
/** Beyond this many steps from 0, neighbouring nodes are no longer different doubles. */
export const GREATEST_NODE: number = 2 ** 52;

/** Adds w, wt, wt² and wt³, for a weight w at a fraction t of the way across its cell. */
function addPowers(sums: Float64Array, at: number, t: number, weight: number): void {
  const first = weight * t;
  const second = first * t;
  sums[at] += weight;
  sums[at + 1] += first;
  sums[at + 2] += second;
  sums[at + 3] += second * t;
}

/** Shares out a cell's sums of powers. Its ends are `masses[at + 1]` and `masses[at + 2]`. */
function spread(
  sums: Float64Array,
  from: number,
  masses: Float64Array,
  at: number,
  cubic: boolean,
): void {
  masses[at + 1] += sums[from] - sums[from + 1];
  masses[at + 2] += sums[from + 1];
  if (!cubic) return;
  // Lagrange's cubic weights are the linear ones less two second differences.
  const before = (2 * sums[from + 1] - 3 * sums[from + 2] + sums[from + 3]) / 6;
  const after = (sums[from + 1] - sums[from + 3]) / 6;
  masses[at] -= before;
  masses[at + 1] += 2 * before - after;
  masses[at + 2] += 2 * after - before;
  masses[at + 3] -= after;
}

function sumByCell(
  { values, weights }: Binnable,
  scale: number,
  first: number,
  sums: Float64Array,
): void {
  for (let i = 0; i < values.length; i++) {
    const position = values[i] * scale - first;
    const cell = position | 0;
    addPowers(sums, cell << 2, position - cell, weights ? weights[i] : 1);
  }
}

function binDensely(sample: Binnable, step: number, cubic: boolean): PointMasses {
  const [first, last] = sample.extent.map((end) => Math.floor(end / step));
  // A spare cell, since rounding can carry the greatest value up to the next node.
  const cells = last - first + 2;
  const sums = new Float64Array(4 * cells);
  sumByCell(sample, 1 / step, first, sums);
  const masses = new Float64Array(cells + 3);
  for (let cell = 0; cell < cells; cell++) spread(sums, 4 * cell, masses, cell, cubic);
  const places = new Float64Array(masses.length);
  for (let k = 0; k < masses.length; k++) {
    places[k] = (first + k - 1) * step;
    masses[k] /= sample.n;
  }
  return { values: places, weights: masses };
}

function binInOrder({ values, weights }: PointMasses, step: number, cubic: boolean): PointMasses {
  const places = new Float64Array(4 * values.length);
  const masses = new Float64Array(places.length);
  const sums = new Float64Array(4);
  for (let i = 0, at = -4, previous = -Infinity; i < values.length; i++) {
    const position = values[i] / step;
    const t = Math.abs(position) < GREATEST_NODE ? position - Math.floor(position) : 0;
    const left = t === 0 ? values[i] : Math.floor(position) * step;
    at += Math.min(4, (left - previous) / step);
    previous = left;
    for (let k = 0; k < 4; k++) places[at + k] = left + (k - 1) * step;
    sums[0] = sums[1] = sums[2] = sums[3] = 0;
    addPowers(sums, 0, t, weights[i]);
    spread(sums, 0, masses, at, cubic);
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
