import { createRequire } from "node:module";
import type * as SheetJs from "@e965/xlsx";
import { GyrestatError } from "@gyrestat/core";
import { messageOf, quote } from "@gyrestat/core/internal";
import {
  type FileRecord,
  findNamedHeader,
  isBlank,
  looksLikeData,
  type RecordOptions,
  tableFromRecords,
} from "./records.ts";
import { findName, type Table } from "./table.ts";
import { vetArchive } from "./workbook-archive.ts";
import { sheetRecords } from "./worksheet.ts";

export interface WorkbookOptions extends RecordOptions {
  /** A sheet's name, or its place counting from 1. Default: the only visible one with the table. */
  readonly sheet?: string | number;
}

/** What we use of SheetJS, whose own declarations leave its number formats untyped. */
interface Parser {
  readonly read: typeof SheetJs.read;
  readonly SSF: { readonly is_date: (format: string) => boolean };
}

function reading<T>(step: () => T): T {
  try {
    return step();
  } catch (cause) {
    if (cause instanceof GyrestatError) throw cause;
    throw new GyrestatError(
      "invalid-file",
      `The workbook is damaged (${messageOf(cause)}). Open it in a spreadsheet and save it again.`,
      { cause },
    );
  }
}

function namedSheet(names: readonly string[], sheet: string | number): string {
  const [index = Number(sheet) - 1] = typeof sheet === "string" ? findName(names, sheet) : [];
  if (index in names) return names[index];
  throw new GyrestatError(
    "invalid-argument",
    `There is no sheet ${quote(sheet)}. The sheets are ${names.map(quote).join(", ")}.`,
  );
}

/** The one sheet that holds the wanted columns or, if none are named, any data. */
function onlyTable<Sheet extends { name: string; records: FileRecord[] }>(
  sheets: readonly Sheet[],
  columns: readonly string[] = [],
): Sheet {
  const used = sheets.filter(({ records }) => !records.every(isBlank));
  if (used.length === 0) throw new GyrestatError("empty-input", "The workbook is empty.");
  const fitting = used.filter(({ records }) =>
    columns.length > 0
      ? findNamedHeader(records, columns) >= 0
      : records.some(({ cells }) => cells.some(looksLikeData)),
  );
  const choices = fitting.length > 0 ? fitting : used;
  if (choices.length === 1) return choices[0];
  const names = choices.map(({ name }) => quote(name)).join(", ");
  throw new GyrestatError(
    "invalid-argument",
    fitting.length === 0 && columns.length > 0
      ? `None of the sheets ${names} has the columns ${columns.map(quote).join(", ")}.`
      : `The table could be on any of the sheets ${names}. Choose one with the sheet option.`,
  );
}

/** Reads one sheet of an xlsx file. */
export function readWorkbook(content: Uint8Array, options: WorkbookOptions): Table {
  const bytes = reading(() => vetArchive(Buffer.from(content)));
  // SheetJS takes longer to load than most files take to read, so it waits for a workbook.
  const { read, SSF } = createRequire(import.meta.url)("@e965/xlsx") as Parser;
  const { sheet } = options;
  const chosen =
    sheet === undefined
      ? undefined
      : namedSheet(reading(() => read(bytes, { bookSheets: true })).SheetNames, sheet);
  // Dates stay serial numbers, with their formats, so that the machine's zone plays no part.
  const book = reading(() =>
    read(bytes, {
      sheets: chosen,
      dense: true,
      cellNF: true,
      cellText: false,
      cellHTML: false,
      sheetStubs: true,
    }),
  );
  const { CalcPr } = book.Workbook as { CalcPr?: { fullCalcOnLoad?: unknown } };
  const settings = {
    uncalculated: /^(1|true)$/.test(String(CalcPr?.fullCalcOnLoad)),
    from1904: book.Workbook?.WBProps?.date1904 === true,
    isDateFormat: SSF.is_date,
  };
  const visible = book.SheetNames.filter((_, i) => !book.Workbook?.Sheets?.[i]?.Hidden);
  const sheets = (chosen === undefined ? visible : [chosen]).map((name) => ({
    name,
    records: reading(() => {
      if (!book.Sheets[name]) throw new Error(`the sheet ${quote(name)} cannot be read`);
      return sheetRecords(book.Sheets[name], settings);
    }),
  }));
  const { name, records } = chosen === undefined ? onlyTable(sheets, options.columns) : sheets[0];
  return tableFromRecords(records, options, { rowName: `Sheet ${quote(name)}, row` });
}
