import { type Matrix, matrixColumn, type Stored } from "@gyrestat/core";
import type { DiscriminantAnalysis, KMeans, MeanShift } from "@gyrestat/models";
import { linePlot } from "../cartesian.ts";
import {
  type Attributes,
  figure,
  type Figure,
  type FigureOptions,
  linearAxis,
  plotted,
} from "../figure.ts";
import {
  colorOf,
  drawnRows,
  markers,
  nodesOf,
  nodesOver,
  type Plane,
  planeFigure,
  planeOf,
  type PlaneOptions,
  type Points,
  rowNumbers,
  stars,
  tints,
  trails,
} from "./plane.ts";

export interface PartitionOptions extends PlaneOptions {
  /** Nodes a side at which to tint a plane by the group that a new point would join; 0 for no tint. */
  readonly regions?: number;
}

const MOST_NAMED = 12;
const MOST_PATHS = 500;
const BARS = 80;
const CURVE_NODES = 300;

function groupMarkers(
  plane: Plane,
  data: Points,
  labels: readonly number[],
  names: readonly string[],
) {
  const rows = drawnRows(data.rows);
  const groups = [...new Set(labels)].sort((a, b) => a - b);
  const named = groups.length <= MOST_NAMED;
  const byStyle = new Map<number | string, number[]>();
  for (const row of rows) {
    const key = named ? labels[row] : colorOf(labels[row]);
    if (!byStyle.get(key)?.push(row)) byStyle.set(key, [row]);
  }
  return [...byStyle.values()].map((members) => {
    const group = labels[members[0]];
    const name = named ? (names[group] ?? "not converged") : undefined;
    return markers(plane, data, { color: colorOf(group), size: 5, opacity: 0.75 }, members, name);
  });
}

function regionsOf(
  plane: Plane,
  data: Points,
  count: number,
  classify?: (points: Matrix) => number[],
) {
  if (!classify || count === 0 || data.columns !== 2) return [];
  const [x, y] = nodesOver(plane, data, count);
  const nodes = nodesOf(x, y);
  if (plane.axes[0] === 1) nodes.values.set(nodes.values.map((_, at) => nodes.values[at ^ 1]));
  return [tints(x, y, classify(nodes))];
}

/** On the line: a histogram whose bars are split by cluster. */
function clusterBars(plane: Plane, data: Points, labels: readonly number[]): Attributes[] {
  const [edges] = nodesOver(plane, data, BARS + 1);
  const width = edges[1] - edges[0];
  const heights = new Map<string, Float64Array>();
  labels.forEach((label, row) => {
    const bars = heights.get(colorOf(label)) ?? new Float64Array(BARS);
    bars[Math.floor((data.values[row] - edges[0]) / width)] += 1 / (width * data.rows);
    heights.set(colorOf(label), bars);
  });
  const x = plotted(edges.subarray(1).map((edge) => edge - width / 2));
  let base = new Float64Array(BARS);
  return [...heights].map(([color, bars]) => {
    const trace = {
      type: "bar",
      x,
      y: plotted(bars),
      base: plotted(base),
      width,
      offset: -width / 2,
    };
    base = base.map((height, bar) => height + bars[bar]);
    return { ...trace, marker: { color }, showlegend: false };
  });
}

/**
 * Points coloured by cluster, with a star at each mode or centre, and any paths that were kept. On the
 * line it is a histogram. `regions` is 0 by default, as each node costs a climb.
 *
 * @example
 * clusterPlot(meanShift(points), { regions: 60 });
 */
export function clusterPlot(
  fit: Stored<MeanShift> | Stored<KMeans>,
  options: PartitionOptions = {},
): Figure {
  const { data, labels, clusters } = fit;
  const plane = planeOf(fit.names, options);
  const centres = stars(plane, fit.kind === "k-means" ? fit.centers : fit.modes);
  if (data.columns === 1) {
    const layout = { xaxis: linearAxis(fit.names[0]), yaxis: linearAxis("density"), height: 340 };
    return figure([...clusterBars(plane, data, labels), centres], layout, options);
  }
  const paths = (fit.kind === "mean-shift" && fit.paths) || [];
  const drawn = drawnRows(paths.length, MOST_PATHS);
  const pathTraces = [...new Set(drawn.map((row) => colorOf(labels[row])))].map((color) => {
    const own = drawn.filter((row) => colorOf(labels[row]) === color).map((row) => paths[row]);
    return trails(plane, own, { color, width: 0.6 });
  });
  const names = rowNumbers(clusters).map((cluster) => `cluster ${cluster}`);
  const regions = regionsOf(plane, data, options.regions ?? 0, (fit as Partial<KMeans>).predict);
  const traces = [...regions, ...pathTraces, ...groupMarkers(plane, data, labels, names), centres];
  return planeFigure(plane, traces, options);
}

/** On the line: each class's density times its prior, over the stretches where it is the greatest. */
function classCurves(fit: DiscriminantAnalysis, plane: Plane, options: FigureOptions): Figure {
  const [x] = nodesOver(plane, fit.data, CURVE_NODES);
  const density = fit.density(x);
  const lines = fit.classes.map((name, c) => ({
    x,
    y: matrixColumn(density, c).map((value) => value * fit.priors[c]),
    name,
  }));
  const curves = linePlot(lines, { xLabel: fit.names[0], yLabel: "prior × density", ...options });
  const top = Math.max(...lines.flatMap(({ y }) => [...y]));
  const winners = fit.predict(x).map((name) => fit.classes.indexOf(name));
  const regions = { ...tints(x, [0], winners), y: [0, 1.05 * top] };
  const rug = groupMarkers(plane, fit.data, fit.labels, fit.classes).map((trace) => ({
    ...trace,
    showlegend: false,
  }));
  return { ...curves, data: [regions, ...curves.data, ...rug] };
}

/**
 * The training points coloured by their true class. With one or two predictors the background shows
 * the class that a new point would get, at 100 nodes a side by default; a saved fit has lost that.
 *
 * @example
 * discriminantPlot(discriminantAnalysis({ length, width }, species));
 */
export function discriminantPlot(
  fit: Stored<DiscriminantAnalysis>,
  options: PartitionOptions = {},
): Figure {
  const { data, labels, classes } = fit;
  const plane = planeOf(fit.names, options);
  const live = "predict" in fit ? (fit as DiscriminantAnalysis) : undefined;
  if (live && data.columns === 1) return classCurves(live, plane, options);
  const classify = live && ((at: Matrix) => live.predict(at).map((name) => classes.indexOf(name)));
  const regions = regionsOf(plane, data, options.regions ?? 100, classify);
  return planeFigure(plane, [...regions, ...groupMarkers(plane, data, labels, classes)], options);
}

/**
 * Tints a plane by any rule that numbers points, which it is given as the rows of a matrix.
 *
 * @example
 * partitionPlot(fit.predict, { x: linearSpace(-3, 3, 60), y: linearSpace(-3, 3, 60) });
 */
export function partitionPlot(
  classify: (points: Matrix) => ArrayLike<number>,
  { x, y }: { readonly x: ArrayLike<number>; readonly y: ArrayLike<number> },
  options: FigureOptions = {},
): Figure {
  const groups = Array.from(classify(nodesOf(x, y)));
  return planeFigure(planeOf(["x1", "x2"], {}), [tints(x, y, groups)], options);
}
