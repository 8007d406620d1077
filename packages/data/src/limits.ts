import { GyrestatError } from "@gyrestat/core";

/**
 * The most that a file may hold. Tables live in memory, and past these Node would run out of it
 * with no useful message. For a workbook, `bytes` bounds the unpacked size as well.
 */
export const FILE_LIMITS: Readonly<Record<"bytes" | "columns" | "rows" | "cells", number>> = {
  bytes: 500e6,
  columns: 16_384,
  rows: 5e6,
  cells: 30e6,
};

const written = (count: number) => count.toLocaleString("en-US");

/** Throws `invalid-file` if a count is past its limit. */
export function checkLimit(what: keyof typeof FILE_LIMITS, count: number, verb = "has"): void {
  if (count <= FILE_LIMITS[what]) return;
  throw new GyrestatError(
    "invalid-file",
    `The file ${verb} at least ${written(count)} ${what}, and the limit is ${written(FILE_LIMITS[what])}. Save only the rows and columns that you need.`,
  );
}

/** Throws `invalid-file` if a table of this shape is past the limits. */
export function checkShape(rows: number, columns: number): void {
  checkLimit("columns", columns);
  checkLimit("rows", rows);
  checkLimit("cells", rows * columns);
}

/** How often a character occurs in a text, counting no further than just past `most`. */
export function countOf(character: string, text: string, most: number = Infinity): number {
  let count = 0;
  let at = text.indexOf(character);
  for (; at >= 0 && count <= most; count++) at = text.indexOf(character, at + 1);
  return count;
}
