import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Figure } from "./figure.ts";

const FIGURE_CLASS = "gyrestat-figure";
const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
};

/** The page may run its own scripts and styles, and fetch nothing. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:";

const STYLE = `
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; font: 16px/1.5 system-ui, sans-serif; color: #1d1d1f; background: white; }
h1 { line-height: 1.2; } h2 { margin-top: 2.2rem; border-bottom: 1px solid #ddd; }
table { border-collapse: collapse; margin: 0.8rem 0; font-size: 0.88rem; font-variant-numeric: tabular-nums; }
caption { font-weight: 600; text-align: left; white-space: nowrap; }
th, td { padding: 0.15rem 0.7rem; border-bottom: 1px solid #e6e6e6; text-align: left; vertical-align: top; }
pre { margin: 0.5rem 0; padding: 0.6rem 0.8rem; overflow-x: auto; background: #f6f7f9; font-size: 0.8rem; }
pre.error { background: #fdecea; } summary { cursor: pointer; color: #555; }`;

/** One figure a task, so that the text can be read while the rest are drawn. */
const DRAW = `
(async () => {
  for (const holder of document.querySelectorAll(".${FIGURE_CLASS}")) {
    const { data, layout } = JSON.parse(holder.firstElementChild.textContent);
    await Plotly.newPlot(holder, data, layout, { responsive: true, displaylogo: false });
    await new Promise((resolve) => setTimeout(resolve));
  }
  document.body.dataset.drawn = "true";
})();`;

/** Text made safe to put in HTML. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** The markup of a figure, for the body of an {@link htmlPage}. */
export function figureHtml({ data, layout }: Pick<Figure, "data" | "layout">): string {
  const json = JSON.stringify({ data, layout }).replaceAll("<", "\\u003c");
  const height = Number(layout.height ?? 440);
  return `<div class="${FIGURE_CLASS}" style="min-height: ${height}px"><script type="application/json">${json}</script></div>`;
}

/**
 * A whole HTML page that needs no network. If the body holds figures, plotly.js is inlined once,
 * which adds about 4.5 MB.
 *
 * @example
 * writeFileSync("wind.html", htmlPage(figureHtml(rosePlot(wind)), { title: "Wind" }));
 */
export function htmlPage(
  body: string,
  { title = "gyrestat" }: { readonly title?: string } = {},
): string {
  const plotly = () =>
    readFileSync(createRequire(import.meta.url).resolve("plotly.js-dist-min"), "utf8");
  const scripts = body.includes(FIGURE_CLASS)
    ? `<script>${plotly()}</script>\n<script>${DRAW}</script>`
    : "";
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="gyrestat">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escapeHtml(title)}</title>
<style>${STYLE}</style>
</head>
<body>
${body}
${scripts}
</body>
</html>
`;
}
