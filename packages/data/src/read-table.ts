import { readFileSync, statSync } from "node:fs";
import { GyrestatError } from "@gyrestat/core";
import { checkOptions, messageOf, rejectArgument } from "@gyrestat/core/internal";
import { type DelimitedOptions, readDelimited } from "./csv.ts";
import { decodeText } from "./decode.ts";
import { isZip, refuseBinary, refuseForeignText } from "./file-kinds.ts";
import { looksLikeJson, readJson } from "./json.ts";
import { checkLimit } from "./limits.ts";
import type { Table } from "./table.ts";
import { readWorkbook, type WorkbookOptions } from "./workbook.ts";

export interface ReadOptions extends DelimitedOptions, WorkbookOptions {
  /** Default: UTF-8 or UTF-16 as the bytes show, and otherwise Windows-1252. */
  readonly encoding?: string;
}

/**
 * Reads the content of a CSV, TSV, JSON, JSON Lines or xlsx file, as spreadsheets and loggers save
 * them. The format, the encoding, the delimiter, the decimal mark and the header row are found from
 * the content; title rows, comments and empty rows are skipped. Time and memory are linear in its
 * size, up to {@link FILE_LIMITS}.
 *
 * @example
 * parseTable("dir;speed\n12,5;3,1\n").column("dir"); // 12.5
 * parseTable('[{ "dir": 12.5 }]').column("dir"); // 12.5
 */
export function parseTable(content: string | Uint8Array, options: ReadOptions = {}): Table {
  checkOptions(options, ["columns", "missingCodes", "decimal", "delimiter", "encoding", "sheet"]);
  if (typeof content !== "string" && !(content instanceof Uint8Array))
    rejectArgument("content", "text or bytes", content);
  checkLimit("bytes", content.length);
  if (typeof content !== "string") {
    if (isZip(content)) return readWorkbook(content, options);
    refuseBinary(content);
  }
  if (options.sheet !== undefined)
    rejectArgument("sheet", "left out for a file that is not a workbook", options.sheet);
  const decoded = decodeText(content, options.encoding);
  refuseForeignText(decoded.text);
  return looksLikeJson(decoded.text) ? readJson(decoded, options) : readDelimited(decoded, options);
}

function readBytes(path: string): Uint8Array {
  try {
    checkLimit("bytes", statSync(path).size);
    return readFileSync(path);
  } catch (cause) {
    if (cause instanceof GyrestatError) throw cause;
    throw new GyrestatError("invalid-file", `Cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
}

/**
 * Reads a file, whatever its name ends in; see {@link parseTable}.
 *
 * @example
 * readTable("wind.csv", { missingCodes: [999] }).column("Speed");
 * readTable("stations.xlsx", { sheet: "2024" });
 */
export function readTable(path: string, options: ReadOptions = {}): Table {
  return parseTable(readBytes(path), options);
}
