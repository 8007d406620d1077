import { readFileSync } from "node:fs";
import { GyrestatError } from "@gyrestat/core";
import { messageOf } from "@gyrestat/core/internal";
import { type CsvOptions, parseCsv } from "./csv.ts";
import type { Table } from "./table.ts";

/**
 * Reads a file of delimited text; see {@link parseCsv}.
 *
 * @example
 * readTable("wind.csv", { missingCodes: [999] }).column("Speed");
 */
export function readTable(path: string, options: CsvOptions = {}): Table {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    throw new GyrestatError("invalid-file", `Cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
  return parseCsv(bytes, options);
}
