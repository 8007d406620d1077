import {
  escapeHtml,
  type Figure,
  figureHtml,
  isFigure,
  isPlottable,
  plot,
  type PlotOptions,
} from "@gyrestat/plot";
import { digestOf } from "./digests.ts";
import { gridHtml, gridText, terminalText } from "./grid.ts";
import { PLOTLY_MIME, sendDisplay } from "./send.ts";
import { summarize, warningsOf } from "./summaries.ts";

export interface ShowOptions extends PlotOptions {
  /** Set to false for the summary without its figure. */
  readonly figure?: boolean;
}

/** Warnings as HTML that stands out in any notebook theme. */
export function warningsHtml(warnings: readonly string[]): string {
  const style = "padding-left: 0.6em; border-left: 4px solid #e69f00";
  return warnings.map((warning) => `<p style="${style}">${escapeHtml(warning)}</p>`).join("");
}

function partsOf(
  value: unknown,
  { figure = true, ...options }: ShowOptions,
): { html?: string; text?: string; figure?: Figure } {
  if (isFigure(value)) return { figure: value };
  const digest = digestOf(value);
  const grids = summarize(digest);
  const warnings = warningsOf(digest);
  return {
    html: grids.map(gridHtml).join("") + warningsHtml(warnings),
    text: [
      ...grids.map(gridText),
      ...warnings.map((warning) => `Warning: ${terminalText(warning)}`),
    ].join("\n"),
    figure: figure && isPlottable(value) ? plot(value, options) : undefined,
  };
}

/**
 * Displays a value in a notebook: a result as its summary, warnings and usual figure; a table or a
 * list of records as a table; a figure as itself. Outside a kernel it prints the summary as text.
 *
 * @example
 * show(circularDensity(wind), { title: "Winter wind" });
 */
export function show(value: unknown, options: ShowOptions = {}): void {
  const { html, text, figure } = partsOf(value, options);
  if (html !== undefined) sendDisplay("text/html", html, text);
  if (figure) {
    const hint =
      text === undefined ? "Figures show in a notebook. To save one, see htmlPage." : undefined;
    sendDisplay(PLOTLY_MIME, { data: figure.data, layout: figure.layout }, hint);
  }
}

/** What {@link show} would display, as markup for the body of an `htmlPage`. */
export function showHtml(value: unknown, options: ShowOptions = {}): string {
  const { html = "", figure } = partsOf(value, options);
  return html + (figure ? figureHtml(figure) : "");
}
