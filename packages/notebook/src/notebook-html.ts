import { stripVTControlCharacters } from "node:util";
import { escapeHtml, type Figure, figureHtml } from "@gyrestat/plot";
import { marked } from "marked";
import { PLOTLY_MIME } from "./display/send.ts";
import { joinText, type Notebook, type NotebookCell, type Output, type Text } from "./notebook.ts";

const markdown = (text: Text) => marked.parse(joinText(text), { async: false });
const preformatted = (text: Text, failed = false) =>
  `<pre${failed ? ' class="error"' : ""}>${escapeHtml(stripVTControlCharacters(joinText(text)))}</pre>`;

/** The richest type first. */
const RENDERERS: readonly [mime: string, render: (value: never) => string][] = [
  [PLOTLY_MIME, (value: Figure) => figureHtml(value)],
  ["text/html", joinText],
  ["image/svg+xml", joinText],
  [
    "image/png",
    (value: Text) => `<img alt="" src="data:image/png;base64,${escapeHtml(joinText(value))}">`,
  ],
  ["text/markdown", markdown],
  ["text/plain", preformatted],
];

function outputHtml(output: Output): string {
  if (output.output_type === "stream") return preformatted(output.text, output.name === "stderr");
  if (output.output_type === "error")
    return preformatted(`${output.ename}: ${output.evalue}`, true);
  const renderer = RENDERERS.find(([mime]) => mime in output.data);
  return renderer?.[1](output.data[renderer[0]] as never) ?? "";
}

function cellHtml({ cell_type, source, outputs = [] }: NotebookCell): string {
  if (cell_type === "markdown") return markdown(source);
  if (cell_type === "raw") return "";
  return `<details><summary>Code</summary>${preformatted(source)}</details>\n${outputs.map(outputHtml).join("\n")}`;
}

/** A notebook's text, code and outputs, as markup for the body of an `htmlPage`. */
export function notebookHtml(notebook: Notebook): string {
  return notebook.cells.map(cellHtml).join("\n");
}
