import { anglesIn } from "@gyrestat/core";
import { afterEach, expect, it, vi } from "vitest";
import { angleColumn, parseTable, Table } from "../src/index.ts";

const read = (cells, options) => angleColumn(new Table({ t: cells }), "t", options);
const places = (cells, options) => [...anglesIn(read(cells, options))];
const near = (...values) => values.map((value) => expect.closeTo(value, 9));

afterEach(() => vi.unstubAllEnvs());

it.each([
  "2024-03-15T18:30:00",
  "2024-03-15 18:30:00.000+05:30",
  "2024/3/15 6:30 PM",
  "2024-03-15 18:30 UTC",
  "20240315T183000Z",
  202403151830,
  "15.03.2024, 18.30",
  "3/15/24 18:30",
  "15-Mar-24 18:30",
  "Fri, 15 Mar 2024 18:30:00 GMT",
  "March 15th, 2024 at 6:30 p.m.",
  "15MAR2024 18h30",
])("%s is a Friday evening, 74 days into a leap year", (cell) => {
  expect(["day", "week", "year"].flatMap((cycle) => places([cell], { cycle }))).toEqual(
    near(18.5, 4 + 18.5 / 24, (12 * (74 + 18.5 / 24)) / 366),
  );
});

it("a year runs over its own length, and a bare date counts as noon", () => {
  const dates = ["2023-07-02", "2024-07-02 00:00", "2024-02-29", "1900-12-31"];
  expect(places(dates, { unit: "months" })).toEqual(
    near(6, 6, (12 * 59.5) / 366, (12 * 364.5) / 365),
  );
  expect(places(["1969-12-30"], { cycle: "week", unit: "degrees" })).toEqual(near((360 * 1.5) / 7));
});

it.each(["UTC", "America/New_York", "Asia/Kathmandu"])("a machine in %s reads alike", (zone) => {
  vi.stubEnv("TZ", zone);
  // New York's clocks skipped this half hour.
  expect(places(["2024-03-10 02:30"], { unit: "hours" })).toEqual(near(2.5));
  const acrossTheChange = ["2024-03-31T00:59Z", "2024-03-31T01:00Z", "2024-07-01T20:00-04:00"];
  expect(places(acrossTheChange, { cycle: "day", timeZone: "Europe/Madrid" })).toEqual(
    near(1 + 59 / 60, 3, 2),
  );
  const epoch = { cycle: "day", epoch: "seconds", timeZone: "America/St_Johns" };
  expect(places([1704110400], epoch)).toEqual(near(8.5));
});

it("the order of day and month comes from the whole column, or is asked for", () => {
  const year = { cycle: "year" };
  expect(read(["01/02/2023", "13/02/2023"], year).timestamps.dateOrder).toBe("dmy");
  expect(places(["01/02/2023"], { ...year, dateOrder: "mdy" })).toEqual(near((12 * 1.5) / 365));
  expect(places(["01/02/2023 06:00"], { cycle: "day" })).toEqual(near(6));
  expect(() => read(["01/01/2023", "01/02/2023"], year)).toThrow(/Row 2.*dmy or mdy/);
  expect(() => read(["13/01/2023", "01/13/2023"], year)).toThrow(/Row 2.*like those before/);
});

it.each([
  [["2024-01-01 10:00"], {}, /Give their cycle/],
  [["2024-01-01"], { cycle: "day" }, /no time of day/],
  [["2023-02-28", "2023-02-29"], { cycle: "year" }, /Row 2.*not a date/],
  [["2024-01-01 25:00"], { cycle: "year" }, /not a date/],
  [["2024-01-01 10:00 CST"], { cycle: "year" }, /not a date/],
  [["2024-01-01"], { cycle: "year", unit: "hours" }, /does not go with/],
  [["2024-01-01 10:00Z"], { cycle: "day", timeZone: "Mars/Gale" }, /IANA/],
  [[1704110400], { cycle: "day" }, /epoch option/],
  [[1704110400000], { cycle: "day", epoch: "seconds" }, /not a time under the epoch "seconds"/],
  [["2024-01-01"], { cycles: "year" }, /no option "cycles"/],
])("refuses %j with %j", (cells, options, message) => {
  expect(() => read(cells, options)).toThrow(message);
});

it("a spreadsheet's day numbers are clock readings, or dates if all are whole", () => {
  expect(places([45351.75, 45352], { cycle: "day", epoch: "spreadsheet" })).toEqual(near(18, 0));
  expect(places([45351], { cycle: "year", epoch: "spreadsheet" })).toEqual(near((12 * 59.5) / 366));
});

it("says what it assumed", () => {
  const warning = (cells, options) => read(cells, { cycle: "day", ...options }).warnings.join();
  expect(warning(["2024-01-01 10:00+01", "2024-07-01 10:00+02"])).toMatch(/mixes offsets/);
  expect(warning(["2024-01-01 10:00"], { timeZone: "Asia/Tokyo" })).toMatch(/no offset/);
  expect(warning(["2024-01-01 23:00", "2024-01-02"])).toMatch(/midnight/);
  expect(warning(["23:00"])).toBe("");
});

it("a column of timestamps is not split at its spaces or commas", () => {
  const table = parseTable("seen at\nJan 5, 2024 7:00 AM\nJan 6, 2024 8:00 AM\n");
  expect([table.names, table.rowCount]).toEqual([["seen at"], 2]);
});

it("a stated order holds for a named month too", () => {
  expect(places(["24-Mar-15"], { cycle: "year", dateOrder: "ymd" })).toEqual(
    places(["2024-03-15"], { cycle: "year" }),
  );
});

it("seconds that are read as milliseconds get a warning", () => {
  const warnings = (time) => read([time], { cycle: "day", epoch: "milliseconds" }).warnings.join();
  expect(warnings(1704110400)).toMatch(/Check the epoch/);
  expect(warnings(1704110400000)).toBe("");
});
