import { GyrestatError, type NumericInput, type SampleOptions } from "@gyrestat/core";
import { floorIndex, once, readValues, type RealSample } from "@gyrestat/core/internal";
import type { Binnable, PointMasses } from "../../grid/sparse-bins.ts";
import { quartilesOf } from "./select.ts";

/** `exact` sums over the rows, `binned` over a fine grid; `auto` (the default) goes by size. */
export type LineComputation = "auto" | "exact" | "binned";

export const LINE_COMPUTATIONS: readonly LineComputation[] = ["auto", "exact", "binned"];

/** A sample on the line, with the summaries that smoothers need, each made when first asked for. */
export interface LineSample extends RealSample, Binnable {
  /** Whether weights are whole numbers, and so count repeated rows. */
  readonly counted: boolean;
  /**
   * The n of the formulas: the total weight if `counted`, and otherwise Kish's (Σw)² / Σw². Either
   * way, the pairs of an observation with itself hold 1 / `size` of the weight of all pairs.
   */
  readonly size: number;
  /** The standard deviation, with divisor `size` - 1; 0 for a single observation. */
  deviation(): number;
  /** Of type 7. */
  quartiles(): readonly [lower: number, upper: number];
}

function mergeTies({ values, weights, n }: RealSample): PointMasses {
  const sorted = values.toSorted();
  const shares = new Float64Array(sorted.length);
  let last = 0;
  for (const value of sorted) {
    if (value !== sorted[last]) sorted[++last] = value;
    if (!weights) shares[last]++;
  }
  const places = sorted.slice(0, last + 1);
  weights?.forEach((weight, i) => (shares[floorIndex(places, values[i])] += weight));
  return { values: places, weights: shares.subarray(0, last + 1).map((weight) => weight / n) };
}

/** A type-7 quantile is the mean of the step quantile function over a window of width 1 / size. */
function weightedQuantile({ values, weights }: PointMasses, size: number, p: number): number {
  const from = (size - 1) * p;
  let start: number | undefined;
  let excess = 0;
  for (let i = 0, below = 0; i < values.length && below < from + 1; i++) {
    const above = below + size * weights[i];
    const overlap = Math.min(above, from + 1) - Math.max(below, from);
    if (overlap > 0) excess += overlap * (values[i] - (start ??= values[i]));
    below = above;
  }
  return (start ?? values[0]) + excess;
}

/** The extremes, and the first two moments of (X - origin) × scale. */
interface Summary {
  readonly origin: number;
  min: number;
  max: number;
  mean: number;
  square: number;
}

/** Sums are taken by blocks, which limits rounding and lets the engine optimise the loop early. */
const BLOCK = 4096;

function addBlock(
  into: Summary,
  { values, weights, n }: RealSample,
  from: number,
  scale: number,
): void {
  const { origin } = into;
  let { min, max } = into;
  let first = 0;
  let second = 0;
  for (let i = from, to = Math.min(values.length, from + BLOCK); i < to; i++) {
    const value = values[i];
    if (value < min) min = value;
    if (value > max) max = value;
    const gap = (value - origin) * scale;
    const weighted = weights ? weights[i] * gap : gap;
    first += weighted;
    second += weighted * gap;
  }
  into.min = min;
  into.max = max;
  into.mean += first / n;
  into.square += second / n;
}

function summarize(sample: RealSample, origin: number, scale: number): Summary {
  const summary = { origin, min: Infinity, max: -Infinity, mean: 0, square: 0 };
  for (let from = 0; from < sample.values.length; from += BLOCK)
    addBlock(summary, sample, from, scale);
  return summary;
}

/** A variance under this share of the mean square has lost too many digits to cancellation. */
const LEAST_VARIANCE_SHARE = 0.01;
/** Squares under this may have underflowed. */
const LEAST_SQUARE = 1e-200;

/** With divisor n. If the first pass falls short, a second is centred, and in units of the range. */
function spreadOf(sample: RealSample, rough: Summary): number {
  const variance = rough.square - rough.mean ** 2;
  if (variance > Math.max(LEAST_SQUARE, LEAST_VARIANCE_SHARE * rough.square))
    return Math.sqrt(variance);
  const range = rough.max - rough.min;
  if (range === 0) return 0;
  const centre = Number.isFinite(rough.mean) ? rough.origin + rough.mean : rough.origin;
  const { mean, square } = summarize(sample, centre, 1 / range);
  return range * Math.sqrt(Math.max(0, square - mean ** 2));
}

/** Prepares checked values, with positive weights whose total is `n`. */
export function lineSample(sample: RealSample): LineSample {
  const { values, weights, n } = sample;
  const counted = weights?.every(Number.isInteger) ?? true;
  const size = counted || !weights ? n : 1 / weights.reduce((sum, w) => sum + (w / n) ** 2, 0);
  const rough = summarize(sample, values[0], 1);
  const { min, max } = rough;
  if (max - min === Infinity) {
    const message = `data runs from ${min} to ${max}, a range too wide to compute with. Rescale it.`;
    throw new GyrestatError("invalid-value", message);
  }
  const distinct = once(() => mergeTies(sample));
  const quantile = (p: number) => weightedQuantile(distinct(), size, p);
  return {
    ...sample,
    counted,
    size,
    extent: [min, max],
    distinct,
    deviation: once(() => (size > 1 ? spreadOf(sample, rough) * Math.sqrt(size / (size - 1)) : 0)),
    quartiles: once(() => (weights ? [quantile(0.25), quantile(0.75)] : quartilesOf(values))),
  };
}

/** Checks and prepares a user's data. */
export function readLineSample(data: NumericInput, options: SampleOptions = {}): LineSample {
  return lineSample(readValues("data", data, options));
}
