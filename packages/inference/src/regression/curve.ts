import { circleGrid, cycleOf, type Frame, type Sample } from "@gyrestat/core";
import { formatNumber } from "@gyrestat/core/internal";
import { largestGap } from "../descriptive/range.ts";
import { arcIn } from "../input/directions.ts";

/** The rows that a fit used, each variable in its own frame or unit. */
export interface FittedRows {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** A fit at evenly spaced values of x, so that a saved result can still be drawn. */
export type FittedCurve = FittedRows;

export const CURVE_POINTS = 240;

/** The fit over one cycle of an angular x. */
export function fittedCurve(
  frame: Frame,
  predict: (at: Float64Array) => Float64Array,
): FittedCurve {
  const x = circleGrid(CURVE_POINTS, cycleOf(frame));
  return { x, y: predict(x) };
}

/** A warning if x leaves room for more than half a wave of the highest harmonic. */
export function gapWarnings({ radians, frame }: Sample, order: number): string[] {
  const { gap } = largestGap(radians.toSorted());
  return gap > Math.PI / order
    ? [`x has a gap of ${formatNumber(arcIn(gap, frame), 3)}, across which the curve is a guess.`]
    : [];
}
