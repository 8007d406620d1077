import { GyrestatError } from "@gyrestat/core";
import { messageOf } from "@gyrestat/core/internal";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { decodeText } from "./decode.ts";
import {
  type FileRecord,
  findNamedHeader,
  looksLikeData,
  type RecordOptions,
  tableFromRecords,
} from "./records.ts";
import type { Table } from "./table.ts";

export interface CsvOptions extends RecordOptions {
  /** Default: found from the file, among tab, semicolon, bar, comma and spaces. */
  readonly delimiter?: string;
  /** Default: UTF-8 or UTF-16 as the bytes show, and otherwise Windows-1252. */
  readonly encoding?: string;
}

/** Commas come late, since files that use another delimiter often hold decimal commas. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
/** A delimiter that never occurs, for a file of one column. */
const NO_DELIMITER = "\u001f";
const SNIFFED_RECORDS = 200;

function readRecords(text: string, delimiter: string, limit?: number): FileRecord[] {
  const spaced = delimiter === " ";
  const rows = parse(spaced ? text.replace(/^ +| +$/gm, "").replace(/ +/g, " ") : text, {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    ltrim: !spaced && delimiter !== "\t",
    info: true,
    to: limit,
  }) as unknown as { record: string[]; info: { lines: number } }[];
  return rows.map(({ record, info }) => ({ cells: record, line: info.lines }));
}

/** Whether a delimiter splits a header and most of the rows under it into the same several fields. */
function splitsEvenly(text: string, delimiter: string, columns?: readonly string[]): boolean {
  let records: FileRecord[];
  try {
    records = readRecords(text, delimiter, SNIFFED_RECORDS);
  } catch {
    return false;
  }
  const named = findNamedHeader(records, columns);
  if (named >= 0) return records[named].cells.length > 1;
  const widths = records.map(({ cells }) => cells.length);
  const share = (width: number) => widths.filter((other) => other >= width).length / widths.length;
  return records.some(
    ({ cells }) => cells.length > 1 && !cells.every(looksLikeData) && share(cells.length) > 0.5,
  );
}

function detectDelimiter(text: string, columns?: readonly string[]): string {
  // A wanted name that fills a whole line, commas and all, marks a file of one column.
  const lines = text
    .split(/\r\n?|\n/, SNIFFED_RECORDS)
    .map((line, i) => ({ cells: [line], line: i + 1 }));
  const found = DELIMITERS.find((delimiter) => splitsEvenly(text, delimiter, columns));
  const whole = findNamedHeader(lines, columns) >= 0;
  return found === undefined || (whole && !splitsEvenly(text, found)) || (whole && found === " ")
    ? NO_DELIMITER
    : found;
}

/**
 * Reads delimited text as spreadsheets and loggers save it. The encoding, the delimiter, the decimal
 * mark and the header row are found from the file; title rows, comments and empty rows are skipped.
 *
 * @example
 * parseCsv("dir;speed\n12,5;3,1\n").column("dir"); // 12.5
 */
export function parseCsv(content: string | Uint8Array, options: CsvOptions = {}): Table {
  const { text: decoded, notes } =
    typeof content === "string"
      ? { text: content, notes: [] }
      : decodeText(content, options.encoding);
  // eslint-disable-next-line no-control-regex -- DOS ends a text file with Ctrl-Z.
  let text = decoded.replace(/^\ufeff+|\u001a$/g, "");
  if (text.includes("\0") || /^\s*[[{]\s*["[{]/.test(text)) {
    throw new GyrestatError("invalid-file", "This is not delimited text. Save the table as CSV.");
  }
  const declared = /^sep=(.)(?=[\r\n])/i.exec(text);
  if (declared) text = text.slice(declared[0].length);
  const delimiter = options.delimiter ?? declared?.[1] ?? detectDelimiter(text, options.columns);
  let records: FileRecord[];
  try {
    records = readRecords(text, delimiter);
  } catch (cause) {
    throw new GyrestatError("invalid-file", `The file is not valid CSV. ${messageOf(cause)}`, {
      cause,
    });
  }
  return tableFromRecords(records, options, { commasLikely: delimiter === ";", notes });
}

/** A table as comma-separated text, with NA for missing values. */
export function formatCsv(table: Table): string {
  const columns = table.names.map((name) => table.labels(name));
  const rows = Array.from({ length: table.rowCount }, (_, row) =>
    columns.map((labels) => labels[row] ?? "NA"),
  );
  return stringify([table.names, ...rows]);
}
