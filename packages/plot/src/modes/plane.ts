import { extent, linearSpace, type Matrix, type Stored } from "@gyrestat/core";
import { checkCount, checkNumber, matrixOf, rejectArgument } from "@gyrestat/core/internal";
import {
  type Attributes,
  figure,
  type Figure,
  type FigureOptions,
  linearAxis,
  PALETTE,
  plainText,
  plotted,
} from "../figure.ts";

export interface PlaneOptions extends FigureOptions {
  /** The two columns to draw, counted from 0. Default: the first two. */
  readonly axes?: readonly [number, number];
}

/** The columns that a figure shows. On the line there is only one, and the other is drawn as 0. */
export interface Plane {
  readonly axes: readonly [number, number];
  readonly names: readonly (string | undefined)[];
}

export type Points = Stored<Matrix>;

/** More markers than this would only make a notebook slow, so evenly spaced rows stand for all. */
const MOST_MARKERS = 5000;
const MARGIN = 0.06;
export const INK = "#222222";

export function planeOf(names: readonly string[], { axes }: PlaneOptions): Plane {
  if (axes !== undefined && axes?.length !== 2) rejectArgument("axes", "two column numbers", axes);
  for (const k of axes ?? [])
    checkNumber("An entry of axes", checkCount("An entry of axes", k, 0), { below: names.length });
  const chosen = axes ?? [0, 1];
  return { axes: chosen, names: chosen.map((k) => names.at(k)) };
}

export function colorOf(group: number): string {
  return group < 0 ? "#999999" : PALETTE[group % PALETTE.length];
}

export function rowNumbers(count: number): number[] {
  return Array.from({ length: count }, (_, row) => row);
}

/** Some of the rows of a sample, if there are too many to draw. */
export function drawnRows(count: number, most: number = MOST_MARKERS): number[] {
  const drawn = Math.min(count, most);
  return rowNumbers(drawn).map((i) => Math.floor((i * count) / drawn));
}

/** The coordinates of some rows. A row of -1 breaks a line. */
function placesOf({ axes }: Plane, { columns, values }: Points, rows: readonly number[]) {
  return axes.map((k) =>
    rows.map((i) => (i < 0 ? NaN : k < columns ? values[i * columns + k] : 0)),
  );
}

function trace(mode: string, [x, y]: readonly number[][], style: Attributes, name?: string) {
  const legend = { name: plainText(name), legendgroup: name, showlegend: name !== undefined };
  return { type: "scatter", mode, x: plotted(x), y: plotted(y), ...style, ...legend };
}

export function markers(
  plane: Plane,
  points: Points,
  marker: Attributes,
  rows: readonly number[] = drawnRows(points.rows),
  name?: string,
): Attributes {
  return trace("markers", placesOf(plane, points, rows), { marker: { size: 4, ...marker } }, name);
}

/** Stars, for modes and centres. */
export function stars(plane: Plane, points: Points): Attributes {
  return markers(plane, points, {
    symbol: "star",
    size: 12,
    color: INK,
    line: { color: "#fff", width: 1 },
  });
}

export function links(
  plane: Plane,
  points: Points,
  edges: readonly { readonly from: number; readonly to: number }[],
  line: Attributes,
): Attributes {
  const rows = edges.flatMap(({ from, to }) => [from, to, -1]);
  return trace("lines", placesOf(plane, points, rows), { line });
}

const MOST_PATH_POINTS = 25;

/** Paths as one trace. Steps shrink as a path ends, so it is thinned by distance and not by count. */
export function trails(plane: Plane, paths: readonly Points[], line: Attributes): Attributes {
  const pieces = paths.map((path) => {
    const places = placesOf(plane, path, rowNumbers(path.rows));
    const gaps = places.map(extent).map(([low, high]) => (high - low) / MOST_PATH_POINTS);
    let last = 0;
    const kept = rowNumbers(path.rows).filter((i) => {
      const far = places.some((place, k) => Math.abs(place[i] - place[last]) > gaps[k]);
      if (far) last = i;
      return far || i === 0 || i === path.rows - 1;
    });
    return placesOf(plane, path, [...kept, -1]);
  });
  return trace(
    "lines",
    [0, 1].map((k) => pieces.flatMap((piece) => piece[k])),
    { line },
  );
}

/** Even nodes over the range of each drawn column, and a little beyond. */
export function nodesOver(plane: Plane, points: Points, count: number): Float64Array[] {
  return placesOf(plane, points, rowNumbers(points.rows)).map((column) => {
    const [low, high] = extent(column);
    const margin = MARGIN * (high - low) || 1;
    return linearSpace(low - margin, high + margin, count);
  });
}

/** The nodes of a grid as rows, with x running fastest. */
export function nodesOf(x: ArrayLike<number>, y: ArrayLike<number>): Matrix {
  return matrixOf(x.length * y.length, 2, (i, k) =>
    k === 0 ? x[i % x.length] : y[Math.floor(i / x.length)],
  );
}

/** Values at {@link nodesOf} as plotly wants them. */
export function gridOf(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  values: readonly number[],
): Attributes {
  const z = rowNumbers(y.length).map((j) =>
    plotted(values.slice(j * x.length, (j + 1) * x.length)),
  );
  return {
    x: plotted(x),
    y: plotted(y),
    z,
    showscale: false,
    showlegend: false,
    hoverinfo: "skip",
  };
}

/** Each node of a grid, tinted by its group. */
export function tints(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  groups: readonly number[],
): Attributes {
  const { length } = PALETTE;
  const colorscale = PALETTE.flatMap((color, c) =>
    [c, c + 1].map((edge) => [edge / length, color]),
  );
  const shades = groups.map((group) => (group < 0 ? NaN : group % length));
  const range = { zmin: -0.5, zmax: length - 0.5 };
  return { type: "heatmap", ...gridOf(x, y, shades), ...range, colorscale, opacity: 0.22 };
}

export function planeFigure(plane: Plane, traces: Attributes[], options: FigureOptions): Figure {
  const [xaxis, yaxis] = plane.names.map((name) => linearAxis(name));
  return figure(traces, { xaxis, yaxis }, options);
}
