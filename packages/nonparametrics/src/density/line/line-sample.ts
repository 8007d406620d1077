import { extent, GyrestatError, type NumericInput, type SampleOptions } from "@gyrestat/core";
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

/** In units of the range, so that no square overflows or underflows. */
function deviation({ values, weights, n }: RealSample, size: number, range: number): number {
  if (range === 0 || size <= 1) return 0;
  const scale = 1 / range;
  const origin = values[0];
  let mean = 0;
  for (let i = 0; i < values.length; i++) {
    mean += (weights ? weights[i] : 1) * (values[i] - origin) * scale;
  }
  mean /= n;
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const gap = (values[i] - origin) * scale - mean;
    squares += (weights ? weights[i] : 1) * gap * gap;
  }
  return range * Math.sqrt(((squares / n) * size) / (size - 1));
}

/** Prepares checked values, with positive weights whose total is `n`. */
export function lineSample(sample: RealSample): LineSample {
  const { values, weights, n } = sample;
  const counted = weights?.every(Number.isInteger) ?? true;
  const size = counted || !weights ? n : 1 / weights.reduce((sum, w) => sum + (w / n) ** 2, 0);
  const [min, max] = extent(values);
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
    deviation: once(() => deviation(sample, size, max - min)),
    quartiles: once(() => (weights ? [quantile(0.25), quantile(0.75)] : quartilesOf(values))),
  };
}

/** Checks and prepares a user's data. */
export function readLineSample(data: NumericInput, options: SampleOptions = {}): LineSample {
  return lineSample(readValues("data", data, options));
}
