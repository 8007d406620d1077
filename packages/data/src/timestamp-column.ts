import { angleFrame, type FrameOptions, GyrestatError } from "@gyrestat/core";
import { checkChoice, choose, quote } from "@gyrestat/core/internal";
import type { Cell } from "./numbers.ts";
import type { Table } from "./table.ts";
import { wallClock } from "./time-zone.ts";
import {
  DATE_ORDERS,
  type DateOrder,
  dayOf,
  MS_PER_DAY,
  MS_PER_HOUR,
  parseTimestamp,
  SERIAL_OF_1970,
  type Timestamp,
} from "./timestamp-notation.ts";

/** The cycle on which a timestamp is placed. */
export type Cycle = "day" | "week" | "year";

export interface TimestampOptions {
  /** Time of day, of week (from Monday) or of year. Default: `day` for hours, `year` for months. */
  readonly cycle?: Cycle;
  /** The IANA zone whose clocks to read, for timestamps with an offset. Default: as written. */
  readonly timeZone?: string;
  /** For dates such as 01/02/2024. Default: the only order that fits the whole column. */
  readonly dateOrder?: DateOrder;
  /** Reads numbers as Unix times in that unit, or as a spreadsheet's days since 1900. */
  readonly epoch?: "seconds" | "milliseconds" | "spreadsheet";
}

type Stamps = readonly (Timestamp | undefined)[];
type Scale = Pick<FrameOptions, "unit" | "period">;

/** Each way of counting time: its unit in ms, its count as 1970 began, and its offset from UTC. */
const EPOCHS = {
  seconds: { unit: 1000, at1970: 0, offset: 0 },
  milliseconds: { unit: 1, at1970: 0, offset: 0 },
  spreadsheet: { unit: MS_PER_DAY, at1970: SERIAL_OF_1970[1900], offset: undefined },
};
/** An epoch count past the year 3000 is in a finer unit than the one given. */
const LATEST_INSTANT = Date.UTC(3000, 0);
/** Seconds up to the year 2069, if read as milliseconds, fall within this many days of 1970. */
const DAYS_OF_MISREAD_SECONDS = 36;
/** 1 January 1970 was a Thursday. */
const FIRST_MONDAY = 4 * MS_PER_DAY;

const shareOf = (time: number, length: number) => (((time % length) + length) % length) / length;

/** Each cycle's own scale, and how far through it a clock reading in ms since 1970 is. */
const CYCLES: Readonly<Record<Cycle, { scale: Scale; share: (time: number) => number }>> = {
  day: { scale: { unit: "hours" }, share: (time) => shareOf(time, MS_PER_DAY) },
  week: { scale: { period: 7 }, share: (time) => shareOf(time - FIRST_MONDAY, 7 * MS_PER_DAY) },
  year: {
    scale: { unit: "months" },
    share(time) {
      const year = new Date(time).getUTCFullYear();
      const start = Date.UTC(year, 0);
      return (time - start) / (Date.UTC(year + 1, 0) - start);
    },
  },
};
const CYCLE_OF_UNIT: Readonly<Record<string, Cycle | undefined>> = { hours: "day", months: "year" };

function readStamps(
  table: Table,
  name: string,
  cells: readonly Cell[],
  { epoch, dateOrder }: TimestampOptions,
): Stamps {
  const count = epoch && choose("epoch", epoch, EPOCHS);
  const wholeDays =
    epoch === "spreadsheet" && cells.every((cell) => typeof cell !== "number" || cell % 1 === 0);
  return cells.map((cell, row) => {
    if (cell === null) return undefined;
    if (count && typeof cell === "number") {
      const instant = Math.round((cell - count.at1970) * count.unit);
      if (Math.abs(instant) > LATEST_INSTANT)
        table.reject(name, row, String(cell), `a time under the epoch ${quote(epoch)}`);
      const day = Math.floor(instant / MS_PER_DAY);
      const hours = (instant - day * MS_PER_DAY) / MS_PER_HOUR;
      return wholeDays ? { day } : { day, hours, offset: count.offset };
    }
    const wanted =
      typeof cell === "number"
        ? "a date (for Unix times or a spreadsheet's day numbers, give the epoch option)"
        : "a date";
    return parseTimestamp(String(cell), dateOrder) ?? table.reject(name, row, String(cell), wanted);
  });
}

/** The orders under which every date of the column exists. */
function possibleOrders(
  stamps: Stamps,
  given: DateOrder | undefined,
  reject: (row: number, wanted: string) => never,
): readonly DateOrder[] {
  let orders = given ? [checkChoice("dateOrder", given, DATE_ORDERS)] : DATE_ORDERS;
  stamps.forEach((stamp, row) => {
    if (!stamp || typeof stamp.day === "number") return;
    const fitting = orders.filter((order) => !Number.isNaN(dayOf(stamp, order)));
    if (fitting.length === 0) {
      const why = given ? "" : ", like those before it";
      reject(row, `a date in the order ${orders.join(" or ")}${why}`);
    }
    orders = fitting;
  });
  return orders;
}

