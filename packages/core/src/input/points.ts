import { GyrestatError } from "../errors.ts";
import { cholesky } from "../linalg/cholesky.ts";
import { type Matrix, matrixOf, matrixOfColumns } from "../linalg/matrix.ts";
import { rejectArgument } from "./check.ts";
import { type MissingOptions, type NumericInput, readNumbers } from "./numbers.ts";
import { completeRows, requireSameRows, type RowFacts } from "./values.ts";

/**
 * Points in one or more dimensions: an array of rows, an object of named columns, a `Table`, a
 * danfo frame or a {@link Matrix}. A plain array of numbers is one column.
 */
export type MatrixInput =
  | NumericInput
  | readonly ArrayLike<number | null | undefined>[]
  | Readonly<Record<string, NumericInput>>
  | { readonly names: readonly string[]; column(name: string): NumericInput };

/** Columns of equal length. Unnamed ones are called x1, x2, and so on. */
export interface NamedColumns {
  readonly names: readonly string[];
  readonly columns: readonly Float64Array[];
}

/** Checked, complete points, both as columns and as the rows of a matrix. */
export interface PointSample extends NamedColumns, RowFacts {
  readonly points: Matrix;
}

/** Mirrored entries may differ by this share of their scale, as printed or computed ones do. */
const SYMMETRY_TOLERANCE = 1e-8;

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

function columnsOfRows(name: string, rows: ArrayLike<unknown>): unknown[][] {
  const width = (rows[0] as ArrayLike<unknown>).length;
  const columns = Array.from({ length: width }, () => new Array<unknown>(rows.length));
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (!isList(row)) return rejectArgument(`${name}[${i}]`, "a row of numbers", row);
    if (row.length !== width) {
      throw new GyrestatError(
        "length-mismatch",
        `${name}[${i}] has ${row.length} entries but ${name}[0] has ${width}. Give rows of one length.`,
      );
    }
    for (let k = 0; k < width; k++) columns[k][i] = row[k];
  }
  return columns;
}

/** The unchecked columns of any {@link MatrixInput}, which may hold labels as well as numbers. */
export function splitColumns(
  name: string,
  input: unknown,
): { readonly names?: readonly string[]; readonly columns: readonly unknown[] } {
  if (isList(input)) return { columns: isList(input[0]) ? columnsOfRows(name, input) : [input] };
  if (typeof input !== "object" || input === null) {
    return rejectArgument(name, "an array of rows, or an object of columns", input);
  }
  const { rows, columns, values, names, column } = input as Record<string, unknown>;
  if (typeof rows === "number" && typeof columns === "number" && isList(values)) {
    const entries = (k: number) => Array.from({ length: rows }, (_, i) => values[i * columns + k]);
    return { columns: Array.from({ length: columns }, (_, k) => entries(k)) };
  }
  if (Array.isArray(names) && typeof column === "function") {
    return { names, columns: names.map((one): unknown => column.call(input, one)) };
  }
  // A frame or a series of danfo's.
  if (isList(values) && Array.isArray(columns) && typeof columns[0] === "string") {
    return { ...splitColumns(name, values), names: columns };
  }
  return { names: Object.keys(input), columns: Object.values(input) };
}

/** Checks each column of a matrix. Under `missing: "drop"` a missing entry is kept, as NaN. */
export function readMatrixColumns(
  name: string,
  input: MatrixInput,
  options: MissingOptions = {},
): NamedColumns {
  const { names, columns: raw } = splitColumns(name, input);
  if (raw.length === 0) throw new GyrestatError("empty-input", `${name} has no column.`);
  const label = (k: number) =>
    names ? `${name}.${names[k]}` : raw.length === 1 ? name : `column ${k} of ${name}`;
  const columns = raw.map((one, k) => readNumbers(label(k), one as NumericInput, options));
  columns.forEach(({ length }, k) =>
    requireSameRows(label(0), columns[0].length, label(k), length),
  );
  return { names: names ?? columns.map((_, k) => `x${k + 1}`), columns };
}

/** Checks a sample of points, and keeps the complete rows. */
export function readPoints(
  name: string,
  input: MatrixInput,
  options: MissingOptions = {},
): PointSample {
  const { names, columns } = readMatrixColumns(name, input, options);
  const complete = completeRows(name, columns);
  return { ...complete, names, points: matrixOfColumns(complete.columns) };
}

/**
 * Checks the points at which to evaluate a fit to the columns `names`. Named columns are matched by
 * name if all are there, and otherwise by position, unless a name contradicts that. In several
 * dimensions, a flat array is one point.
 */
export function readTargets(name: string, input: MatrixInput, names: readonly string[]): Matrix {
  const dimension = names.length;
  if (isList(input) && input.length === 0) return matrixOf(0, dimension);
  const split = splitColumns(name, input);
  const found = names.map((one) => split.names?.indexOf(one) ?? -1);
  if (found.includes(-1) && found.some((place, k) => place !== -1 && place !== k)) {
    throw new GyrestatError(
      "invalid-argument",
      `${name} has no column ${names[found.indexOf(-1)]}. Give the columns ${names.join(", ")}.`,
    );
  }
  const chosen = found.includes(-1)
    ? input
    : Object.fromEntries(names.map((one, k) => [one, split.columns[found[k]] as NumericInput]));
  const { columns } = readMatrixColumns(name, chosen);
  if (columns.length === dimension) return matrixOfColumns(columns);
  if (!split.names && columns.length === 1 && columns[0].length === dimension) {
    return { rows: 1, columns: dimension, values: columns[0] };
  }
  throw new GyrestatError(
    "length-mismatch",
    `${name} must have ${dimension} coordinates for each point, but it has ${columns.length}.`,
  );
}

/** Checks a symmetric, positive definite matrix, and gives it with its lower Cholesky factor. */
export function readCovariance(
  name: string,
  input: MatrixInput,
  size: number,
): { readonly matrix: Matrix; readonly factor: Matrix } {
  const { columns } = readMatrixColumns(name, input);
  const refuse = (requirement: string) =>
    new GyrestatError("invalid-argument", `${name} must be ${requirement}.`);
  if (columns.length !== size || columns[0].length !== size) {
    throw refuse(`${size} × ${size}, but it is ${columns[0].length} × ${columns.length}`);
  }
  const matrix = matrixOf(size, size, (i, j) => {
    const scale = Math.sqrt(Math.abs(columns[i][i] * columns[j][j]));
    if (Math.abs(columns[i][j] - columns[j][i]) > SYMMETRY_TOLERANCE * scale) {
      throw refuse(`symmetric, but entries (${i}, ${j}) and (${j}, ${i}) differ`);
    }
    return (columns[i][j] + columns[j][i]) / 2;
  });
  const factor = cholesky(matrix);
  if (!factor) throw refuse("positive definite, but it is singular or has a negative eigenvalue");
  return { matrix, factor };
}
