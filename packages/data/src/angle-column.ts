import {
  angleFrame,
  angles,
  type Angles,
  extent,
  type Frame,
  type FrameOptions,
  GyrestatError,
  type MissingOptions,
  TWO_PI,
} from "@gyrestat/core";
import { checkOptions, FRAME_OPTIONS, quote } from "@gyrestat/core/internal";
import { isNoDirection, type NotatedAngle, parseAngleNotation } from "./angle-notation.ts";
import { type Cell, looksLikeMissingCode } from "./numbers.ts";
import type { Table } from "./table.ts";
import { holdsTimestamps, timestampColumn, type TimestampOptions } from "./timestamp-column.ts";

export interface AngleColumnOptions extends FrameOptions, MissingOptions, TimestampOptions {}

/** Angles read from a table, with anything suspect about them. */
export interface AngleColumn extends Angles {
  /** For timestamps, the options as they were settled, which read any part of the column alike. */
  readonly timestamps?: TimestampOptions;
  readonly warnings: readonly string[];
}

/** 2π rounded up to two decimals is still radians. */
const ROUNDING_ALLOWANCE = 1.002;

/** So few small values in degrees could be chance. */
const ENOUGH_TO_SUSPECT = 10;

const largestOf = (values: Float64Array) => Math.max(...extent(values).map(Math.abs));

/** The unit that plain numbers must be in, when none was given. */
function guessUnit(name: string, values: Float64Array): "radians" | "degrees" {
  const largest = largestOf(values);
  if (largest <= TWO_PI * ROUNDING_ALLOWANCE) return "radians";
  if (largest > 24) return "degrees";
  throw new GyrestatError(
    "invalid-argument",
    `Column ${quote(name)} reaches ${largest}, which could be hours or degrees. Give its unit.`,
  );
}

function plausibility(table: Table, name: string, values: Float64Array, frame: Frame): string[] {
  const outside = (value: number) => Math.abs(value) > frame.period * ROUNDING_ALLOWANCE;
  const strays = values.filter(outside);
  const present = values.filter((value) => !Number.isNaN(value));
  if (frame.unit === "radians" && strays.length > present.length / 2) {
    return [
      `Column ${quote(name)} reaches ${largestOf(values)}: these look like degrees, not radians.`,
    ];
  }
  const sentinel = values.findIndex((value) => outside(value) && looksLikeMissingCode(value));
  if (sentinel >= 0) {
    throw new GyrestatError(
      "invalid-value",
      `${table.locate(name, sentinel)}: ${values[sentinel]} is beyond one turn and looks like a missing-value code. Declare it as one, or correct it.`,
    );
  }
  if (strays.length > 0) {
    const first = `${table.locate(name, values.findIndex(outside))}: ${strays[0]} is beyond one turn`;
    const hint = frame.unit === "radians" ? "are in degrees" : "are in another unit";
    return [
      `${first}. ${strays.length} such values were wrapped; check whether they ${hint} or mean "missing".`,
    ];
  }
  if (frame.unit === "months" && present.every((value) => Number.isInteger(value) && value >= 1)) {
    return [
      `Column ${quote(name)} looks like month numbers, but here 0 is the start of January. Subtract 0.5 to centre each month.`,
    ];
  }
  const small =
    largestOf(values) <= TWO_PI * ROUNDING_ALLOWANCE && !present.every(Number.isInteger);
  return frame.unit === "degrees" && small && present.length >= ENOUGH_TO_SUSPECT
    ? [`Column ${quote(name)} stays under 2π: these look like radians, not degrees.`]
    : [];
}

/** A code such as -99 or -1 lies within one turn, and shows only by being the one negative value. */
function negativeCode(
  table: Table,
  name: string,
  values: Float64Array,
  { period }: Frame,
): string[] {
  const row = values.findIndex((value) => value < 0);
  const code = values[row];
  if (row < 0 || code < -period || values.some((value) => value < 0 && value !== code)) return [];
  const unsigned = values.some((value) => value > period / 2);
  if (!looksLikeMissingCode(code) && !(unsigned && (code === -1 || code === -9))) return [];
  return [
    `${table.locate(name, row)}: ${code} is the only negative value, and was read as an angle. If it means "missing", declare it a missing-value code.`,
  ];
}

