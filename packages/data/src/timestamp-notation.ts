import { clockHours } from "./angle-notation.ts";

/** The order of day, month and year in a date such as 01/02/03. */
export type DateOrder = "dmy" | "mdy" | "ymd";

export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];
export const MS_PER_HOUR = 3_600_000;
export const MS_PER_DAY: number = 24 * MS_PER_HOUR;
/** The serial number of 1 January 1970 in each of Excel's date systems. */
export const SERIAL_OF_1970: Readonly<Record<1900 | 1904, number>> = { 1900: 25_569, 1904: 24_107 };

/** Days since 1 January 1970, or what they would be under each order: NaN where that is no date. */
type WrittenDay = number | Readonly<Record<DateOrder, number>>;

/** A date as written, perhaps with a time of day. */
export interface Timestamp {
  readonly day: WrittenDay;
  readonly hours?: number;
  /** Hours ahead of UTC. */
  readonly offset?: number;
}

const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );
/** As in POSIX, the two-digit years from this one on are in the 1900s. */
const FIRST_SHORT_YEAR = 69;

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[T _]?(\d\d)(\d\d)?(\d\d)?(Z|[+-]\d{4})?)?$/i;
const TIME = String.raw`\d{1,2}(?:[:.h]\d\d(?:[:.]\d\d(?:[.,]\d+)?)?)?(?: ?[ap]\.? ?m\.?)?`;
const ZONE = String.raw`(Z|UTC|GMT)? ?(?:([+-])(\d\d?):?(\d\d)?)?`;
const AFTER_DATE = new RegExp(String.raw`^(?:T|_|,? (?:at )?)(${TIME}) ?${ZONE}$`, "i");

/** Days since 1970 in the Gregorian calendar, or NaN if there is no such date. */
function dayNumber(yearText: string, month: number | string, day: string): number {
  const short = Number(yearText);
  const year = yearText.length === 2 ? short + (short < FIRST_SHORT_YEAR ? 2000 : 1900) : short;
  const date = new Date(Date.UTC(year, Number(month) - 1, Number(day)));
  const exists = date.getUTCFullYear() === year && date.getUTCMonth() === Number(month) - 1;
  return exists && yearText.length % 2 === 0 && day.length <= 2 ? +date / MS_PER_DAY : NaN;
}

const monthNumber = (name: string) =>
  MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;

const DATE_FORMS: readonly (readonly [
  RegExp,
  (match: string[], order?: DateOrder) => WrittenDay,
])[] = [
  [/^(\d{4})([-/.])(\d\d?)\2(\d\d?)/, ([, year, , month, day]) => dayNumber(year, month, day)],
  [
    /^(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d)/,
    ([, a, , b, c]) => ({
      dmy: dayNumber(c, b, a),
      mdy: dayNumber(c, a, b),
      ymd: dayNumber(a, b, c),
    }),
  ],
  [
    /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})\.?,?[-/ ]?(\d{4}|\d\d)/i,
    ([, first, month, last], order) =>
      order === "ymd" && last.length === 2
        ? dayNumber(first, monthNumber(month), last)
        : dayNumber(last, monthNumber(month), first),
  ],
  [
    /^([a-z]{3,9})\.?[- ](\d\d?)(?:st|nd|rd|th)?,?[- ](\d{4})/i,
    ([, month, day, year]) => dayNumber(year, monthNumber(month), day),
  ],
  [
    /^(\d{4})[-/ ]([a-z]{3,9})[-/ ](\d\d?)/i,
    ([, year, month, day]) => dayNumber(year, monthNumber(month), day),
  ],
];

/** The day of a timestamp under an order, or NaN if it cannot be read so. */
export function dayOf({ day }: Timestamp, order: DateOrder): number {
  return typeof day === "number" ? day : day[order];
}

function withTime(day: WrittenDay, rest: string): Timestamp | undefined {
  if (DATE_ORDERS.every((order) => Number.isNaN(dayOf({ day }, order)))) return undefined;
  if (rest === "") return { day };
  const match = AFTER_DATE.exec(rest);
  if (!match) return undefined;
  const [, time, utc, sign, offsetHours = "0", offsetMinutes = "0"] = match as (
    string | undefined
  )[];
  const hours = clockHours(time?.replace(/^(\d+)\.(\d\d)\./, "$1:$2:").replace(/^(\d+)\./, "$1:"));
  if (hours === undefined || Number(offsetHours) > 14 || Number(offsetMinutes) > 59)
    return undefined;
  if (!utc && !sign) return { day, hours };
  const offset = (sign === "-" ? -1 : 1) * (Number(offsetHours) + Number(offsetMinutes) / 60);
  return { day, hours, offset };
}

/**
 * Reads tidy text as a date with an optional time and offset. `Date.parse` is never used: it reads
 * text in the machine's zone, and guesses the order of day and month. 15-Mar-24 has its day first,
 * unless the `order` is ymd.
 */
export function parseTimestamp(written: string, order?: DateOrder): Timestamp | undefined {
  const compact = COMPACT.exec(written);
  if (compact) {
    const [, year, month, day, hour, minute = "00", second = "00", zone = ""] = compact;
    return withTime(dayNumber(year, month, day), hour ? `T${hour}:${minute}:${second}${zone}` : "");
  }
  const text = written.replace(WEEKDAY, "");
  for (const [pattern, read] of DATE_FORMS) {
    const match = pattern.exec(text);
    if (match) return withTime(read(match, order), text.slice(match[0].length));
  }
  return undefined;
}
