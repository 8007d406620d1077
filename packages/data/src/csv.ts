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

function detectDelimiter(head: string, columns?: readonly string[]): string {
  const found = DELIMITERS.find((one) => splitsEvenly(headRecords(head, one), columns));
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
  return tableFromRecords(readRecords(text, delimiter, usualWidth), options, {
    commasLikely: delimiter === ";",
    notes: decoded.notes,
  });
}
