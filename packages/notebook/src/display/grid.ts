import { formatNumber } from "@gyrestat/core/internal";
import { escapeHtml } from "@gyrestat/plot";

/** A table ready to be written out. With no header, the first cell of each row names it. */
export interface Grid {
  readonly caption?: string;
  readonly header?: readonly string[];
  readonly rows: readonly (readonly unknown[])[];
}

/** One value as the text of a cell. */
export function cellText(value: unknown): string {
  if (typeof value === "number") return formatNumber(value, 5);
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return Array.from(value as ArrayLike<unknown>, cellText).join(", ") || "none";
  }
  return value === null || value === undefined ? "–" : JSON.stringify(value);
}

/** Text with its control characters written out, so that it cannot move a terminal's cursor or reorder its line. */
export function terminalText(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Records as a grid, with a column for every key that occurs. */
export function recordGrid(records: readonly object[], caption?: string): Grid {
  const header = [...new Set(records.flatMap((record) => Object.keys(record)))];
  const rows = records.map((record) =>
    header.map((key) => (record as Record<string, unknown>)[key]),
  );
  return { caption, header, rows };
}

export function gridHtml({ caption, header, rows }: Grid): string {
  const cell = (tag: string, value: unknown) => `<${tag}>${escapeHtml(cellText(value))}</${tag}>`;
  const head = header ? `<tr>${header.map((name) => cell("th", name)).join("")}</tr>` : "";
  const body = rows.map(
    (row) =>
      `<tr>${row.map((value, c) => cell(c === 0 && !header ? "th" : "td", value)).join("")}</tr>`,
  );
  return `<table>${caption ? cell("caption", caption) : ""}${head}${body.join("")}</table>`;
}

export function gridText({ caption, header, rows }: Grid): string {
  const lines = [...(header ? [header] : []), ...rows].map((row) =>
    row.map(cellText).map(terminalText),
  );
  const widths = (lines.at(0) ?? []).map((_, c) =>
    Math.max(...lines.map((line) => line[c].length)),
  );
  const aligned = lines.map((line) =>
    `  ${line.map((text, c) => text.padEnd(widths[c])).join("  ")}`.trimEnd(),
  );
  return [...(caption ? [terminalText(caption)] : []), ...aligned].join("\n");
}
