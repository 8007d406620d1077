import { extent, GyrestatError, type Stored } from "@gyrestat/core";
import type { Bandwidth } from "@gyrestat/nonparametrics";
import { replicateQuantile } from "@gyrestat/inference";
import type { CurveStyle } from "./curve-plot.ts";
import {
  figure,
  type Figure,
  type FigureOptions,
  linearAxis,
  PALETTE,
  plainText,
  plotted,
} from "./figure.ts";

export interface AxesOptions extends FigureOptions {
  readonly xLabel?: string;
  readonly yLabel?: string;
  readonly logX?: boolean;
  readonly yRange?: readonly [number, number];
}

export interface Line extends Omit<CurveStyle, "faint"> {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly markers?: boolean;
}

/** Values on a grid, with one row of `z` for each y. */
export interface ValueGrid {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly z: readonly ArrayLike<number>[];
}

/** Whiskers reach the last value within this many interquartile ranges of the box. */
const WHISKER = 1.5;

function axes({ xLabel, yLabel, logX, yRange }: AxesOptions) {
  const xaxis = linearAxis(xLabel, logX ? { type: "log", dtick: 1 } : {});
  return { height: 340, xaxis, yaxis: linearAxis(yLabel, { range: yRange }) };
}

/** Lines on ordinary axes. */
export function linePlot(lines: readonly Line[], options: AxesOptions = {}): Figure {
  const traces = lines.map(({ x, y, name, color, dash, markers }, i) => ({
    type: "scatter",
    mode: markers ? "lines+markers" : "lines",
    x: plotted(x),
    y: plotted(y),
    line: { color: color ?? PALETTE[i % PALETTE.length], dash },
    name: plainText(name),
    legendgroup: name,
    showlegend: name !== undefined,
  }));
  return figure(traces, axes(options), options);
}

/**
 * Points on ordinary axes, with a colour for each set.
 *
 * @example
 * scatterPlot([{ x: height, y: weight }], { xLabel: "cm", yLabel: "kg" });
 */
export function scatterPlot(
  sets: readonly Pick<Line, "x" | "y" | "name" | "color">[],
  options: AxesOptions = {},
): Figure {
  const traces = sets.map(({ x, y, name, color }, i) => ({
    type: "scatter",
    mode: "markers",
    x: plotted(x),
    y: plotted(y),
    marker: { color: color ?? PALETTE[i % PALETTE.length], size: 4, opacity: 0.7 },
    name: plainText(name),
    showlegend: name !== undefined,
  }));
  return figure(traces, axes(options), options);
}

/** A box and whiskers for each named group. Outliers are not drawn. */
export function boxPlot(
  groups: Readonly<Record<string, ArrayLike<number>>>,
  options: AxesOptions = {},
): Figure {
  const traces = Object.entries(groups).map(([name, group]) => {
    const values = Float64Array.from(group).filter((value) => !Number.isNaN(value));
    const [q1, median, q3] = [0.25, 0.5, 0.75].map((p) => replicateQuantile(values, p));
    const reach = WHISKER * (q3 - q1);
    const [low, high] = extent(
      values.filter((value) => value >= q1 - reach && value <= q3 + reach),
    );
    const box = { q1: [q1], median: [median], q3: [q3], lowerfence: [low], upperfence: [high] };
    return {
      type: "box",
      x: [plainText(name)],
      ...box,
      name: plainText(name),
      marker: { color: PALETTE[0] },
      showlegend: false,
    };
  });
  return figure(traces, axes(options), options);
}

/** A grid of values, coloured from blue to red over `range`. */
export function heatmapPlot(
  grid: ValueGrid,
  options: AxesOptions & { readonly range?: readonly [number, number] } = {},
): Figure {
  const [cmin, cmax] = options.range ?? [];
  const trace = {
    type: "heatmap",
    x: plotted(grid.x),
    y: plotted(grid.y),
    z: grid.z.map(plotted),
    coloraxis: "coloraxis",
  };
  const colorscale = [
    [0, "#2166ac"],
    [0.5, "#f7f7f7"],
    [1, "#b2182b"],
  ];
  return figure(
    [trace],
    { ...axes(options), coloraxis: { cmin, cmax, colorscale, colorbar: { thickness: 12 } } },
    options,
  );
}

/** Labelled lines of equal value, at about a dozen round levels. */
export function contourPlot(grid: ValueGrid, options: AxesOptions = {}): Figure {
  const trace = {
    type: "contour",
    x: plotted(grid.x),
    y: plotted(grid.y),
    z: grid.z.map(plotted),
    ncontours: 14,
    contours: { coloring: "none", showlabels: true, labelfont: { size: 10 } },
    line: { color: PALETTE[0], width: 1.2 },
    showlegend: false,
  };
  return figure([trace], axes(options), options);
}

/** The criterion that a bandwidth was chosen by, with the choice marked. */
export function bandwidthPlot(bandwidth: Stored<Bandwidth>, options: FigureOptions = {}): Figure {
  const { curve, value, method, parameter } = bandwidth;
  if (!curve)
    throw new GyrestatError("invalid-argument", `A ${method} bandwidth has no criterion to plot.`);
  const lines: Line[] = [
    { x: curve.bandwidths, y: curve.criterion },
    {
      x: [value, value],
      y: extent(Array.from(curve.criterion).filter(Number.isFinite)),
      dash: "dot",
    },
  ];
  return linePlot(lines, {
    xLabel: { h: "h", nu: "ν", lambda: "λ" }[parameter],
    yLabel: method,
    logX: true,
    ...options,
  });
}
