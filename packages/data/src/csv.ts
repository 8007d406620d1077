import { GyrestatError } from "@gyrestat/core";
import { messageOf, rejectArgument } from "@gyrestat/core/internal";
import { type Options, parse } from "csv-parse/sync";
import { parseAngleNotation } from "./angle-notation.ts";
import type { DecodedText } from "./decode.ts";
import { unguardFormula } from "./format-csv.ts";
import { checkLimit, checkShape, countOf, FILE_LIMITS } from "./limits.ts";
import { tidy } from "./numbers.ts";
import {
  type FileRecord,
  findNamedHeader,
  HEAD_RECORDS,
  isBlank,
  looksLikeData,
  type RecordOptions,
  tableFromRecords,
} from "./records.ts";
import type { Table } from "./table.ts";
import { parseTimestamp } from "./timestamp-notation.ts";

export interface DelimitedOptions extends RecordOptions {
  /** Default: found from the file, among tab, semicolon, bar, comma and spaces. */
  readonly delimiter?: string;
}

/** Commas come late, since files that use another delimiter often hold decimal commas. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
/** A delimiter that never occurs, for a file of one column. */
const NO_DELIMITER = "\u001f";
/** Room for a header and some rows at the most columns that a file may have. */
const HEAD_CHARACTERS = 1e6;

function split(text: string, delimiter: string, options?: Options): string[][] {
  const spaced = delimiter === " ";
  return parse(spaced ? text.replace(/ +/g, " ").replace(/^ | $/gm, "") : text, {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    // Trimming nearly doubles the time, and is needed only to find a quote after a space.
    ltrim: !spaced && delimiter !== "\t" && text.includes(' "'),
    ...options,
  });
}

/** Numbers the rows by their first line. The parser could, but at four times the cost. */
function numbered(rows: readonly string[][]): FileRecord[] {
  let next = 1;
  return rows.map((cells) => {
    const line = next++;
    for (let c = 0; c < cells.length; c++) {
      next += countOf("\n", cells[c]);
      cells[c] = unguardFormula(cells[c]);
    }
    return { cells, line };
  });
}

/** The first records that are not blank. The head may end inside quotes, which is no error. */
function headRecords(head: string, delimiter: string): FileRecord[] {
  const rows = split(head, delimiter, { to: HEAD_RECORDS, skip_records_with_error: true });
  return numbered(rows).filter((record) => !isBlank(record));
}

/** Whether a header and most of the rows under it have the same several fields. */
function splitsEvenly(records: readonly FileRecord[], columns?: readonly string[]): boolean {
  const named = findNamedHeader(records, columns);
  if (named >= 0) return records[named].cells.length > 1;
  const widths = records.map(({ cells }) => cells.length);
  const share = (width: number) => widths.filter((other) => other >= width).length / widths.length;
  return records.some(
    ({ cells }) => cells.length > 1 && share(cells.length) > 0.5 && !cells.every(looksLikeData),
  );
}

/** A delimiter that sets the wanted names apart, in a header that holds none of those before it. */
function delimiterOfHeader(head: string, columns: readonly string[] = []): string | undefined {
  if (columns.length === 0) return undefined;
  return DELIMITERS.find((one, i) => {
    if (one === " ") return false;
    const records = headRecords(head, one);
    const names = records[findNamedHeader(records, columns)]?.cells ?? [];
    return (
      names.length > 1 && !DELIMITERS.slice(0, i).some((other) => names.join("").includes(other))
    );
  });
}

function detectDelimiter(head: string, columns?: readonly string[]): string {
  const found =
    delimiterOfHeader(head, columns) ??
    DELIMITERS.find((one) => splitsEvenly(headRecords(head, one), columns));
  if (found === undefined) return NO_DELIMITER;
  const lines = headRecords(head, NO_DELIMITER);
  // A wanted name that fills a whole line, commas and all, marks a file of one column.
  if (findNamedHeader(lines, columns) >= 0)
    return found !== " " && splitsEvenly(headRecords(head, found)) ? found : NO_DELIMITER;
  // So do lines that are each one time or angle, such as "5 Jan 2024, 7:00 AM".
  const whole = lines
    .map(({ cells }) => tidy(String(cells[0])))
    .filter((line) => parseTimestamp(line) ?? parseAngleNotation(line));
  const single = !columns?.length && /[, ]/.test(found) && whole.length >= lines.length / 2;
  return single ? NO_DELIMITER : found;
}

function readRecords(text: string, delimiter: string, width: number): FileRecord[] {
  // The parser builds an error for each row that is not as wide as its first, which under a title
  // is every row. So it is given a first row of the usual width.
  const ruler = Array<string>(width).fill("x").join(delimiter);
  try {
    return numbered(split(`${ruler}\n${text}`, delimiter).slice(1));
  } catch (cause) {
    const problem = messageOf(cause).replace(/(?<=at line )\d+/, (line) => `${Number(line) - 1}`);
    throw new GyrestatError("invalid-file", `The file is not valid CSV. ${problem}`, { cause });
  }
}

/** Ditto marks and inch signs pair up as quotes, and swallow the rows between them. */
function swallowedRows(records: readonly FileRecord[], delimiter: string, width: number): string[] {
  for (const { cells, line } of records) {
    if (!cells.some((cell) => String(cell).includes("\n"))) continue;
    const lines = cells.join(delimiter).split("\n");
    const written = lines.filter((text) => text !== "");
    if (written.length > 1 && written.every((text) => countOf(delimiter, text) >= width - 1)) {
      return [
        `Lines ${line} to ${line + lines.length - 1} look like separate rows, but quotes join them and they were read as one. Remove any stray quotation mark.`,
      ];
    }
  }
  return [];
}

/** A Campbell Scientific logger puts a line above the names, and two about the columns under them. */
function withoutLoggerLines(records: FileRecord[]): FileRecord[] {
  return records.at(0)?.cells[0] === "TOA5" ? records.filter((_, i) => i === 1 || i > 3) : records;
}

/** Reads delimited text, finding its delimiter, decimal mark and header row. */
export function readDelimited(decoded: DecodedText, options: DelimitedOptions): Table {
  const declared = /^sep=(.)(?=\n)/i.exec(decoded.text);
  const text = decoded.text.slice(declared?.[0].length);
  const lineCount = countOf("\n", text, FILE_LIMITS.rows);
  checkLimit("rows", lineCount);
  const given = options.delimiter?.replace(/^(\\t|tab)$/, "\t");
  if (given === "") rejectArgument("delimiter", "one or more characters", given);
  const head = text.slice(0, HEAD_CHARACTERS);
  const delimiter = given ?? declared?.[1] ?? detectDelimiter(head, options.columns);

  const widths = headRecords(head, delimiter).map(({ cells }) => cells.length);
  checkLimit("columns", Math.max(0, ...widths));
  const usualWidth = widths.sort((a, b) => a - b).at(widths.length / 2) ?? 1;
  checkShape(lineCount, usualWidth);
  const records = withoutLoggerLines(readRecords(text, delimiter, usualWidth));
  return tableFromRecords(records, options, {
    commasLikely: delimiter === ";",
    spaced: delimiter === " ",
    notes: [...decoded.notes, ...swallowedRows(records, delimiter, usualWidth)],
  });
}
