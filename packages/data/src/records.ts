import { GyrestatError } from "@gyrestat/core";
import { quote } from "@gyrestat/core/internal";
import { parseAngleNotation } from "./angle-notation.ts";
import { type Cell, type DecimalMark, decimalMarkOf, parseNumber, tidy } from "./numbers.ts";
import { findName, Table } from "./table.ts";

/** One non-empty row of a file. */
export interface FileRecord {
  readonly cells: readonly Cell[];
  readonly line: number;
}

/** Options for any file that holds rows under a header. */
export interface RecordOptions {
  /** Names that the header holds, which finds it under any title rows. */
  readonly columns?: readonly string[];
  /** Values that stand for "missing", such as 999. */
  readonly missingCodes?: readonly (string | number)[];
  /** Default: whichever the file's other numbers use. */
  readonly decimal?: DecimalMark;
}

const SUMMARY_ROW = /^(grand )?(totals?|sum|mean|average):?$/i;

const textOf = (cell: Cell | undefined) => tidy(String(cell ?? ""));
const filled = ({ cells }: FileRecord) => cells.filter((cell) => textOf(cell) !== "").length;

/** Whether a cell holds a value rather than a heading. Lone letters such as N head columns too. */
export function looksLikeData(cell: Cell): boolean {
  const text = textOf(cell);
  return (
    !Number.isNaN(parseNumber(text, ".")) ||
    (text.length > 1 && parseAngleNotation(text) !== undefined)
  );
}

/** Where the header that holds all the wanted names is, or -1. */
export function findNamedHeader(
  records: readonly FileRecord[],
  columns: readonly string[] = [],
): number {
  if (columns.length === 0) return -1;
  const widest = Math.max(...records.slice(-3).map(filled));
  const matches = (record: FileRecord) =>
    columns.every((name) => findName(record.cells.map(textOf), name).length > 0);
  // A title may repeat a column's name, but does not span the table.
  const spanning = records.findIndex((record) => filled(record) >= widest && matches(record));
  return spanning >= 0 ? spanning : records.findIndex(matches);
}

/** The fullest row, and of several the first, before the first one that holds data. */
function guessHeader(records: readonly FileRecord[]): number {
  const firstData = records.findIndex((record, i) => i > 0 && record.cells.some(looksLikeData));
  const widths = records.slice(0, Math.max(1, firstData)).map(filled);
  return widths.indexOf(Math.max(...widths));
}

/** The decimal mark that the numbers of a file agree on, or null if they leave it in doubt. */
function detectDecimal(rows: readonly FileRecord[], commasLikely: boolean): DecimalMark | null {
  const certain = new Set<DecimalMark>();
  const doubtful = new Set<DecimalMark>();
  for (const { cells } of rows) {
    for (const cell of cells) {
      if (typeof cell !== "string" || !/[.,]/.test(cell)) continue;
      const text = tidy(cell);
      const mark = decimalMarkOf(text);
      if (mark) certain.add(mark);
      else if (parseNumber(text, undefined) === "ambiguous")
        doubtful.add(text.includes(",") ? "," : ".");
    }
  }
  const [mark = ".", other] = new Set([...certain, ...doubtful]);
  // With nothing else to go on, 1.234 is a fraction; 1,234 is one only where commas are likely.
  return other || (certain.size === 0 && mark === "," && !commasLikely) ? null : mark;
}

/** Finds the header among the records of a file, and builds the table of the rows under it. */
export function tableFromRecords(
  all: readonly FileRecord[],
  options: RecordOptions,
  { commasLikely = false, notes = [] }: { commasLikely?: boolean; notes?: readonly string[] } = {},
): Table {
  const records = all.filter(
    (record) => filled(record) > 0 && !textOf(record.cells[0]).startsWith("```"),
  );
  if (records.length === 0) throw new GyrestatError("empty-input", "The file is empty.");
  const named = findNamedHeader(records, options.columns);
  const at = named >= 0 ? named : guessHeader(records);
  const names = records[at].cells.map(textOf);
  if (named < 0 && names.every((name) => name === "" || looksLikeData(name))) {
    throw new GyrestatError(
      "invalid-file",
      `Line ${records[at].line} holds data where a header should be. Add a line that names the columns.`,
    );
  }
  const width = names.findLastIndex((name) => name !== "") + 1;
  // A row that spans the table is data even if it starts with #, and so is an error such as #N/A.
  const isComment = (record: FileRecord) =>
    /^#(?!\w+[/!?])/.test(textOf(record.cells[0])) &&
    (record.cells.length !== width || filled(record) === 1);
  const rows = records.slice(at + 1).filter((record) => !isComment(record));

  const warnings = [...notes];
  const last = rows.at(-1);
  if (last && SUMMARY_ROW.test(textOf(last.cells[0]))) {
    warnings.push(
      `Line ${last.line}, ${quote(textOf(last.cells[0]))}, is a summary row and was left out.`,
    );
    rows.pop();
  }
  const long = rows.find(({ cells }) =>
    cells.slice(names.length).some((cell) => textOf(cell) !== ""),
  );
  if (long) {
    throw new GyrestatError(
      "invalid-file",
      `Line ${long.line} has ${long.cells.length} fields, but the header on line ${records[at].line} has ${names.length}. Quote any value that contains the delimiter.`,
    );
  }
  const short = rows.filter(({ cells }) => cells.length < width);
  if (short.length > 0) {
    warnings.push(
      `${short.length} rows, from line ${short[0].line}, have fewer fields than the header; their last columns count as missing.`,
    );
  }
  return new Table(
    names
      .slice(0, width)
      .map((name, c) => [name, rows.map(({ cells }) => cells[c] ?? null)] as const),
    {
      missingCodes: options.missingCodes,
      decimal: options.decimal ?? detectDecimal(rows, commasLikely),
      lines: rows.map(({ line }) => line),
      warnings,
    },
  );
}
