import { expect, it } from "vitest";
import { parseTable } from "../src/index.ts";

const RECORDS = '[{"dir":12.5,"speed":3},{"dir":350,"speed":null}]';
const COLUMNS = '{"dir":[12.5,350],"speed":[3,null]}';

it.each(
  Object.entries({
    records: RECORDS,
    columns: COLUMNS,
    "JSON Lines": '{"dir":12.5,"speed":3}\r\n\r\n{"dir":350}\r\n',
    "records under a key": `{"station":"7","data":${RECORDS}}`,
    "columns under a key": `{"units":{"dir":"°"},"hourly":${COLUMNS}}`,
    "rows under a header": '[["dir","speed"],[12.5,3],[350,null]]',
    "pandas' columns": '{"dir":{"0":12.5,"1":350},"speed":{"0":3,"1":null}}',
    "pandas' index": '{"0":{"dir":12.5,"speed":3},"1":{"dir":350,"speed":null}}',
    "pandas' split": '{"columns":["dir","speed"],"index":[0,1],"data":[[12.5,3],[350,null]]}',
    "Python's NaN": RECORDS.replace("null", "NaN"),
    "numbers as text, and stray keys": '[{" Dir":"12,5","speed":"3"},{"dir":"350","SPEED":"NA"}]',
    "comments and trailing commas": `// buoy 7\n${RECORDS.replace("}]", "},]")}`,
    "UTF-16": Buffer.from(`\ufeff${RECORDS}`, "utf16le"),
  }),
)("reads %s", (_, content) => {
  const table = parseTable(content);
  expect([...table.column("dir"), ...table.column("speed")]).toEqual([12.5, 350, 3, NaN]);
});

it("names nested fields by their path, and leaves text alone", () => {
  const table = parseTable('[{"wind":{"dir":1},"__proto__":"NaN x","ok":true,"gap":NaN}]');
  expect(table.names).toEqual(["wind.dir", "__proto__", "ok", "gap"]);
  expect(table.row(0)).toEqual([1, "NaN x", "true", null]);
});

it("picks among several tables only by the columns wanted", () => {
  const content = `{"tags":["a"],"tides":[{"height":1}],"wind":${RECORDS}}`;
  expect(parseTable(content, { columns: ["dir"] }).rowCount).toBe(2);
  expect(() => parseTable(content)).toThrow(/several tables.*"tides", "wind"/);
  expect(() => parseTable(content, { columns: ["x"] })).toThrow(/None of the tables/);
});

it.each([
  ['[{"a":1},\n{"a":2 3}]', /not valid JSON.*line 2, column 8/],
  ['{"a":1}\n\n{"a":', /not valid JSON.*line 3/],
  ['[{"a":1},{"a":[2]}]', /Record 2, column "a": "\(an array\)" is not a number/],
  ['{"a":1}\n\n{"a":"x"}', /Line 3, column "a"/],
  ['[{"a":Infinity}]', /Record 1, column "a": "Infinity"/],
  ['[{"a":1},2]', /Record 2 is 2/],
  ['[{"a":1},{"A":1},{"a":1,"A":2}]', /Record 3 has "A" twice/],
  ['{"a":[1,2],"b":[1]}', /"b" has 1 rows/],
  ["[1,2]", /holds no table/],
])("refuses %j", (content, message) => {
  expect(() => parseTable(content).column("a")).toThrow(message);
});

it("a heading in brackets is not JSON", () => {
  expect(parseTable("[deg],speed\n1,2\n").names).toEqual(["[deg]", "speed"]);
});
