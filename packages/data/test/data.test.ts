import { anglesIn } from "@gyrestat/core";
import { describe, expect, it } from "vitest";
import { angleColumn, formatCsv, parseCsv, readTable, Table } from "../src/index.ts";

const CLEAN = "dir,speed\n12.5,3\n350.25,NA\n-7,1234.5\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("CSV", () => {
  it.each(
    Object.entries({
      clean: CLEAN,
      "a byte-order mark": Buffer.from(`\ufeff${CLEAN}`),
      "UTF-16": utf16(`\ufeff${CLEAN}`),
      "big-endian UTF-16 with no mark": utf16(CLEAN).swap16(),
      "Windows-1252": Buffer.from(
        "Süd, März\r\n\r\ndir;speed\r\n12,5;3\r\n350,25;\x96\r\n-7;1.234,5",
        "latin1",
      ),
      tabs: CLEAN.replaceAll(",", "\t"),
      "aligned columns": "dir     speed\n 12.5   3\n350.25  NA\n -7     1234.5\n",
      "a declared delimiter": `sep=|\n${CLEAN.replaceAll(",", "|")}`,
      "a padded title, comments and empty rows": `Buoy 7,\n,\n${CLEAN.replace("3\n", "3\n\n# serviced\n,\n")}`,
      "stray spaces, case and quotes":
        ' DIR , "Speed"\n"12.5", 3\n350.25\u00a0,n/a\n−7,"1,234.5"\n',
      "a total": `${CLEAN}Total,1237.5\n`,
    }),
  )("reads %s", (_, content) => {
    for (const columns of [undefined, ["dir"]]) {
      const table = parseCsv(content, { columns });
      expect([...table.column("dir"), ...table.column("speed")]).toEqual([
        12.5,
        350.25,
        -7,
        3,
        NaN,
        1234.5,
      ]);
    }
  });

  it("reads one column with decimal commas or spaces in its cells", () => {
    expect([...parseCsv("dir\n12,5\n7\n350,25\n").column("dir")]).toEqual([12.5, 7, 350.25]);
    expect(parseCsv("wake up\n7:00 AM\n8:00 AM\n", { columns: ["wake up"] }).rowCount).toBe(2);
  });

  it("names the place and cause of what it cannot read", () => {
    expect(() => parseCsv("a,b\n1,2\n\n3,x\n").column("b")).toThrow(
      'Line 4, column "b": "x" is not a number',
    );
    expect(() => parseCsv('a,b\n"1,234",2\n').column("a")).toThrow(
      /decimal mark or a thousands separator/,
    );
    expect(parseCsv('a,b\n"1,234",2\n', { decimal: "," }).column("a")[0]).toBe(1.234);
    expect(() => parseCsv("a,b\n1,2\n1,2,5\n")).toThrow(/Line 3 has 3 fields/);
    expect(() => parseCsv('a,b\n1,2\n"1,2\n')).toThrow(/Quote/);
    expect(() => parseCsv("a,a\n1,2\n").column("a")).toThrow(/More than one/);
    expect(() => parseCsv(CLEAN).column("x")).toThrow('The columns are "dir", "speed"');
    expect(() => parseCsv("\n")).toThrow(/empty/);
    expect(() => readTable("no-such-file.csv")).toThrow(/no-such-file/);
  });

  it("round-trips a table without losing digits", () => {
    const table = new Table({ x: [Math.PI, null], label: ['a, "b"', "007"] });
    const back = parseCsv(formatCsv(table));
    expect([[...back.column("x")], back.labels("label")]).toEqual([
      [Math.PI, NaN],
      ['a, "b"', "007"],
    ]);
  });
});

describe("angle columns", () => {
  const read = (cells, options, tableOptions) =>
    angleColumn(new Table({ a: cells }, tableOptions), "a", { missing: "drop", ...options });
  const values = (column) => [...anglesIn(column)].map((value) => Number(value.toFixed(6)));

  it("read compass points, sexagesimal degrees and clock times", () => {
    const points = read(["nne", "South-West", "CALM", "90°", "-10° 30′ 36″"]);
    expect([values(points), points.frame.convention]).toEqual([[22.5, 225, 90, 349.49], "compass"]);
    expect(values(read(["24:00", "12:30 am", "1:05:24", "11 PM", "12:00 p.m."]))).toEqual([
      0, 0.5, 1.09, 23, 12,
    ]);
  });

  it("refuse impossible or mismatched notation", () => {
    expect(() => read(["10:75"])).toThrow(/Row 1.*not an angle/);
    expect(() => read(["N", "10:00"])).toThrow(/Row 2.*in degrees/);
    expect(() => read(["N"], { unit: "radians" })).toThrow(/written in degrees/);
    expect(() => read([1, null], { missing: "error" })).toThrow(/Row 2.*missing/);
  });

  it("never wrap or guess in silence", () => {
    expect(() => read([10, 999], { unit: "degrees" })).toThrow(/999.*missing-value code/);
    expect(values(read([10, "999.0"], { unit: "degrees" }, { missingCodes: [999] }))).toEqual([10]);
    expect(read([10, 400], { unit: "degrees" }).warnings[0]).toMatch(/400 is beyond one turn/);
    expect(read([99, 250], { unit: "radians" }).warnings[0]).toMatch(/look like degrees/);
    expect(read(Array(10).fill(1.5), { unit: "degrees" }).warnings[0]).toMatch(/look like radians/);
    expect(read([10, 250]).warnings[0]).toMatch(/suggests degrees/);
    expect(() => read([10, 23])).toThrow(/hours or degrees/);
  });
});

it("no data row is taken for the header, and no fraction for thousands", () => {
  expect(parseCsv("dir\nN\nE\nSW\n").labels("dir")).toEqual(["N", "E", "SW"]);
  expect(parseCsv("site,dir\nA,NA\nB,10\n").rowCount).toBe(2);
  for (const headless of ["10\n20\n", "10,1\n20,2\n"])
    expect(() => parseCsv(headless)).toThrow(/names the columns/);
  expect(() => parseCsv('a,b\n1.234,"1,2"\n').column("a")).toThrow(/decimal mark/);
  expect(formatCsv(parseCsv("a\n999\n1\n", { missingCodes: [999] }))).toBe("a\nNA\n1\n");
});

it("a full row that starts with # is data", () => {
  expect(parseCsv("g,a\n#1,0\n# a remark\nB,10\n").labels("g")).toEqual(["#1", "B"]);
});
