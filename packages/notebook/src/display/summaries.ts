import type { Table } from "@gyrestat/data";
import { cellText, type Grid, recordGrid } from "./grid.ts";

type Fields = Readonly<Record<string, unknown>>;

const ROWS_SHOWN = 10;
const RECORDS_SHOWN = 200;
/** Fields that are bookkeeping, or that the figure shows better. */
const UNLISTED = new Set([
  "kind",
  "warnings",
  "distribution",
  "rows",
  "curve",
  "reference",
  "classes",
  "singularAngles",
  "sparseAngles",
  "droppedRows",
  "blocks",
  "resampled",
]);

const isFields = (value: unknown): value is Fields => typeof value === "object" && value !== null;
const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);
const isRecords = (value: unknown): value is Fields[] =>
  Array.isArray(value) &&
  value.length > 0 &&
  value.every((item) => isFields(item) && !isList(item));

/** resultantLength becomes "resultant length". */
const inWords = (name: string) =>
  name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replaceAll("-", " ");

const SYMBOLS: Readonly<Record<string, string | undefined>> = { nu: "ν", lambda: "λ" };

/** Nested values that read best as one phrase. */
const PHRASES: Readonly<Record<string, ((value: Fields) => string) | undefined>> = {
  frame: ({ unit, period, convention, axial }) =>
    [unit === "custom" ? `period ${cellText(period)}` : unit, convention, axial && "axial"]
      .filter(Boolean)
      .map(cellText)
      .join(", "),
  bandwidth: ({ parameter = "H", value, method, status }) =>
    `${SYMBOLS[cellText(parameter)] ?? cellText(parameter)} = ${cellText(value)} (${[...new Set([method, status])].map(cellText).join(", ")})`,
};

/** The fields of a result that fit in a cell, with nested ones named after their parent. */
function brief(fields: Fields, prefix = ""): [string, unknown][] {
  return Object.entries(fields).flatMap(([key, value]): [string, unknown][] => {
    const name = prefix + inWords(key);
    if (UNLISTED.has(key) || value === undefined || typeof value === "function" || isRecords(value))
      return [];
    if (isList(value)) return value.length <= 2 * ROWS_SHOWN ? [[name, value]] : [];
    if (!isFields(value)) return [[name, value]];
    const phrase = PHRASES[key.endsWith("Frame") ? "frame" : key];
    return phrase ? [[name, phrase(value)]] : brief(value, key === "parameters" ? "" : `${name}: `);
  });
}

function recordsGrid(records: readonly Fields[], caption?: string): Grid {
  const shown = records.slice(0, RECORDS_SHOWN);
  const cut =
    shown.length < records.length
      ? `${caption ?? ""} (first ${shown.length} of ${records.length})`
      : caption;
  return recordGrid(shown, cut);
}

function tableGrid(table: Table): Grid {
  const count = Math.min(ROWS_SHOWN, table.rowCount);
  const caption = count < table.rowCount ? `First ${count} of ${table.rowCount} rows` : undefined;
  return {
    caption,
    header: table.names,
    rows: Array.from({ length: count }, (_, row) => table.row(row)),
  };
}

/** The tables that sum up a result, a table of data, a list of records, or any other value. */
export function summarize(value: unknown): Grid[] {
  if (isRecords(value)) return [recordsGrid(value)];
  if (!isFields(value) || isList(value)) return [{ rows: [[value]] }];
  if (value.kind === "table") return [tableGrid(value as unknown as Table)];
  const caption =
    typeof value.kind === "string"
      ? inWords(value.kind).replace(/^./, (first) => first.toUpperCase())
      : undefined;
  const size: [string, unknown][] = isList(value.radians) ? [["n", value.radians.length]] : [];
  const lists = Object.entries({
    ...value,
    ...(isFields(value.parameters) && value.parameters),
  }).flatMap(([key, field]) =>
    isRecords(field)
      ? [
          recordsGrid(
            field.map((record) => Object.fromEntries(brief(record))),
            inWords(key),
          ),
        ]
      : [],
  );
  return [{ caption, rows: [...size, ...brief(value)] }, ...lists];
}

/** The warnings that a value carries. */
export function warningsOf(value: unknown): readonly string[] {
  return isFields(value) && Array.isArray(value.warnings) ? (value.warnings as string[]) : [];
}
