import {
  type AngleInput,
  angles,
  GyrestatError,
  isAngles,
  type MissingOptions,
  type NumericInput,
  type Sample,
  type SampleOptions,
} from "@gyrestat/core";
import { readNumbers, readPairs, rejectArgument } from "@gyrestat/core/internal";

/** One column of real numbers, which is then called x, or several under their names. */
export type Covariates = NumericInput | Readonly<Record<string, NumericInput>>;

/** Checks named columns of one length. */
export function readColumns(x: Covariates, options: MissingOptions): Map<string, Float64Array> {
  if (typeof x !== "object" || x === null || isAngles(x)) {
    rejectArgument("x", "an array of real numbers, or a record of such arrays", x);
  }
  // A series holds its numbers under `values`, beside fields that are not columns.
  const isColumn =
    typeof (x as ArrayLike<unknown>).length === "number" ||
    ("values" in x && Object.getPrototypeOf(x) !== Object.prototype);
  const entries = Object.entries(isColumn ? { x } : x) as [string, NumericInput][];
  if (entries.length === 0) rejectArgument("x", "one or more covariates", "empty");
  const columns = entries.map(
    ([name, column]) => [name, readNumbers(name, column, options)] as const,
  );
  const [firstName, first] = columns[0];
  for (const [name, column] of columns) requireRows(name, column.length, firstName, first.length);
  return new Map(columns);
}

function requireRows(name: string, rows: number, other: string, expected: number): void {
  if (rows === expected) return;
  throw new GyrestatError(
    "length-mismatch",
    `${other} has ${expected} rows but ${name} has ${rows}. Give one of each per row.`,
  );
}

/** Checks an angular response with its covariates, and keeps the complete rows together. */
export function readCovariates(
  x: Covariates,
  y: AngleInput,
  options: SampleOptions,
): { sample: Sample; names: string[]; columns: Float64Array[] } {
  const named = readColumns(x, { missing: options.missing });
  const [names, all] = [[...named.keys()], [...named.values()]];
  const response = angles(y, { missing: options.missing, name: "y" });
  requireRows("y", response.radians.length + response.droppedRows.length, names[0], all[0].length);
  const rows = all[0].map((_, row) =>
    all.some((column) => Number.isNaN(column[row])) ? NaN : row,
  );
  const { response: kept, ...sample } = readPairs(response, rows, options);
  return { sample, names, columns: all.map((column) => kept.map((row) => column[row])) };
}
