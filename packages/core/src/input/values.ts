import { GyrestatError } from "../errors.ts";
import { sum } from "../vectors.ts";
import { type MissingOptions, type NumericInput, readNumbers } from "./numbers.ts";
import type { SampleOptions } from "./sample.ts";

/** What every result on real data says about the rows behind it. */
export interface RowFacts {
  /** Rows used or, with weights, their total weight. */
  readonly n: number;
  /** Rows dropped for a missing value. */
  readonly missing: number;
}

/** A checked, complete sample of real numbers. */
export interface RealSample extends RowFacts {
  readonly values: Float64Array;
  /** All positive; absent when each row counts once. */
  readonly weights?: Float64Array;
}

/** Throws `length-mismatch` unless two inputs have as many rows as each other. */
export function requireSameRows(name: string, rows: number, other: string, found: number): void {
  if (rows === found) return;
  throw new GyrestatError(
    "length-mismatch",
    `${name} has ${rows} rows but ${other} has ${found}. Give one of each per row.`,
  );
}

/** Drops the rows in which any column is NaN. The columns are returned as they are if none is. */
export function completeRows(
  name: string,
  columns: readonly Float64Array[],
): RowFacts & { readonly columns: readonly Float64Array[] } {
  const rows = columns[0].length;
  const incomplete = new Set<number>();
  for (const column of columns) {
    for (let i = 0; i < rows; i++) if (Number.isNaN(column[i])) incomplete.add(i);
  }
  if (incomplete.size === rows) {
    throw new GyrestatError("empty-input", `${name} has no complete row.`);
  }
  const keep = (column: Float64Array) => column.filter((_, i) => !incomplete.has(i));
  return {
    columns: incomplete.size === 0 ? columns : columns.map(keep),
    n: rows - incomplete.size,
    missing: incomplete.size,
  };
}

/**
 * Checks inputs that go together row by row, named as errors should name them, and keeps the
 * complete rows.
 *
 * @example
 * const { columns, n, missing } = readColumns({ x, y }, options); // columns.x, columns.y
 */
export function readColumns<Name extends string>(
  inputs: Readonly<Record<Name, NumericInput>>,
  options: MissingOptions = {},
): RowFacts & { readonly columns: Readonly<Record<Name, Float64Array>> } {
  const names = Object.keys(inputs) as Name[];
  const read = names.map((name) => readNumbers(name, inputs[name], options));
  read.forEach(({ length }, k) => requireSameRows(names[0], read[0].length, names[k], length));
  // Unless rows may be dropped, a missing value has been refused already.
  const { columns, ...facts } =
    options.missing === "drop" || read[0].length === 0
      ? completeRows(names[0], read)
      : { columns: read, n: read[0].length, missing: 0 };
  const entries = names.map((name, k) => [name, columns[k]]);
  return { ...facts, columns: Object.fromEntries(entries) as Record<Name, Float64Array> };
}

/** Checks a sample of real numbers and its weights. Rows of weight 0 are left out. */
export function readValues(
  name: string,
  data: NumericInput,
  options: SampleOptions = {},
): RealSample {
  if (options.weights === undefined) {
    const { columns, ...facts } = readColumns({ [name]: data }, options);
    return { ...facts, values: columns[name] };
  }
  const { columns, missing } = readColumns({ [name]: data, weights: options.weights }, options);
  checkWeights(columns.weights);
  const counted = (_: number, i: number) => columns.weights[i] > 0;
  const weights = columns.weights.filter(counted);
  if (weights.length === 0) {
    throw new GyrestatError("empty-input", `${name} has no complete row with a positive weight.`);
  }
  return { values: columns[name].filter(counted), weights, n: sum(weights), missing };
}

/** Throws if a weight is negative. */
export function checkWeights(weights: Float64Array): void {
  const negative = weights.find((weight) => weight < 0);
  if (negative === undefined) return;
  throw new GyrestatError("invalid-value", `weights must not be negative, but one is ${negative}.`);
}
