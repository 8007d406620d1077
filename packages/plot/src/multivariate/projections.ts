import type { Matrix, Stored } from "@gyrestat/core";
import { rejectArgument } from "@gyrestat/core/internal";
import type { AxesOptions } from "../cartesian.ts";
import { type Attributes, figure, type Figure, linearAxis, plainText, plotted } from "../figure.ts";
import { panels } from "../panels.ts";

export interface ProjectionOptions extends Pick<AxesOptions, "title" | "xLabel" | "yLabel"> {
  /** The columns to draw, by name. More than two give a panel for each pair. Default: the first five. */
  readonly coordinates?: readonly string[];
}

const MOST_COORDINATES = 5;
/** More markers would hide the figure, and swell the notebook. */
const MOST_MARKERS = 1500;
/** More than this are drawn smaller. */
const CROWD = 300;
const PANEL_HEIGHT = 290;

/** The places of the chosen columns. */
function chosenColumns(names: readonly string[], { coordinates }: ProjectionOptions): number[] {
  const places =
    coordinates?.map((name) => names.indexOf(name)) ?? [...names.keys()].slice(0, MOST_COORDINATES);
  if (places.length === 0 || places.includes(-1)) {
    rejectArgument("coordinates", `among ${names.join(", ")}`, String(coordinates));
  }
  return places;
}

/** One figure for one or two columns, and otherwise a panel for each pair. */
export function projections(
  names: readonly string[],
  options: ProjectionOptions,
  draw: (columns: readonly number[]) => Attributes[],
): Figure {
  const places = chosenColumns(names, options);
  const view = (columns: readonly number[], { xLabel, yLabel, title }: ProjectionOptions) => {
    const [x, y = "density"] = columns.map((k) => names[k]);
    const axes = { xaxis: linearAxis(xLabel ?? x), yaxis: linearAxis(yLabel ?? y) };
    return figure(draw(columns), { ...axes, height: columns.length === 1 ? 340 : 440 }, { title });
  };
  if (places.length <= 2) return view(places, options);
  const pairs = places.flatMap((a, m) => places.slice(m + 1).map((b) => view([a, b], {})));
  return panels(pairs, { title: options.title, rowHeight: PANEL_HEIGHT });
}

/** Markers for evenly spaced rows among those kept. With one column they make a rug. */
export function markers(
  { rows, columns: width, values }: Stored<Matrix>,
  [a, b]: readonly number[],
  style: { readonly color: string; readonly name?: string; readonly size?: number },
  keep: (row: number) => boolean = () => true,
): Attributes {
  const kept = Array.from({ length: rows }, (_, i) => i).filter(keep);
  const count = Math.min(kept.length, MOST_MARKERS);
  const shown = Array.from(
    { length: count },
    (_, m) => kept[Math.floor((m * kept.length) / count)],
  );
  const column = (k?: number) =>
    plotted(shown.map((i) => (k === undefined ? 0 : values[i * width + k])));
  const { color, name, size = count > CROWD ? 2.3 : 3.5 } = style;
  return {
    type: "scatter",
    mode: "markers",
    x: column(a),
    y: column(b),
    marker: b === undefined ? { color, symbol: "line-ns-open", size: 8 } : { color, size },
    ...legendEntry(name),
  };
}

export function legendEntry(name?: string): Attributes {
  return { name: plainText(name), legendgroup: name, showlegend: name !== undefined };
}

/** Closed outlines as one trace, filled with a tint of their colour, which is given as #rrggbb. */
export function outlines(
  rings: readonly { readonly x: ArrayLike<number>; readonly y: ArrayLike<number> }[],
  color: string,
  name?: string,
): Attributes {
  const joined = (axis: "x" | "y") =>
    plotted(rings.flatMap((ring) => [...Array.from(ring[axis]), ring[axis][0], NaN]));
  const channels = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
  return {
    type: "scatter",
    mode: "lines",
    x: joined("x"),
    y: joined("y"),
    fill: "toself",
    fillcolor: `rgba(${channels.join(", ")}, 0.18)`,
    line: { color, width: 1.3 },
    ...legendEntry(name),
  };
}
