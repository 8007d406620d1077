import type { NumericInput, Stored } from "@gyrestat/core";
import { checkChoice, readNumbers, rejectArgument } from "@gyrestat/core/internal";
import type {
  DensityIntervals,
  Histogram,
  KernelCdf,
  KernelDensity,
} from "@gyrestat/nonparametrics";
import { bandTrace } from "../band.ts";
import { type AxesOptions, type Line, linePlot } from "../cartesian.ts";
import { type Attributes, FAINT, type Figure, PALETTE, plainText, plotted } from "../figure.ts";
import { densityBars } from "../histogram-plot.ts";

/** An estimate on the line. */
export type DensityPlottable =
  Stored<Histogram> | Stored<KernelDensity> | Stored<DensityIntervals> | Stored<KernelCdf>;

export interface DensityPlotOptions extends AxesOptions {
  /** Data to mark along the foot of the plot. */
  readonly rug?: NumericInput;
  /** More lines to draw, such as the true density. */
  readonly lines?: readonly Line[];
  readonly xRange?: readonly [number, number];
}

/** A longer rug is thinned to this many order statistics, with both extremes. */
const MOST_TICKS = 1000;

function rugTrace(data: NumericInput): Attributes {
  const values = readNumbers("rug", data, { missing: "drop" }).filter(Number.isFinite).sort();
  const count = Math.min(values.length, MOST_TICKS);
  const stride = (values.length - 1) / Math.max(1, count - 1);
  const x = new Float64Array(count).map((_, i) => values[Math.round(i * stride)]);
  return {
    type: "scatter",
    mode: "markers",
    x: plotted(x),
    y: new Array<number>(count).fill(0),
    marker: { symbol: "line-ns-open", color: FAINT, size: 9, line: { width: 1 } },
    cliponaxis: true,
    hoverinfo: "x",
    showlegend: false,
  };
}

function bars({ breaks, density }: Stored<Histogram>, name: string | undefined): Attributes {
  const heights = Float64Array.from(density);
  const widths = heights.map((_, k) => breaks[k + 1] - breaks[k]);
  const centres = widths.map((width, k) => breaks[k] + width / 2);
  const legend = { name: plainText(name), showlegend: name !== undefined };
  return { ...densityBars(centres, widths, heights), ...legend };
}

/**
 * Estimates on the line: bars for a histogram, a line for a kernel density or distribution function,
 * and a shaded band for intervals. Give one, a list, or several under their names in the legend.
 *
 * @example
 * densityPlot([histogram(durations), kernelDensity(durations).intervals()], { rug: durations });
 */
export function densityPlot(
  estimates:
    DensityPlottable | readonly DensityPlottable[] | Readonly<Record<string, DensityPlottable>>,
  options: DensityPlotOptions = {},
): Figure {
  if (typeof estimates !== "object" || estimates === null) {
    rejectArgument("estimates", "one or more histograms or kernel estimates", estimates);
  }
  const all = typeof (estimates as DensityPlottable).kind === "string" ? [estimates] : estimates;
  const lines: Line[] = [];
  const behind: Attributes[] = [];
  let yLabel = "density";
  for (const [key, estimate] of Object.entries(all as Record<string, DensityPlottable>)) {
    checkChoice("The kind of estimate", estimate?.kind, [
      "histogram",
      "kernel-density",
      "density-intervals",
      "kernel-cdf",
    ]);
    const name = Array.isArray(all) ? undefined : key;
    if (estimate.kind === "histogram") {
      behind.push(bars(estimate, name));
      continue;
    }
    const color = PALETTE[lines.length % PALETTE.length];
    if (estimate.kind === "density-intervals") behind.push(bandTrace(estimate.x, estimate, color));
    if (estimate.kind === "kernel-cdf") yLabel = "probability";
    const y = estimate.kind === "kernel-cdf" ? estimate.probability : estimate.density;
    lines.push({ x: estimate.x, y, name });
  }
  const result = linePlot([...lines, ...(options.lines ?? [])], { yLabel, ...options });
  result.data.unshift(...behind);
  if (options.rug !== undefined) result.data.push(rugTrace(options.rug));
  Object.assign(result.layout.xaxis as Attributes, { range: options.xRange });
  result.layout.showlegend = result.data.some((trace) => trace.showlegend === true);
  return result;
}
