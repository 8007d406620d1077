import { rejectArgument } from "@gyrestat/core/internal";
import type { Cell } from "./numbers.ts";
import { Table, type TableOptions } from "./table.ts";

/** A danfo.js DataFrame or Series, or anything of that shape. */
export interface DataFrameLike {
  readonly columns: readonly string[];
  /** Rows, or for a series the cells. */
  readonly values: readonly unknown[];
}

function cellOf(value: unknown): Cell {
  if (typeof value === "number" || typeof value === "string") return value;
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  if (value instanceof Date) return Number.isNaN(+value) ? null : value.toISOString();
  return value === null || value === undefined ? null : JSON.stringify(value);
}

/**
 * A table with the cells of a danfo.js frame or series. They come from `values`, which holds doubles
 * even where danfo calls a column float32, so no digit is lost.
 *
 * @example
 * angleColumn(fromDataFrame(frame), "Direction", { unit: "degrees" });
 */
export function fromDataFrame(
  frame: DataFrameLike,
  options: Pick<TableOptions, "missingCodes" | "decimal"> = {},
): Table {
  const { columns, values } = (frame ?? {}) as Partial<DataFrameLike>;
  if (!Array.isArray(columns) || !Array.isArray(values))
    rejectArgument("frame", "a data frame, with columns and values", frame);
  const cellsOf = (c: number) => values.map((row) => cellOf(Array.isArray(row) ? row[c] : row));
  return new Table(
    columns.map((name, c) => [String(name), cellsOf(c)] as const),
    options,
  );
}

/**
 * A table as a danfo.js frame, built with the class that you pass, so that gyrestat never loads danfo.
 * A column of numbers has NaN for missing values; any other column is text, with null.
 *
 * @example
 * import { DataFrame } from "danfojs-node";
 * toDataFrame(readTable("wind.xlsx"), DataFrame).groupby(["Month"]).mean();
 */
export function toDataFrame<Frame>(
  table: Table,
  DataFrame: new (rows: Cell[][], options: { columns: string[]; dtypes: string[] }) => Frame,
): Frame {
  if (typeof DataFrame !== "function")
    rejectArgument("DataFrame", "the class of that name from danfojs-node", DataFrame);
  const columns = table.names.map((name) => {
    if (table.cells(name).some((cell) => typeof cell === "string"))
      return { cells: table.labels(name), dtype: "string" };
    const cells = table.column(name);
    // danfo would guess the type from the first rows alone.
    return { cells, dtype: cells.every((value) => value === (value | 0)) ? "int32" : "float32" };
  });
  const rows = Array.from({ length: table.rowCount }, (_, row) =>
    columns.map(({ cells }) => cells[row]),
  );
  const dtypes = columns.map(({ dtype }) => dtype);
  return new DataFrame(rows, { columns: [...table.names], dtypes });
}
