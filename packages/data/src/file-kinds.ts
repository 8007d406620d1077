import { GyrestatError } from "@gyrestat/core";
import { countOf } from "./limits.ts";

/** Files that people bring and that we do not read, by their first bytes in hexadecimal. */
const BINARIES: readonly (readonly [signature: string, kind: string])[] = [
  ["d0cf11e0a1b11ae1", "an old Excel file (.xls), or a workbook with a password"],
  ["1f8b", "compressed with gzip"],
  ["fd377a585a00", "compressed with xz"],
  ["28b52ffd", "compressed with zstd"],
  ["255044462d", "a PDF"],
  ["5041523115", "a Parquet file"],
  ["4152524f573100", "an Arrow file"],
  ["894844460d0a", "an HDF5 or NetCDF file"],
  ["43444601", "a NetCDF file"],
  ["43444602", "a NetCDF file"],
  ["53514c69746520666f726d6174", "an SQLite database"],
];
const LONGEST_SIGNATURE = 16;

/** Throws `unsupported-format`, saying what the file is. */
export function refuseFormat(kind: string): never {
  throw new GyrestatError(
    "unsupported-format",
    `This file is ${kind}, which gyrestat does not read. Save the table as CSV, JSON or plain xlsx.`,
  );
}

const startOf = (bytes: Uint8Array) =>
  Buffer.from(bytes.subarray(0, LONGEST_SIGNATURE)).toString("hex");

/** Whether bytes are a zip archive, as an xlsx file is. */
export function isZip(bytes: Uint8Array): boolean {
  return /^504b(0304|0506)/.test(startOf(bytes));
}

/** Refuses a binary format by name. */
export function refuseBinary(bytes: Uint8Array): void {
  const start = startOf(bytes);
  const known = BINARIES.find(([signature]) => start.startsWith(signature));
  if (known) refuseFormat(known[1]);
}

/** Refuses decoded content that is no table: an unknown binary, or markup. */
export function refuseForeignText(text: string): void {
  const zero = text.indexOf("\0");
  if (zero >= 0)
    refuseFormat(
      `binary or damaged (line ${1 + countOf("\n", text.slice(0, zero))} has a zero byte)`,
    );
  if (/^\s*<(\?xml|!doctype|html|table)/i.test(text)) refuseFormat("HTML or XML");
}
