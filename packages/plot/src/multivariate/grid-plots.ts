import { extent, type Stored } from "@gyrestat/core";
import { formatNumber, rejectArgument } from "@gyrestat/core/internal";
import type { DensityGrid, MultivariateDensity } from "@gyrestat/nonparametrics";
import { type AxesOptions, linePlot } from "../cartesian.ts";
import { figure, type Figure, linearAxis, PALETTE, plotted } from "../figure.ts";
import { panels } from "../panels.ts";

export interface DensityGridPlotOptions extends Pick<AxesOptions, "title" | "xLabel" | "yLabel"> {
  /** The ends of the colour scale. Give panels the same one. */
  readonly range?: readonly [number, number];
}

const BANDS = 12;
const SLICES = 6;
/** Of the colour scale. Finer differences would only swell the notebook. */
const RESOLUTION = 1e-4;
const SEQUENTIAL = [
  [0, "#ffffff"],
  [0.35, "#9ecae1"],
  [0.7, "#2b7bba"],
  [1, "#08306b"],
];
const DIVERGING = [
  [0, "#2166ac"],
  [0.5, "#ffffff"],
  [1, "#b2182b"],
];

/** Filled contours of one slice, of which `at` gives the value at node (i, j). */
function filledContours(
  { axes, names }: Stored<DensityGrid>,
  at: (i: number, j: number) => number,
  [cmin, cmax]: readonly [number, number],
  options: DensityGridPlotOptions,
): Figure {
  const signed = cmin < 0;
  // An odd number of bands puts 0 inside the middle one, where rounding cannot draw a contour.
  const size = (cmax - cmin) / (signed ? BANDS + 1 : BANDS);
  const unit = RESOLUTION * (cmax - cmin);
  const z = Array.from(axes[1], (_, j) =>
    plotted(Array.from(axes[0], (_, i) => unit * Math.round(at(i, j) / unit))),
  );
  const contours = { start: cmin + size, end: cmax - size / 2, size, coloring: "fill" };
  const trace = { type: "contour", x: plotted(axes[0]), y: plotted(axes[1]), z, contours };
  const colorscale = signed ? DIVERGING : SEQUENTIAL;
  const layout = {
    xaxis: linearAxis(options.xLabel ?? names[0]),
    yaxis: linearAxis(options.yLabel ?? names[1]),
    coloraxis: { cmin, cmax, colorscale, colorbar: { thickness: 12, tickformat: ".2~g" } },
  };
  const style = { autocontour: false, coloraxis: "coloraxis", line: { width: 0.4, color: "#777" } };
  return figure([{ ...trace, ...style }], layout, options);
}

/**
 * A density or a derivative on a grid: a curve, filled contours or, in three dimensions, six slices.
 *
 * @example
 * densityGridPlot(fit.grid({ derivative: [1, 0], gridSize: 61 }));
 */
export function densityGridPlot(
  grid: Stored<DensityGrid>,
  options: DensityGridPlotOptions = {},
): Figure {
  const { axes, values, names, derivative } = grid;
  const order = derivative.reduce((a, b) => a + b);
  if (axes.length > 3) rejectArgument("The dimension of a grid to plot", "at most 3", axes.length);
  if (axes.length === 1) {
    const yLabel = order === 0 ? "density" : `derivative ${order}`;
    return linePlot([{ x: axes[0], y: values }], { xLabel: names[0], yLabel, ...options });
  }
  const greatest = Math.max(...extent(values).map(Math.abs)) || 1;
  const { range = [order === 0 ? 0 : -greatest, greatest] } = options;
  const depth = axes.at(2)?.length ?? 1;
  const slice = (k: number, labels: DensityGridPlotOptions) =>
    filledContours(grid, (i, j) => values[(i * axes[1].length + j) * depth + k], range, labels);
  if (axes.length === 2) return slice(0, options);

  // The slices span the part of the axis in which there is something to see.
  const seen = Array.from(values, (value, m) =>
    Math.abs(value) >= greatest / 4 ? m % depth : NaN,
  );
  const [first, last] = seen.some(Number.isFinite) ? extent(seen) : [0, depth - 1];
  const places = Array.from({ length: SLICES }, (_, m) =>
    Math.round(first + (m * (last - first)) / (SLICES - 1)),
  );
  const slices = [...new Set(places)].map((k) =>
    slice(k, { ...options, title: `${names[2]} = ${formatNumber(axes[2][k], 3)}` }),
  );
  return panels(slices, { title: options.title, rowHeight: 290 });
}

const ARROWS = 21;
/** An arrow under this share of the longest is left out. */
const SHORTEST = 0.04;
const HEAD = 0.3;

/**
 * The gradient of an estimate in the plane, as arrows that point uphill. They are drawn as if each
 * axis had length 1, so that they cross the contours of the figure at right angles.
 */
export function gradientFieldPlot(
  fit: MultivariateDensity,
  options: Pick<AxesOptions, "title" | "xLabel" | "yLabel"> = {},
): Figure {
  if (fit?.dimension !== 2) rejectArgument("fit.dimension", "2", fit?.dimension);
  const { values } = fit.points;
  const limits = [0, 1].map((k) => {
    const margin = Math.sqrt(fit.bandwidth.value.values[3 * k]);
    return extent(values.filter((_, m) => m % 2 === k)).map(
      (end, side) => end + (side ? margin : -margin),
    );
  });
  const steps = limits.map(([from, to]) => (to - from) / (ARROWS - 1));
  const grids = [0, 1].map((k) => fit.grid({ limits, gridSize: ARROWS, derivative: [1 - k, k] }));
  const [xs, ys] = grids[0].axes;
  const [across, up] = grids.map((grid, k) => grid.values.map((slope) => slope * steps[k]));
  const longest = extent(across.map((u, m) => Math.hypot(u, up[m])))[1];
  const [x, y]: number[][] = [[], []];
  across.forEach((slope, m) => {
    const [u, v] = [slope / longest, up[m] / longest];
    if (!(Math.hypot(u, v) >= SHORTEST)) return;
    // Along the arrow and across it: the shaft, then one barb, the tip again and the other barb.
    const path = [
      [0, 0],
      [1, 0],
      [1 - HEAD, HEAD / 2],
      [1, 0],
      [1 - HEAD, -HEAD / 2],
      [NaN, NaN],
    ];
    for (const [s, t] of path) {
      x.push(xs[Math.floor(m / ARROWS)] + steps[0] * (s * u - t * v));
      y.push(ys[m % ARROWS] + steps[1] * (s * v + t * u));
    }
  });
  const [xLabel, yLabel] = fit.names;
  const arrows = linePlot([{ x, y, color: PALETTE[0] }], { xLabel, yLabel, ...options });
  return { ...arrows, layout: { ...arrows.layout, height: 440 } };
}
