import { deviationOf } from "@gyrestat/core/internal";
import { replicateQuantile } from "@gyrestat/inference/internal";
import { smoothingKernel } from "../../../kernel/kernels.ts";
import type { RegressionSample } from "../input/sample.ts";
import type { Weigher } from "../solver/geometry.ts";
import type { Smoothing } from "./model.ts";
import { neighborRadius, rowsWithin } from "./neighbors.ts";
import { deviationOfKernel } from "./product-kernel.ts";

/** The share cut from each end of a predictor before its deviation is taken. */
const TRIMMED = 0.1;
/** Keeps a product such as 0.29 × 100, which rounds to just under 29, from counting as 28. */
const COUNT_SLACK = 1e-9;

/** The number of rows in a span. */
export function rowsInSpan(span: number, n: number): number {
  return Math.min(n, Math.floor(span * n + COUNT_SLACK));
}

/** The unit of each predictor: its trimmed standard deviation, unless ties make that 0. */
export function trimmedScales({ margins, n }: RegressionSample): number[] {
  const cut = Math.ceil(TRIMMED * n);
  return margins.map(({ sorted, spread }) => deviationOf(sorted.subarray(cut, n - cut)) || spread);
}

/**
 * Tricube weights within the ball that holds a share `span` of the rows. Above 1, the ball that holds
 * them all grows by that factor in volume. On the line, `scales` is not used.
 */
export function spanSmoothing(
  { columns: all, n, onLine }: RegressionSample,
  span: number,
  scales: readonly number[],
): Smoothing {
  const size = rowsInSpan(span, n);
  const stretch = Math.max(1, span) ** (1 / all.length);
  const radiusOnLine = (x: number) => stretch * neighborRadius(all[0], x, size);

  function weigher(columns: readonly Float64Array[]): Weigher {
    const distances = new Float64Array(columns[0].length);
    function alongLine(x: number, widths: Float64Array) {
      const radius = (widths[0] = radiusOnLine(x));
      const [from, to] = rowsWithin(columns[0], x, radius);
      for (let i = from; i < to; i++) distances[i] = Math.abs(columns[0][i] - x);
      return { from, to, radius };
    }
    function inSpace(target: ArrayLike<number>, widths: Float64Array, spare: Float64Array) {
      distances.fill(0);
      columns.forEach((column, k) => {
        for (let i = 0; i < n; i++) distances[i] += ((column[i] - target[k]) / scales[k]) ** 2;
      });
      for (let i = 0; i < n; i++) spare[i] = distances[i] = Math.sqrt(distances[i]);
      const reach =
        replicateQuantile(spare, (size - 0.5) / n) ||
        distances.reduce((least, one) => (one > 0 && one < least ? one : least), Infinity);
      widths.set(scales.map((scale) => scale * stretch * reach));
      return { from: 0, to: n, radius: stretch * reach };
    }
    return (target, omit, into, widths) => {
      const { rows, kernel } = into;
      const { from, to, radius } = onLine
        ? alongLine(target[0], widths)
        : inSpace(target, widths, kernel);
      let count = 0;
      for (let i = from; i < to; i++) {
        const u = distances[i] / radius;
        if (u >= 1 || i === omit) continue;
        const rest = 1 - u * u * u;
        kernel[count] = rest * rest * rest;
        rows[count++] = i;
      }
      into.count = count;
    };
  }
  const deviation = deviationOfKernel(smoothingKernel("tricube"));
  return { weigher, widthAt: (x) => deviation * radiusOnLine(x) };
}
