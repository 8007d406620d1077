import { formatNumber, sortedQuantile } from "@gyrestat/core/internal";
import type { LineSample } from "./line-sample.ts";
import { scattered } from "./select.ts";

/** This many rows are enough to see how a sample is tied. */
const PROBED_ROWS = 1000;
/** A sample looks rounded if no more than this share of those rows are distinct. */
const ROUNDED_SHARE = 0.5;
/** A value is a point mass if it fills this share of those rows, and at least this many. */
const HEAP = { share: 0.1, rows: 10 };
/** It must also be this many times as common as any other, which rounding does not bring about. */
const HEAP_RATIO = 5;

/** One row from each of as many even stretches, in ascending order. */
function probedRows({ values }: LineSample): Float64Array {
  const count = Math.min(values.length, PROBED_ROWS);
  const start = (i: number) => Math.floor((i * values.length) / count);
  const row = (i: number) => start(i) + scattered(i, start(i + 1) - start(i));
  return new Float64Array(count).map((_, i) => values[row(i)]).sort();
}

/** The usual gap between neighbouring values of a sample that looks rounded, and otherwise 0. */
export function roundingStep(sample: LineSample, rows: Float64Array = probedRows(sample)): number {
  const { values, counted, n } = sample;
  const gaps = rows.map((value, i) => value - rows[i - 1]).filter((gap) => gap > 0);
  const observations = counted ? (rows.length * n) / values.length : rows.length;
  if (gaps.length === 0 || gaps.length + 1 > ROUNDED_SHARE * observations) return 0;
  return sortedQuantile(gaps.sort(), 0.5);
}

/** A value at which ascending rows heap up, as zeros and detection limits make them do. */
function pointMass(rows: Float64Array): number | undefined {
  let [value, most, next] = [NaN, 0, 0];
  for (let from = 0, to = 0; from < rows.length; from = to) {
    while (rows[to] === rows[from]) to++;
    next = Math.max(next, Math.min(most, to - from));
    if (to - from > most) [value, most] = [rows[from], to - from];
  }
  const heaped = most >= Math.max(HEAP.rows, HEAP.share * rows.length, HEAP_RATIO * next);
  return heaped ? value : undefined;
}

/** A warning if the sample has a point mass, or rounding that a kernel of this deviation shows. */
export function tieWarnings(sample: LineSample, deviation: number): string[] {
  const rows = probedRows(sample);
  const step = roundingStep(sample, rows);
  if (deviation < step / 2) {
    return [
      `The data are tied at values about ${formatNumber(step)} apart, and the bandwidth is too small to smooth over them. If they are rounded, give a larger one.`,
    ];
  }
  const heap = pointMass(rows);
  if (heap === undefined) return [];
  return [
    `Many rows are tied at ${formatNumber(heap)}. Such a point mass has no density, and shrinks the bandwidth; consider smoothing the other rows alone.`,
  ];
}
