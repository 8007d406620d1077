import { GyrestatError } from "@gyrestat/core";
import { messageOf } from "@gyrestat/core/internal";
import JSON5 from "json5";
import type { DecodedText } from "./decode.ts";
import { tableFromJson } from "./json-layouts.ts";
import { checkLimit, countOf, FILE_LIMITS } from "./limits.ts";
import type { RecordOptions } from "./records.ts";
import type { Table } from "./table.ts";

/** Space, comments and a Markdown fence, then a bracket that does not open a heading like [deg]. */
const JSON_START =
  /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/|```.*\n)*(?:\{\s*(?:["'}/]|[\p{L}_$][\p{L}\w$]*\s*:)|\[\s*(?:["'[\]{/]|[-\d.e]+\s*,|null|$))/u;
const START_CHARACTERS = 10_000;
const STRING_OR_NAN = /("[^"\\]*(?:\\.[^"\\]*)*")|\bNaN\b/g;

/** Whether text is meant as JSON. */
export function looksLikeJson(text: string): boolean {
  return JSON_START.test(text.slice(0, START_CHARACTERS));
}

function parseStrictly(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** JSON5 forgives comments and trailing commas, and says where a fault is, but is far slower. */
function parseLeniently(text: string, firstLine = 1): unknown {
  try {
    return JSON5.parse(text);
  } catch (cause) {
    const problem = messageOf(cause)
      .replace("JSON5: ", "")
      .replace(
        /at (\d+):(\d+)$/,
        (_, line, column) => `on line ${firstLine + Number(line) - 1}, column ${column}`,
      );
    throw new GyrestatError("invalid-file", `The file is not valid JSON: ${problem}.`, { cause });
  }
}

/** Whether the first line is a whole value and more follows it. */
function isJsonLines(text: string): boolean {
  const content = text.trim();
  const end = content.indexOf("\n");
  return end > 0 && parseStrictly(content.slice(0, end)) !== undefined;
}

/** Reads JSON or JSON Lines. */
export function readJson({ text: whole, notes }: DecodedText, options: RecordOptions): Table {
  // Parsing builds every value at once, so its size is judged beforehand from the commas.
  checkLimit("cells", countOf(",", whole, FILE_LIMITS.cells));
  let text = whole.includes("```") ? whole.replace(/^```.*$/gm, "") : whole;
  // Python writes NaN for a missing number.
  if (text.includes("NaN"))
    text = text.replace(STRING_OR_NAN, (_, string?: string) => string ?? "null");
  if (!isJsonLines(text))
    return tableFromJson(parseStrictly(text) ?? parseLeniently(text), options, { notes });

  checkLimit("rows", countOf("\n", text, FILE_LIMITS.rows));
  const values: unknown[] = [];
  const lines: number[] = [];
  text.split("\n").forEach((line, i) => {
    if (/^\s*(\/\/|$)/.test(line)) return;
    values.push(parseStrictly(line) ?? parseLeniently(line, i + 1));
    lines.push(i + 1);
  });
  return tableFromJson(values, options, { notes, lines });
}
