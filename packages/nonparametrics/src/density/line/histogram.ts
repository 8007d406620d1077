import type { NumericInput, Result, RowFacts, SampleOptions } from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkOptions,
  floorIndex,
  formatNumber,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { type Pointwise, pointwise } from "./estimate.ts";
import { breakSlack, type ClassOptions, histogramBreaks } from "./histogram-breaks.ts";
import { readLineSample } from "./line-sample.ts";

export interface LineHistogramOptions extends SampleOptions, ClassOptions {}

export interface Histogram extends Result<"histogram">, RowFacts {
  /** One more than there are classes. */
  readonly breaks: Float64Array;
  /** The rows, or the weight, in each class. */
  readonly counts: Float64Array;
  /** Each count over n times the width of its class. */
  readonly density: Float64Array;
  readonly closed: "left" | "right";
  /** The rows, or the weight, beyond the breaks. They count towards n. */
  readonly outside: number;
  /** The height of the histogram; 0 beyond the breaks. */
  readonly pdf: Pointwise;
}

/** Finds the class of a value, or -1. The first and the last class also hold their outer ends. */
function classFinder(breaks: Float64Array, closed: "left" | "right"): (x: number) => number {
  const last = breaks.length - 1;
  const cuts = breaks.map((end, k) => {
    const before = k > 0 ? end - breaks[k - 1] : Infinity;
    const after = k < last ? breaks[k + 1] - end : Infinity;
    const slack = breakSlack(end, Math.min(before, after));
    if (k === 0 || (closed === "left" && k < last)) return end - slack;
    // Far from 0 the slack can be under one unit in the last place.
    return end + Math.max(slack, Number.EPSILON * Math.abs(end));
  });
  const scale = last / (breaks[last] - breaks[0]);
  return (x) => {
    const guess = ((x - breaks[0]) * scale) | 0;
    if (guess >= 0 && guess < last && x >= cuts[guess] && x < cuts[guess + 1]) return guess;
    const k = floorIndex(cuts, x);
    return k === last ? -1 : k;
  };
}

/**
 * The histogram, as counts and as a density; García-Portugués (2023), eq. 2.1. O(n) for even classes.
 * For the moving histogram, which has no origin, use {@link kernelDensity} with the `uniform` kernel.
 *
 * @example
 * histogram(durations, { origin: 1.5, width: 0.5 }).counts;
 * histogram(incomes, { breaks: [0, 10, 20, 50, 200] }).density;
 */
export function histogram(data: NumericInput, options: LineHistogramOptions = {}): Histogram {
  checkOptions(options, [...SAMPLE_OPTIONS, "width", "origin", "bins", "breaks", "closed"]);
  const closed = checkChoice("closed", options.closed ?? "left", ["left", "right"]);
  const sample = readLineSample(data, options);
  const { values, weights, n, missing } = sample;
  const { breaks, warnings } = histogramBreaks(sample, options);
  const classOf = classFinder(breaks, closed);
  const counts = new Float64Array(breaks.length - 1);
  let outside = 0;
  for (let i = 0; i < values.length; i++) {
    const k = classOf(values[i]);
    const weight = weights ? weights[i] : 1;
    if (k < 0) outside += weight;
    else counts[k] += weight;
  }
  const density = counts.map((count, k) => count / (n * (breaks[k + 1] - breaks[k])));
  const lost = `The breaks leave out ${formatNumber(outside)} of ${formatNumber(n)}, so the area is under 1.`;
  return asResult({
    kind: "histogram",
    breaks,
    counts,
    density,
    closed,
    outside,
    n,
    missing,
    warnings: outside > 0 ? [...warnings, lost] : warnings,
    pdf: pointwise("at", (x) => density[classOf(x)] ?? 0),
  });
}
