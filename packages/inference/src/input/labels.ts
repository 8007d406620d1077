import {
  type AngleInput,
  type Angles,
  angles,
  GyrestatError,
  isAngles,
  type MissingOptions,
  type NumericInput,
} from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkOptions,
  quote,
  readNumbers,
  rejectArgument,
} from "@gyrestat/core/internal";
import { radiansByRow } from "./rows.ts";

/** A column of names, numbers or booleans that says which group each row is in. */
export type Labels = ArrayLike<unknown> | { readonly values: ArrayLike<unknown> };

/** The distinct labels in order of appearance, and each row's index among them; -1 if missing. */
export function readLabels(
  name: string,
  labels: Labels,
  rows: number,
  { missing = "error" }: MissingOptions,
): { levels: string[]; codes: Int32Array } {
  checkChoice("missing", missing, ["error", "drop"]);
  if (typeof labels !== "object" || labels === null) rejectArgument(name, "an array", labels);
  const inSeries = "values" in labels && typeof labels.values === "object";
  const entries = (inSeries ? labels.values : labels) as ArrayLike<unknown>;
  if (entries.length !== rows) {
    throw new GyrestatError(
      "length-mismatch",
      `data has ${rows} rows but ${name} has ${entries.length}. Give one of each per row.`,
    );
  }
  const levels = new Map<string, number>();
  const codes = new Int32Array(rows).map((_, row) => {
    const label = entries[row] ?? NaN;
    if (Number.isNaN(label) || (typeof label === "string" && label.trim() === "")) {
      if (missing === "drop") return -1;
      throw new GyrestatError(
        "missing-value",
        `${name}[${row}] is missing. Pass { missing: "drop" } to leave such rows out.`,
      );
    }
    if (typeof label !== "string" && typeof label !== "number" && typeof label !== "boolean") {
      throw new GyrestatError(
        "invalid-value",
        `${name}[${row}] is ${quote(label)}. A label is text, a number or a boolean.`,
      );
    }
    const key = String(label);
    return levels.get(key) ?? levels.set(key, levels.size).size - 1;
  });
  return { levels: [...levels.keys()], codes };
}

/**
 * Splits a column by a column of labels, for the tests of several samples. Angles keep their frame
 * and their count of missing rows. Plain numbers stay plain, so weights can be split in the same
 * way. With `missing: "drop"`, a row with no label is in no group. O(n).
 *
 * @example
 * watsonWilliamsTest(splitBy(headings, table.labels("site")));
 */
export function splitBy(
  data: Angles,
  labels: Labels,
  options?: MissingOptions,
): Record<string, Angles>;
export function splitBy(
  data: NumericInput,
  labels: Labels,
  options?: MissingOptions,
): Record<string, Float64Array>;
export function splitBy(
  data: AngleInput,
  labels: Labels,
  options: MissingOptions = {},
): Record<string, Angles | Float64Array> {
  checkOptions(options, ["missing"]);
  const values = isAngles(data) ? radiansByRow(angles(data)) : readNumbers("data", data, options);
  const { levels, codes } = readLabels("labels", labels, values.length, options);
  const parts = levels.map((): number[] => []);
  codes.forEach((code, row) => parts[code]?.push(values[row]));
  const inKind = (part: number[]) =>
    isAngles(data)
      ? asResult<Angles>({
          kind: "angles",
          radians: Float64Array.from(part.filter((theta) => !Number.isNaN(theta))),
          frame: data.frame,
          droppedRows: [...part.keys()].filter((row) => Number.isNaN(part[row])),
        })
      : Float64Array.from(part);
  return Object.fromEntries(levels.map((level, code) => [level, inKind(parts[code])]));
}
