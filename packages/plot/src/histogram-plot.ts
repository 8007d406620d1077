import { extent, linearSpace, type MissingOptions, type NumericInput } from "@gyrestat/core";
import { checkCount, readNumbers, rejectArgument, requireSize } from "@gyrestat/core/internal";
import type { LinearDistribution } from "@gyrestat/distributions";
import { type AxesOptions, type Line, linePlot } from "./cartesian.ts";
import { type Attributes, type Figure, plotted } from "./figure.ts";

export interface HistogramOptions extends AxesOptions, MissingOptions {
  /** Classes of equal width. Default: 2 ∛n. */
  readonly bins?: number;
  /** What the classes span. Values outside still count towards n. Default: the sample's range. */
  readonly range?: readonly [number, number];
  /** Densities to draw over the bars. */
  readonly lines?: readonly Line[];
}

const TABULATED_POINTS = 400;
/** A density is drawn between the quantiles that leave out this much on each side. */
const TAIL = 5e-4;

/** How many values fall in each of some equal classes. The last class includes its upper end. */
export function binCounts(
  values: Float64Array,
  from: number,
  to: number,
  bins: number,
): Float64Array {
  const counts = new Float64Array(bins);
  for (const value of values) {
    if (value < from || value > to) continue;
    counts[Math.min(bins - 1, Math.floor((bins * (value - from)) / (to - from)))]++;
  }
  return counts;
}

/** The bars of a histogram. */
export function densityBars(
  centres: Float64Array,
  widths: number | Float64Array,
  heights: Float64Array,
): Attributes {
  return {
    type: "bar",
    x: plotted(centres),
    y: plotted(heights),
    width: typeof widths === "number" ? widths : plotted(widths),
    marker: { color: "#c9d6df", line: { color: "white", width: 0.5 } },
    showlegend: false,
  };
}

/**
 * The density of a law on the line, for `linePlot` or `histogramPlot`.
 *
 * @example
 * linePlot([{ ...densityLine(prior), name: "prior" }, densityLine(posterior)]);
 */
export function densityLine(law: LinearDistribution): Line {
  const x = linearSpace(law.quantile(TAIL), law.quantile(1 - TAIL), TABULATED_POINTS);
  return { x, y: x.map((point) => law.pdf(point)) };
}

/**
 * A histogram of values on the line, scaled as a density.
 *
 * @example
 * histogramPlot(heights, { lines: [densityLine(normal({ mu: 167, sigma: 10 }))] });
 */
export function histogramPlot(data: NumericInput, options: HistogramOptions = {}): Figure {
  const values = readNumbers("data", data, options).filter((value) => !Number.isNaN(value));
  const n = values.length;
  requireSize({ n }, 1, "A histogram");
  const bins = checkCount("bins", options.bins ?? Math.ceil(2 * Math.cbrt(n)));
  const [least, greatest] = extent(values);
  const margin = least === greatest ? Math.max(1, Math.abs(least)) / 2 : 0;
  const [from, to] = options.range ?? [least - margin, greatest + margin];
  if (!(from < to && Number.isFinite(to - from)))
    rejectArgument("range", "two ascending numbers", options.range);
  const width = (to - from) / bins;
  const counts = binCounts(values, from, to, bins);
  const result = linePlot(options.lines ?? [], { yLabel: "density", ...options });
  const centres = counts.map((_, i) => from + (i + 0.5) * width);
  result.data.unshift(
    densityBars(
      centres,
      width,
      counts.map((count) => count / (n * width)),
    ),
  );
  return result;
}
