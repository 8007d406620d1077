import { linearSpace } from "@gyrestat/core";
import { checkCount, checkNumber, floorIndex, formatNumber } from "@gyrestat/core/internal";
import type { KernelEstimateOptions, Smoothing } from "./estimate.ts";

const USUAL_SIZE = 512;
/** The default ends lie this many deviations of the kernel beyond the data, or at its support. */
const MARGIN = 3;
/** Points that are added lie this many deviations apart... */
const FINE_STEP = 0.5;
/** ...and this many at most are added on each side of the median. */
const MOST_ADDED = 2048;

/** Points at a fine step wherever there are data, from the median outwards. */
function coveringPoints({ sums }: Smoothing, width: number): number[] {
  const { values } = sums.masses;
  const step = FINE_STEP * width;
  const margin = MARGIN * width + 2 * step;
  const median = sums.quantile(0.5);
  return [-1, 1].flatMap((side) => {
    const offsets = [0];
    for (let i = floorIndex(values, median); i >= 0 && i < values.length; i += side) {
      const distance = side * (values[i] - median);
      let next = Math.max(offsets[offsets.length - 1] + step, distance - margin);
      for (; next <= distance + margin && offsets.length < MOST_ADDED; next += step) {
        offsets.push(next);
      }
    }
    return offsets.map((offset) => median + side * offset);
  });
}

/**
 * Where to draw an estimate. The default is even on the scale of the smoothing. If outliers or heavy
 * tails make its step wider than the kernel, it gains points where the data are.
 */
export function curveGrid(
  smoothing: Smoothing,
  options: Pick<KernelEstimateOptions<string>, "gridSize" | "from" | "to">,
): { readonly x: Float64Array; readonly warnings: readonly string[] } {
  const { sample, kernel, bandwidth, mirrors, transform } = smoothing;
  const size = checkCount("gridSize", options.gridSize ?? USUAL_SIZE, 2);
  const deviation = kernel.secondMoment === Infinity ? MARGIN : Math.sqrt(kernel.secondMoment);
  const width = bandwidth.value * deviation;
  const [before, after] = kernel.support.map((end, k) =>
    Number.isFinite(end) ? end * bandwidth.value : (2 * k - 1) * MARGIN * width,
  );
  const back = (y: number) => transform?.inverse(y) ?? y;
  const first = Math.max(mirrors.bounds[0], sample.extent[0] + before);
  const last = Math.min(mirrors.bounds[1], sample.extent[1] + after);

  const ends = options.from === undefined && options.to === undefined ? undefined : options;
  const from = ends ? checkNumber("from", ends.from ?? back(first)) : back(first);
  const to = ends ? checkNumber("to", ends.to ?? back(last), { above: from }) : back(last);
  const even = ends ? linearSpace(from, to, size) : linearSpace(first, last, size).map(back);
  const step = (ends ? to - from : last - first) / (size - 1);
  // A transform can make the density infinite at a bound, or send an end of the grid to infinity.
  const usable = (x: number) =>
    Number.isFinite(x) && (ends !== undefined || !transform || transform.slopes(x)[0] < Infinity);
  if (step <= width || (ends && transform)) return { x: even.filter(usable), warnings: [] };

  if (options.gridSize !== undefined) {
    const warning = `The step of the grid, ${formatNumber(step)}, is wider than the kernel, so the curve may miss peaks. Leave out gridSize, or narrow from and to.`;
    return { x: even.filter(usable), warnings: ends ? [] : [warning] };
  }
  const added = coveringPoints(smoothing, width)
    .filter((y) => y >= first && y <= last)
    .map(back)
    .filter((x) => x > from && x < to);
  return { x: Float64Array.from(new Set([...even, ...added].filter(usable))).sort(), warnings: [] };
}