function doubts(
  name: string,
  stamps: Stamps,
  cycle: Cycle,
  { timeZone, epoch }: TimestampOptions,
): string[] {
  const present = stamps.filter((stamp) => stamp !== undefined);
  const timed = present.filter(({ hours }) => hours !== undefined);
  const offsets = new Set(timed.map(({ offset }) => offset));
  const column = `Column ${quote(name)}`;
  const warnings: string[] = [];
  if (cycle === "day" && timed.length < present.length) {
    if (timed.length === 0) {
      throw new GyrestatError(
        "invalid-value",
        `${column} holds dates with no time of day. Choose the cycle week or year.`,
      );
    }
    const count = present.length - timed.length;
    warnings.push(`${column} has ${count} dates with no time, which were read as midnight.`);
  }
  const early = ({ day }: Timestamp) =>
    typeof day === "number" && Math.abs(day) <= DAYS_OF_MISREAD_SECONDS;
  if (epoch !== undefined && present.every(early)) {
    warnings.push(
      `${column} stays within weeks of 1 January 1970 under the epoch ${quote(epoch)}. Check the epoch.`,
    );
  }
  if (timeZone === undefined && offsets.size > 1) {
    warnings.push(
      `${column} mixes offsets from UTC, and each time was read as written. Give a time zone to put them on one clock.`,
    );
  }
  if (timeZone !== undefined && (offsets.has(undefined) || timed.length === 0)) {
    warnings.push(
      `${column} has times with no offset from UTC. They were taken to be in ${timeZone} already.`,
    );
  }
  return warnings;
}

/** Whether a column's cells are to be read as timestamps, going by the first that is present. */
export function holdsTimestamps(cells: readonly Cell[], options: TimestampOptions): boolean {
  const first = cells.find((cell) => cell !== null);
  if (typeof first === "string" && parseTimestamp(first)) return true;
  const { cycle, ...others } = options;
  if (Object.values(others).some((option) => option !== undefined)) return true;
  // Clock times are times of day as they stand.
  return cycle !== undefined && (cycle !== "day" || typeof first === "number");
}

/**
 * The places of a column's timestamps on a cycle, with NaN for missing ones. A year runs over its
 * own length, so 29 February needs no special case. In a week or a year, a bare date counts as noon.
 */
export function timestampColumn(
  table: Table,
  name: string,
  cells: readonly Cell[],
  options: TimestampOptions & Scale,
): { values: Float64Array; scale: Scale; settled: TimestampOptions; warnings: string[] } {
  const { unit, period, timeZone, epoch } = options;
  const cycle = options.cycle ?? CYCLE_OF_UNIT[unit ?? ""];
  if (cycle === undefined) {
    throw new GyrestatError(
      "invalid-argument",
      `Column ${quote(name)} holds timestamps. Give their cycle: day, week or year.`,
    );
  }
  const { scale: usual, share } = choose("cycle", cycle, CYCLES);
  if ((CYCLE_OF_UNIT[unit ?? ""] ?? cycle) !== cycle) {
    throw new GyrestatError(
      "invalid-argument",
      `The unit ${unit} does not go with the cycle ${cycle}. Leave the unit out.`,
    );
  }
  const scale = unit === undefined && period === undefined ? usual : { unit, period };
  const turn = angleFrame(scale).period;
  const inZone = timeZone === undefined ? undefined : wallClock(timeZone);
  const stamps = readStamps(table, name, cells, options);
  const orders = possibleOrders(stamps, options.dateOrder, (row, wanted) =>
    table.reject(name, row, String(cells[row]), wanted),
  );

  function place(stamp: Timestamp, order: DateOrder): number {
    const { hours = cycle === "day" ? 0 : 12, offset } = stamp;
    const time = dayOf(stamp, order) * MS_PER_DAY + Math.round(hours * MS_PER_HOUR);
    return (
      turn * share(inZone && offset !== undefined ? inZone(time - offset * MS_PER_HOUR) : time)
    );
  }
  const values = new Float64Array(stamps.length).fill(NaN);
  stamps.forEach((stamp, row) => {
    if (!stamp) return;
    values[row] = place(stamp, orders[0]);
    // An unknown order matters only if it moves the result, as it seldom does a time of day.
    if (typeof stamp.day === "number") return;
    if (orders.some((order, i) => i > 0 && place(stamp, order) !== values[row])) {
      throw new GyrestatError(
        "invalid-value",
        `${table.locate(name, row)}: ${quote(cells[row])} could be in the order ${orders.join(" or ")}. Give the date order.`,
      );
    }
  });
  const dateOrder = orders.length === 1 ? orders[0] : undefined;
  return {
    values,
    scale,
    settled: { cycle, timeZone, dateOrder, epoch },
    warnings: doubts(name, stamps, cycle, options),
  };
}
