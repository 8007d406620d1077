import { type AngleInput, angles, fromRadians, type SampleOptions } from "@gyrestat/core";
import {
  checkChoice,
  checkCount,
  checkOptions,
  readPairs,
  rejectArgument,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { radiansByRow } from "../input/rows.ts";

export interface MovingMeanOptions extends SampleOptions {
  /** How many rows each mean covers; odd, if centred. */
  readonly window: number;
  /** `centre` (the default) puts a row in the middle of its window, and `end` at the end. */
  readonly align?: "centre" | "end";
}

/** A shorter mean vector is rounding error. */
const ZERO_LENGTH = 1e-12;

/**
 * The sums of `values` from `before` rows back to `after` rows on. Each is the tail of one block and
 * the head of the next, so no rounding error builds up, as it would in a running total.
 */
function windowSums(values: Float64Array, before: number, after: number): Float64Array {
  const width = before + after + 1;
  const heads = new Float64Array(values.length + width);
  heads.set(values, before);
  const tails = heads.slice();
  for (let i = 1; i < heads.length; i++) if (i % width) heads[i] += heads[i - 1];
  for (let i = tails.length - 1; i > 0; i--) if (i % width) tails[i - 1] += tails[i];
  return values.map((_, i) => tails[i] + (i % width ? heads[i + width - 1] : 0));
}

/**
 * The mean direction and resultant length in a window that slides along a series, one of each per
 * row. Windows shrink at the ends and pass over missing rows. A direction is NaN where its window is
 * empty or cancels out. O(n).
 *
 * @example
 * movingMean(hourlyWind, { window: 25 }).directions;
 */
export function movingMean(
  data: AngleInput,
  options: MovingMeanOptions,
): { directions: Float64Array; resultantLengths: Float64Array } {
  checkOptions(options, [...SAMPLE_OPTIONS, "window", "align"]);
  const window = checkCount("window", options.window);
  const centred = checkChoice("align", options.align ?? "centre", ["centre", "end"]) === "centre";
  if (centred && window % 2 === 0) rejectArgument("window", 'odd, unless align is "end"', window);
  const series = angles(data, { missing: options.missing, name: "data" });
  const rows = radiansByRow(series).map((_, row) => row);
  const { radians, weights, response: kept, frame } = readPairs(series, rows, options);
  const reach = Math.min(rows.length, centred ? (window - 1) / 2 : window - 1);
  const [mass, cos, sin] = [() => 1, Math.cos, Math.sin].map((f) => {
    const terms = new Float64Array(rows.length);
    kept.forEach((row, i) => (terms[row] = (weights ? weights[i] : 1) * f(radians[i])));
    return windowSums(terms, reach, centred ? reach : 0);
  });
  const resultantLengths = mass.map((total, i) => Math.min(1, Math.hypot(cos[i], sin[i]) / total));
  const directions = resultantLengths.map((length, i) =>
    length > ZERO_LENGTH ? fromRadians(Math.atan2(sin[i], cos[i]), frame) : NaN,
  );
  return { directions, resultantLengths };
}
