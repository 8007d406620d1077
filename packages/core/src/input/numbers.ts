import { GyrestatError } from "../errors.ts";
import { sum } from "../vectors.ts";
import { checkChoice, quote, rejectArgument } from "./check.ts";

/** Any array of numbers, or a series (such as danfo's) that holds one under `values`. */
export type NumericInput =
  ArrayLike<number | null | undefined> | { readonly values: ArrayLike<unknown> };

export interface MissingOptions {
  /** What to do with NaN, null and undefined: refuse them (the default), or drop and count them. */
  readonly missing?: "error" | "drop";
}

function entriesOf(name: string, input: unknown): ArrayLike<unknown> {
  if (typeof input === "object" && input !== null) {
    // An array's own `values` is its iterator method, so only an object there marks a series.
    const entries = "values" in input && typeof input.values === "object" ? input.values : input;
    if (entries !== null && "length" in entries) return entries as ArrayLike<unknown>;
  }
  return rejectArgument(name, "an array of numbers", input);
}

/** Throws `missing-value` for one entry of an input. */
export function rejectMissing(name: string, index: number): never {
  throw new GyrestatError(
    "missing-value",
    `${name}[${index}] is missing. Pass { missing: "drop" } to leave such rows out.`,
  );
}

/**
 * Copies the input into a `Float64Array`. A missing value becomes NaN under `missing: "drop"`,
 * and is otherwise an error that names its index, as are text and infinities.
 */
export function readNumbers(
  name: string,
  input: NumericInput,
  { missing = "error" }: MissingOptions = {},
): Float64Array {
  checkChoice("missing", missing, ["error", "drop"]);
  const entries = entriesOf(name, input);
  // A finite total shows that every entry is finite.
  if (entries instanceof Float64Array && Number.isFinite(sum(entries))) return entries.slice();
  const numbers = new Float64Array(entries.length);
  for (let i = 0; i < numbers.length; i++) {
    const entry = entries[i] ?? NaN;
    if (typeof entry !== "number" || entry === Infinity || entry === -Infinity) {
      throw new GyrestatError(
        "invalid-value",
        `${name}[${i}] is ${quote(entry)}, not a finite number. Correct it, or mark it missing with NaN.`,
      );
    }
    if (Number.isNaN(entry) && missing === "error") rejectMissing(name, i);
    numbers[i] = entry;
  }
  return numbers;
}
