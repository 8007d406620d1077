import { join } from "node:path";
import * as XLSX from "@e965/xlsx";
import { anglesIn } from "@gyrestat/core";
import AdmZip from "adm-zip";
import { describe, expect, it } from "vitest";
import { angleColumn, parseTable, readTable } from "../src/index.ts";

/** An xlsx file with these rows on each sheet, after `edit` has had the workbook. */
function workbook(sheets, edit = (book) => book) {
  const book = XLSX.utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows), name);
  edit(book);
  return XLSX.write(book, { type: "buffer", compression: true });
}
const oneColumn = (cells, edit) => workbook({ S: [["a"], ...cells.map((cell) => [cell])] }, edit);
const formatted = (v, z) => ({ t: "n", v, z });

function rewritten(bytes, part, change) {
  const zip = new AdmZip(bytes);
  zip.updateFile(part, Buffer.from(change(zip.readAsText(part))));
  return zip.toBuffer();
}

it("reads a workbook from another program, with notes, a title and a margin", () => {
  const table = readTable(join(import.meta.dirname, "fixtures", "wind.xlsx"));
  expect([...table.column("dir")]).toEqual([12.5, NaN, 350.25]);
  expect(table.labels("site")[0]).toBe("Süd & <Ost>");
  expect([...anglesIn(angleColumn(table, "time", { cycle: "day" }))]).toEqual(
    [6, 0, 18.5].map((hour) => expect.closeTo(hour, 12)),
  );
  expect(() => table.column("twice")).toThrow(
    'Sheet "Wind", row 4, column "twice": "=2*C4" is a formula with no saved result',
  );
});

describe("the sheet", () => {
  const years = { 2023: [["dir"], [1]], 2024: [["dir"], [2]], Tides: [["height"], [3]] };
  const first = (bytes, options) => parseTable(bytes, options).row(0)[0];

  it("is chosen by name, by place, or by the columns wanted", () => {
    const choices = [{ sheet: "2024" }, { sheet: "tides" }, { sheet: 1 }, { columns: ["height"] }];
    expect(choices.map((options) => first(workbook(years), options))).toEqual([2, 3, 1, 3]);
  });

  it("is not guessed, though hidden ones are passed over", () => {
    expect(() => first(workbook(years), { columns: ["dir"] })).toThrow(/"2023", "2024"\. Choose/);
    expect(() => first(workbook(years), { columns: ["x"] })).toThrow(/None of the sheets/);
    expect(() => first(workbook(years), { sheet: 4 })).toThrow(/no sheet 4.*"Tides"/);
    expect(() => parseTable("a\n1\n", { sheet: 1 })).toThrow(/not a workbook/);
    const hidden = workbook(years, (book) => (book.Workbook = { Sheets: [{ Hidden: 1 }] }));
    expect(first(hidden, { columns: ["dir"] })).toBe(2);
  });
});

