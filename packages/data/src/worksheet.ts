import type { CellObject, WorkSheet } from "@e965/xlsx";
import { checkLimit, checkShape } from "./limits.ts";
import type { Cell } from "./numbers.ts";
import type { FileRecord } from "./records.ts";
import { MS_PER_DAY, MS_PER_HOUR, SERIAL_OF_1970 } from "./timestamp-notation.ts";

/** What a workbook says about all of its cells. */
interface BookSettings {
  /** Whether it asks for its formulas to be worked out when it is opened. */
  readonly uncalculated: boolean;
  readonly from1904: boolean;
  readonly isDateFormat: (format: string) => boolean;
}

/** The 1900 system counts a 29 February 1900 that never was, so earlier dates are a day out. */
const PHANTOM_LEAP_DAY = 60;
const SERIAL_AFTER_9999 = 2_957_004;

const ERRORS: Readonly<Record<number, string | undefined>> = {
  0: "#NULL!",
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
  42: "#N/A",
};

/** A statistic of a range within one column, or the formula of a table's own row of totals. */
const AGGREGATE =
  /\b(?:SUBTOTAL\(\d+,[^()]*\[|(?:SUM|AVERAGE|MEDIAN|MIN|MAX|COUNT|STDEV|SUBTOTAL)[\w.]*\((?:\d+,)?\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\))/;

/** Whether a cell's formula sums up its own column, which counts from 0. */
function aggregatesColumn(cell: CellObject | undefined, column: number): boolean {
  const match = cell?.f === undefined ? null : AGGREGATE.exec(cell.f);
  const letters = match?.at(1);
  if (letters === undefined) return match !== null;
  return (
    [...letters].reduce((sum, letter) => 26 * sum + parseInt(letter, 36) - 9, 0) === column + 1
  );
}

const isoText = (time: number) => new Date(time).toISOString().replace(/(\.000)?Z$/, "");

/** How to write the serial numbers of a date or time format as text that the column readers know. */
function serialWriter(format: string, from1904: boolean): (serial: number) => Cell {
  const codes = format.replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]|AM\/PM/gi, "");
  const hasTime = /[hs]/i.test(codes);
  const hasDate = !hasTime || /[dy]/i.test(codes);
  const elapsed = /\[[hms]+\]/i.test(codes);
  // [h]°mm'ss" is how spreadsheets are made to show degrees, minutes and seconds.
  if (elapsed && format.includes("°")) return (serial) => `${(24 * serial).toFixed(12)}°`;
  return (serial) => {
    if (!(serial >= 0 && serial < SERIAL_AFTER_9999)) return `${serial} (formatted as a date)`;
    const time = Math.round(serial * MS_PER_DAY);
    if (elapsed) return `${Math.floor(time / MS_PER_HOUR)}${isoText(time).slice(13)}`;
    if (!hasDate || (serial < 1 && !from1904)) return isoText(time).slice(11);
    const early = !from1904 && serial < PHANTOM_LEAP_DAY ? 1 : 0;
    const text = isoText(time - (SERIAL_OF_1970[from1904 ? 1904 : 1900] - early) * MS_PER_DAY);
    return hasTime || time % MS_PER_DAY !== 0 ? text : text.slice(0, 10);
  };
}

function cellReader({
  uncalculated,
  from1904,
  isDateFormat,
}: BookSettings): (cell?: CellObject) => Cell {
  const writers = new Map<string, (serial: number) => Cell>();
  function writerOf(format: string): (serial: number) => Cell {
    const writer =
      writers.get(format) ?? (isDateFormat(format) ? serialWriter(format, from1904) : Number);
    writers.set(format, writer);
    return writer;
  }
  return (cell) => {
    if (!cell) return null;
    const { t: type, v: value, f: formula, z: format } = cell;
    if (type === "e") return ERRORS[Number(value)] ?? "#ERROR!";
    const blank = type === "z" || value === undefined;
    // A program that writes formulas without working them out leaves them no value, or 0.
    if (formula !== undefined && (blank || (uncalculated && value === 0))) return `=${formula}`;
    if (blank) return null;
    return typeof value === "number" ? writerOf(String(format ?? ""))(value) : String(value);
  };
}

/** The rows of a sheet, cut to the block of cells that hold something. */
export function sheetRecords(sheet: WorkSheet, settings: BookSettings): FileRecord[] {
  const grid = (sheet["!data"] ?? []) as (CellObject | undefined)[][];
  const read = cellReader(settings);
  // The declared extent is not used: formatting alone can stretch it over the whole sheet.
  let [left, right, height] = [Infinity, -1, 0];
  let spanned = 0;
  checkLimit("rows", grid.length);
  grid.forEach((cells, row) => {
    checkLimit("cells", (spanned += cells.length));
    cells.forEach((cell, c) => {
      if (!cell || (cell.t === "z" && cell.f === undefined)) return;
      [left, right, height] = [Math.min(left, c), Math.max(right, c), row + 1];
    });
  });
  const width = Math.max(0, right - left + 1);
  checkShape(height, width);
  const rows = Array.from({ length: height }, (_, row) => {
    const cells = Array<Cell>(width);
    for (let c = 0; c < width; c++) cells[c] = read(grid[row]?.[left + c]);
    return cells;
  });
  // A cell merged down several rows, such as a site's name, belongs to each of them.
  for (const { s: start, e: end } of sheet["!merges"] ?? []) {
    const c = start.c - left;
    const value = rows[start.r]?.[c] ?? null;
    for (let row = start.r + 1; value !== null && row <= end.r && rows[row]?.[c] === null; row++)
      if (rows[row].some((cell) => cell !== null)) rows[row][c] = value;
  }
  return rows.map((cells, row) => ({
    cells,
    line: row + 1,
    aggregates: grid[row]?.some(aggregatesColumn),
  }));
}
