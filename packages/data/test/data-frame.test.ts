import { DataFrame } from "danfojs-node";
import { expect, it } from "vitest";
import { fromDataFrame, parseTable, toDataFrame } from "../src/index.ts";

const DOUBLES = [Math.PI, 0.1 + 0.2, 1e-7, 2 ** 53 - 1];

it("a frame and a series come in with every digit", () => {
  const frame = new DataFrame({ x: [...DOUBLES, NaN], site: ["a", "b", null, "007", "c"] });
  const table = fromDataFrame(frame);
  expect([...table.column("x")]).toEqual([...DOUBLES, NaN]);
  expect(table.labels("site")).toEqual(["a", "b", null, "007", "c"]);
  expect([...fromDataFrame(frame.column("x")).column("x")]).toEqual([...DOUBLES, NaN]);
  expect(() => fromDataFrame({ x: [1] })).toThrow(/a data frame/);
});

it("a table goes out with every digit, and danfo can work on it", () => {
  const rows = DOUBLES.map((x, i) => `${String(x).replace(".", ",")};${"ab"[i % 2]};${i}`);
  const frame = toDataFrame(parseTable(["x;site;1", ...rows, "NA;b;4"].join("\n")), DataFrame);
  expect([frame.columns, frame.dtypes]).toEqual([
    ["x", "site", "1"],
    ["float32", "string", "int32"],
  ]);
  expect(frame.column("x").values).toEqual([...DOUBLES, NaN]);
  const atA = fromDataFrame(frame.query(frame.column("site").eq("a")));
  expect([...atA.column("x")]).toEqual([Math.PI, 1e-7]);
});