describe("cells", () => {
  it.each([
    [45351, "yyyy-mm-dd", "2024-02-29"],
    [45351, "m/d/yy h:mm", "2024-02-29T00:00:00"],
    [45351.75, "[$-409]d-mmm-yy;@", "2024-02-29T18:00:00"],
    [59, "yyyy-mm-dd", "1900-02-28"],
    [0.9791666666666666, "h:mm AM/PM", "23:30:00"],
    [45351.25, "hh:mm", "06:00:00"],
    [1.5, "[h]:mm", "36:00:00"],
    [12.5 / 24, "[h]°mm'ss\\\"", "12.500000000000°"],
    [12.5, '0.0 "m/s"', 12.5],
    [Math.PI, '0"°"', Math.PI],
  ])("%d in the format %s is %s", (serial, format, cell) => {
    expect(parseTable(oneColumn([formatted(serial, format)])).row(0)).toEqual([cell]);
  });

  it("count days from 1904 where the workbook says so", () => {
    const mac = (book) => (book.Workbook = { WBProps: { date1904: true } });
    const bytes = oneColumn([formatted(45351 - 1462, "yyyy-mm-dd")], mac);
    expect(parseTable(bytes).row(0)).toEqual(["2024-02-29"]);
  });

  it("give a formula's result, and count #N/A and a gap as missing", () => {
    const cells = [{ t: "n", v: 0, f: "1-1" }, { t: "e", v: 42 }, null, { t: "s", v: "", f: '""' }];
    expect([...parseTable(oneColumn([...cells, 7])).column("a")]).toEqual([0, NaN, NaN, NaN, 7]);
  });

  it("refuse other errors, and formulas that were never worked out", () => {
    const column = (bytes) => () => parseTable(bytes).column("a");
    expect(column(oneColumn([1, { t: "e", v: 7 }]))).toThrow(/row 3.*#DIV\/0!/);
    const zero = oneColumn([{ t: "n", v: 0, f: "1+1" }]);
    for (const value of ["", "<v/>", "<v></v>"]) {
      const bare = rewritten(zero, "xl/worksheets/sheet1.xml", (xml) =>
        xml.replace("<v>0</v>", value),
      );
      expect(column(bare)).toThrow(/no saved result/);
    }
    const pending = rewritten(zero, "xl/workbook.xml", (xml) =>
      xml.replace("</workbook>", '<calcPr fullCalcOnLoad="1"/>$&'),
    );
    expect(column(pending)).toThrow(/no saved result/);
  });

  it("merged down a column belong to each row", () => {
    const merge = (book) => (book.Sheets.S["!merges"] = [XLSX.utils.decode_range("A2:A3")]);
    const rows = [
      ["site", "dir"],
      ["x", 1],
      [null, 2],
      [null, 3],
    ];
    expect(parseTable(workbook({ S: rows }, merge)).labels("site")).toEqual(["x", "x", null]);
  });
});

describe("refusals", () => {
  /** The archive with every part's unpacked size declared as `size`. */
  function declaring(bytes, size) {
    const directoryEntry = Buffer.from("504b0102", "hex");
    for (let at = 0; (at = bytes.indexOf(directoryEntry, at + 1)) > 0;)
      bytes.writeUInt32LE(size, at + 24);
    return bytes;
  }

  it("a zip bomb, whether it declares its size or hides it", () => {
    expect(() => parseTable(declaring(oneColumn([1]), 2e9))).toThrow(/unpacks to.*the limit/);
    expect(() => parseTable(declaring(oneColumn([1]), 10))).toThrow(/damaged/);
  });

  it("a cut-off file, and a sheet too vast to hold", () => {
    expect(() => parseTable(oneColumn([1]).subarray(0, 900))).toThrow(/damaged/);
    const vast = rewritten(oneColumn([1]), "xl/worksheets/sheet1.xml", (xml) =>
      xml.replace('<row r="2"><c r="A2"', '<row r="1000000"><c r="XFD1000000"'),
    );
    expect(() => parseTable(vast)).toThrow(/cells, and the limit/);
  });

  it.each([
    ["xls", /old Excel/],
    ["xlsb", /\.xlsb/],
    ["ods", /\.ods/],
    ["xlml", /HTML or XML/],
  ])("the format %s, by name", (bookType, message) => {
    const bytes = XLSX.write(XLSX.read(oneColumn([1])), { type: "buffer", bookType });
    expect(() => parseTable(bytes)).toThrow(
      expect.objectContaining({
        code: "unsupported-format",
        message: expect.stringMatching(message),
      }),
    );
  });
});

it("a closing formula over its own column is a total, even with no label", () => {
  const read = (f) => [...parseTable(oneColumn([10, 20, { t: "n", v: 15, f }])).column("a")];
  for (const f of ["AVERAGE(A2:A3)", "ROUND(AVERAGE($A$2:$A$3),1)", "SUBTOTAL(101,Wind[a])"])
    expect(read(f)).toEqual([10, 20]);
  for (const f of ["AVERAGE(B2:B3)", "SUM(B4:D4)", "A3-5"]) expect(read(f)).toEqual([10, 20, 15]);
});

it("a running count is no total", () => {
  const counts = [2, 3, 4].map((v) => ({ t: "n", v, f: `MAX(A$2:A${v})+1` }));
  expect([...parseTable(oneColumn([1, ...counts])).column("a")]).toEqual([1, 2, 3, 4]);
});
