import { splitColumns } from "@gyrestat/core/internal";

interface TableLike {
  readonly names: readonly string[];
  cells(name: string): ArrayLike<unknown>;
}

const isTable = (input: unknown): input is TableLike =>
  typeof (input as Partial<TableLike> | null)?.cells === "function";

/** As `splitColumns`, but a table gives its text too, which its `column` would refuse. */
export function splitPredictors(name: string, input: unknown): ReturnType<typeof splitColumns> {
  if (!isTable(input)) return splitColumns(name, input);
  return { names: input.names, columns: input.names.map((one) => input.cells(one)) };
}

/** The entries of an array or a series. A single value is a column of one. */
export function entriesOf(column: unknown): ArrayLike<unknown> {
  if (typeof column !== "object" || column === null) return [column];
  const { values } = column as { values?: unknown };
  return (typeof values === "object" ? values : column) as ArrayLike<unknown>;
}

/** Whether a column holds labels and no numbers. A stray word among numbers is an error instead. */
export function isText(entries: ArrayLike<unknown>): boolean {
  let found = false;
  for (let i = 0; i < entries.length; i++) {
    const entry = entries[i];
    if (typeof entry === "number" && !Number.isNaN(entry)) return false;
    found ||= typeof entry === "string" || typeof entry === "boolean";
  }
  return found;
}

/** Whether labels look like measurements that were never parsed: numerals, and mostly different. */
export function areNumbersAsText(levels: readonly string[], rows: number): boolean {
  return levels.length > rows / 2 && levels.some((label) => Number.isFinite(Number(label)));
}
