import { GyrestatError } from "@gyrestat/core";
import { parseAngleNotation } from "./angle-notation.ts";
import { checkShape } from "./limits.ts";
import { type Cell, type DecimalMark, detectDecimal, parseNumber, tidy } from "./numbers.ts";
import { withoutSummaryRows } from "./summary-rows.ts";
import { findName, Table } from "./table.ts";
import { parseTimestamp } from "./timestamp-notation.ts";

/** One row of a file. */
export interface FileRecord {
  readonly cells: readonly Cell[];
  readonly line: number;
  /** Whether a formula in it sums up the column above. */
  readonly aggregates?: boolean;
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

/** What a format's reader knows about its records. */
interface RecordSource {
  readonly commasLikely?: boolean;
  /** Whether runs of spaces part the fields, so that an empty one leaves no trace. */
  readonly spaced?: boolean;
  readonly notes?: readonly string[];
  readonly rowName?: string;
}

/** The header is looked for among this many records. */
export const HEAD_RECORDS = 1000;

/** A unit as it stands under a heading: bare if it is a usual one, or else in brackets. */
const UNIT =
  /^(?:[([].{1,20}[)\]]|°[a-z]?|deg(?:rees?)?(?:_?[a-z]{1,5})?|rad(?:ians?)?|[ck]?m\/[sh]|m s-1|knots|kts?|mph|hpa|[cm]m|%|utc)$/i;

const textOf = (cell: Cell | undefined) => tidy(String(cell ?? ""));
const filled = ({ cells }: FileRecord) => cells.filter((cell) => textOf(cell) !== "").length;

const isEmpty = (cell: Cell) => typeof cell !== "number" && textOf(cell) === "";
const startOf = ({ cells: [first] }: FileRecord) => (typeof first === "string" ? tidy(first) : "");

/** Whether a record starts with #, other than in an error such as #N/A. */
const startsAsComment = (record: FileRecord) => /^#(?!\w+[/!?])/.test(startOf(record));

/** Whether a record holds nothing, or only the fence of text pasted from Markdown. */
export function isBlank(record: FileRecord): boolean {
  return record.cells.every(isEmpty) || startOf(record).startsWith("```");
}

/** Whether a cell holds a value rather than a heading. Lone letters such as N head columns too. */
export function looksLikeData(cell: Cell): boolean {
  const text = textOf(cell);
  return (
    !Number.isNaN(parseNumber(text, ".")) ||
    (text.length > 1 && (parseAngleNotation(text) ?? parseTimestamp(text)) !== undefined)
  );
}

/** Where the header that holds all the wanted names is, or -1. */
export function findNamedHeader(
  all: readonly FileRecord[],
  columns: readonly string[] = [],
): number {
  if (columns.length === 0) return -1;
  const records = all.slice(0, HEAD_RECORDS);
  const widest = Math.max(...records.slice(-3).map(filled));
  const matches = (record: FileRecord) =>
    columns.every((name) => findName(record.cells.map(textOf), name).length > 0);
  // A title may repeat a column's name, but does not span the table.
  const spanning = records.findIndex((record) => filled(record) >= widest && matches(record));
  return spanning >= 0 ? spanning : records.findIndex(matches);
}

/** The fullest row, and of several the first, before the data start. */
function guessHeader(records: readonly FileRecord[]): number {
  const data = records.map((record, i) => i > 0 && record.cells.some(looksLikeData));
  // A lone row with a number or a date may be part of the title.
  const run = data.findIndex((holds, i) => holds && data.at(i + 1) !== false);
  const firstData = run >= 0 ? run : data.indexOf(true);
  const widths = records.slice(0, Math.max(1, firstData)).map(filled);
  return widths.indexOf(Math.max(...widths));
}

/** The rows under a header, without comments, and without blank rows unless they are values. */
function bodyOf(under: readonly FileRecord[], header: FileRecord, width: number): FileRecord[] {
  // A row that spans the table is data even if it starts with #.
  const isComment = (record: FileRecord) =>
    startsAsComment(record) && (record.cells.length !== width || filled(record) === 1);
  const rows = under.filter((record) => !isComment(record));
  if (filled(header) > 1) return rows.filter((record) => !isBlank(record));
  // In a single column a blank line is an empty cell, except after the last value.
  return rows.slice(0, rows.findLastIndex((record) => !isBlank(record)) + 1);
}

/** Whether a row gives units: it holds no value, and has a unit above one. */
function isUnitsRow(row?: FileRecord, next?: FileRecord): boolean {
  if (!row || !next || row.cells.some(looksLikeData)) return false;
  return row.cells.some((cell, c) => UNIT.test(textOf(cell)) && looksLikeData(next.cells[c]));
}

/** Finds the header among the records of a file, and builds the table of the rows under it. */
export function tableFromRecords(
  records: readonly FileRecord[],
  options: RecordOptions,
  { commasLikely, spaced, notes = [], rowName = "Line" }: RecordSource = {},
): Table {
  const start = records.findIndex((record) => !isBlank(record));
  if (start < 0) throw new GyrestatError("empty-input", "The file is empty.");
  const head = records.slice(start, start + HEAD_RECORDS).filter((record) => !isBlank(record));
  const named = findNamedHeader(head, options.columns);
  const header = head[named >= 0 ? named : guessHeader(head)];
  const names = header.cells.map(textOf);
  const placeOf = ({ line }: FileRecord) => `${rowName} ${line}`;
  if (named < 0 && names.every((name) => name === "" || looksLikeData(name))) {
    throw new GyrestatError(
      "invalid-file",
      `${placeOf(header)} holds data where a header should be. Add a line that names the columns.`,
    );
  }
  const width = names.findLastIndex((name) => name !== "") + 1;
  const body = bodyOf(records.slice(records.indexOf(header) + 1), header, width);
  checkShape(body.length, width);

  const { rows, warnings: ofSummaries } = withoutSummaryRows(body, placeOf);
  const warnings = [...notes, ...ofSummaries];
  if (isUnitsRow(rows.at(0), rows.at(1))) {
    warnings.push(`${placeOf(rows[0])} gives units, and was left out.`);
    rows.shift();
  }
  const long = rows.find(
    ({ cells }) => cells.length > names.length && !cells.slice(names.length).every(isEmpty),
  );
  if (long) {
    throw new GyrestatError(
      "invalid-file",
      `${placeOf(long)} has ${long.cells.length} fields, but the header has ${names.length}. Quote any value that contains the delimiter.`,
    );
  }
  const short = rows.filter(({ cells }) => cells.length < width);
  if (spaced && short.length > 0) {
    throw new GyrestatError(
      "invalid-file",
      `${placeOf(short[0])} has ${short[0].cells.length} fields, but the header has ${width}, and spaces do not show which is empty. Write NA there.`,
    );
  }
  if (short.length > 0) {
    warnings.push(
      `${placeOf(short[0])} is the first of ${short.length} with fewer fields than the header; their last columns count as missing.`,
    );
  }
  const beyond = rows.find(
    ({ cells }) => cells.length > width && !cells.slice(width).every(isEmpty),
  );
  if (beyond) {
    warnings.push(
      `${placeOf(beyond)} is the first with a cell past the last heading, which was left out. Check that its other cells are in their columns.`,
    );
  }
  const marked = rows.find(startsAsComment);
  if (marked && !rows.every((row) => startOf(row).startsWith("#"))) {
    warnings.push(`${placeOf(marked)} starts with #, but spans the table and was read as data.`);
  }
  const columns = names.slice(0, width).map((_, c) => rows.map(({ cells }) => cells[c] ?? null));
  return new Table(
    columns
      .map((cells, c) => [names[c], cells] as const)
      .filter(([name, cells]) => name !== "" || !cells.every(isEmpty)),
    {
      missingCodes: options.missingCodes,
      decimal: options.decimal ?? detectDecimal(columns, commasLikely),
      lines: rows.map(({ line }) => line),
      rowName,
      warnings,
    },
  );
}
