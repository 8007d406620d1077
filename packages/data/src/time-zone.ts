import { rejectArgument } from "@gyrestat/core/internal";
import { MS_PER_DAY } from "./timestamp-notation.ts";

function offsetFormat(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    return rejectArgument("The time zone", 'an IANA name such as "Europe/Madrid"', timeZone);
  }
}

/** A function from an instant to what the clocks of a zone then show, both in ms since 1970. */
export function wallClock(timeZone: string): (instant: number) => number {
  const format = offsetFormat(timeZone);
  function offsetAt(instant: number): number {
    const [, sign = "+", hours = 0, minutes = 0, seconds = 0] =
      /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(format.format(instant)) ?? [];
    const size = 1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
    return sign === "+" ? size : -size;
  }
  // Asking Intl is slow, so it is asked row by row only on the days when the clocks change.
  const atMidnight = new Map<number, number>();
  function offsetOn(day: number): number {
    const offset = atMidnight.get(day) ?? offsetAt(day * MS_PER_DAY);
    atMidnight.set(day, offset);
    return offset;
  }
  return (instant) => {
    const day = Math.floor(instant / MS_PER_DAY);
    const offset = offsetOn(day);
    return instant + (offset === offsetOn(day + 1) ? offset : offsetAt(instant));
  };
}
