import { extent } from "@gyrestat/core";

/** The attributes of a plotly trace, axis or layout. */
export type Attributes = Record<string, unknown>;

/** A plotly figure as plain data: edit it freely, or hand it to `Plotly.newPlot`. */
export interface Figure {
  readonly kind: "figure";
  readonly data: Attributes[];
  readonly layout: Attributes;
}

export interface FigureOptions {
  readonly title?: string;
}

/** Okabe and Ito's colours, which stay distinct under colour blindness. */
export const PALETTE: readonly string[] = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#222222",
];
export const FAINT = "rgba(110, 110, 110, 0.45)";
export const GRID_COLOR = "#e3e3e3";

/** More digits than a screen can show would only swell the notebook. */
const PLOTTED_DIGITS = 6;

/** Numbers as a plain array for a trace; anything not finite becomes a gap. */
export function plotted(values: ArrayLike<number>): (number | null)[] {
  // Values that sit on a large offset need its digits as well.
  const [least, greatest] = extent(Array.from(values).filter(Number.isFinite));
  const offset = Math.log10(Math.max(-least, greatest) / (greatest - least));
  const digits = Math.min(17, PLOTTED_DIGITS + (offset > 0 ? Math.round(offset) : 0));
  return Array.from(values, (value) =>
    Number.isFinite(value) ? Number(value.toPrecision(digits)) : null,
  );
}

/**
 * Text that plotly shows as it stands. Left alone, plotly reads tags and entities in it, %{} as a
 * template, and $…$ as TeX.
 */
export function plainText<Text extends string | undefined>(text: Text): Text {
  return text?.replace(/[&<>$]|%(?=\{)/g, (character) => `&#${character.charCodeAt(0)};`) as Text;
}

/** A Cartesian axis in the house style. */
export function linearAxis(title: string | undefined, extra: Attributes = {}): Attributes {
  return {
    title: { text: plainText(title), standoff: 6 },
    gridcolor: GRID_COLOR,
    zeroline: false,
    showline: true,
    linecolor: "#999",
    ...extra,
  };
}

/** A figure in the house style. */
export function figure(data: Attributes[], layout: Attributes, { title }: FigureOptions): Figure {
  return {
    kind: "figure",
    data,
    layout: {
      title: { text: plainText(title), font: { size: 15 } },
      height: 440,
      margin: { t: title ? 70 : 40, r: 45, b: 55, l: 60 },
      font: { size: 12 },
      showlegend: data.some((trace) => trace.showlegend === true),
      ...layout,
    },
  };
}

/** Whether a value is a figure. */
export function isFigure(value: unknown): value is Figure {
  return (value as Partial<Figure> | null | undefined)?.kind === "figure";
}