/** Plain numbers that may be times of day in another notation than decimal hours. */
function doubtfulHours(
  table: Table,
  name: string,
  cells: readonly Cell[],
  clocks: boolean,
): string[] {
  const isFraction = (cell: Cell): cell is number => typeof cell === "number" && cell % 1 !== 0;
  const fractions = cells.filter(isFraction);
  if (fractions.length < (clocks ? 1 : ENOUGH_TO_SUSPECT)) return [];
  const first = `${table.locate(name, cells.findIndex(isFraction))}: ${fractions[0]} was read as decimal hours`;
  if (clocks) return [`${first}, though other cells are clock times. Write them all one way.`];
  if (cells.every((cell) => typeof cell !== "number" || (cell >= 0 && cell <= 1)))
    return [`${first}, but no value exceeds 1. If they are fractions of a day, give the period 1.`];
  const asMinutes = fractions.every((value) => /\.[0-5]\d?$/.test(String(value)));
  return asMinutes && fractions.some((value) => value % 0.25 !== 0)
    ? [`${first}, but no fraction reaches .60. If they are minutes, write them after a colon.`]
    : [];
}

/** Numbers and notated angles, in the frame that the options, the notation or the range gives. */
function readAngles(
  table: Table,
  name: string,
  cells: readonly Cell[],
  options: FrameOptions,
): { values: Float64Array; frame: Frame; warnings: string[] } {
  let notation: (NotatedAngle & { row: number }) | undefined;
  let compass = options.convention === "compass";
  const values = Float64Array.from(cells, (cell, row) => {
    if (typeof cell !== "string") return cell ?? NaN;
    if (isNoDirection(cell)) return NaN;
    const parsed = parseAngleNotation(cell) ?? table.reject(name, row, cell, "an angle");
    notation ??= { ...parsed, row };
    compass ||= parsed.compass === true;
    if (parsed.unit !== notation.unit)
      table.reject(name, row, cell, `in ${notation.unit}, like those before it`);
    return parsed.value;
  });

  const warnings: string[] = [];
  let { unit } = options;
  if (unit === undefined && options.period === undefined) {
    unit = notation?.unit ?? (compass ? "degrees" : guessUnit(name, values));
    const clue = compass ? "the compass" : "its range";
    if (!notation)
      warnings.push(`No unit was given for column ${quote(name)}; ${clue} suggests ${unit}.`);
  }
  const frame = angleFrame({
    ...options,
    unit,
    convention: options.convention ?? (compass ? "compass" : undefined),
  });
  if (notation && angleFrame({ unit: notation.unit }).period !== frame.period) {
    throw new GyrestatError(
      "invalid-value",
      `${table.locate(name, notation.row)} is written in ${notation.unit}, but the unit given is ${frame.unit}. Change the unit.`,
    );
  }
  warnings.push(
    ...plausibility(table, name, values, frame),
    ...negativeCode(table, name, values, frame),
  );
  if (frame.unit === "hours")
    warnings.push(...doubtfulHours(table, name, cells, notation !== undefined));
  return { values, frame, warnings };
}

/**
 * Reads a column as angles. Cells may be numbers, compass points (NNE), degrees with a sign or with
 * minutes and seconds (12°30′), clock times (23:30, 11:50 PM), or timestamps to be placed on a
 * `cycle`; CALM and VRB count as missing. With no unit given, the notation or the range decides, and
 * a guess is reported.
 *
 * @example
 * angleColumn(table, "Direction", { unit: "degrees", convention: "compass", missing: "drop" });
 * angleColumn(table, "Arrival", { cycle: "day", timeZone: "Europe/Madrid" });
 */
export function angleColumn(
  table: Table,
  name: string,
  options: AngleColumnOptions = {},
): AngleColumn {
  checkOptions(options, [...FRAME_OPTIONS, "missing", "cycle", "timeZone", "dateOrder", "epoch"]);
  const { missing, cycle, timeZone, dateOrder, epoch, ...given } = options;
  const cells = table.cells(name);
  if (cells.every((cell) => cell === null || (typeof cell === "string" && isNoDirection(cell)))) {
    throw new GyrestatError("empty-input", `Column ${quote(name)} has no values to analyse.`);
  }
  const times = holdsTimestamps(cells, { cycle, timeZone, dateOrder, epoch })
    ? timestampColumn(table, name, cells, options)
    : undefined;
  const { values, frame, warnings } = times
    ? { ...times, frame: angleFrame({ ...given, ...times.scale }) }
    : readAngles(table, name, cells, given);
  const gap = missing === "drop" ? -1 : values.findIndex(Number.isNaN);
  if (gap >= 0) {
    throw new GyrestatError(
      "missing-value",
      `${table.locate(name, gap)} is missing. Pass { missing: "drop" } to leave such rows out.`,
    );
  }
  const sample = angles(values, { ...frame, name, missing: "drop" });
  return Object.assign(sample, { warnings }, times && { timestamps: times.settled });
}
