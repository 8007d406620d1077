import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { listDatasets, loadDataset } from "../src/index.ts";

it("every shipped file is credited, and has the columns described", () => {
  const files = readdirSync(new URL("../data", import.meta.url)).filter((file) =>
    file.endsWith(".json"),
  );
  const shipped = listDatasets().filter(({ origin }) => origin === "shipped");
  expect(shipped.map(({ name }) => `${name}.json`).sort()).toEqual(files.sort());
  for (const { name, columns } of shipped)
    expect(loadDataset(name).names).toEqual(Object.keys(columns));
});

it("the wind record is whole", () => {
  const direction = loadDataset("speed.wind").column("Direction");
  expect([direction.length, direction.filter(Number.isNaN).length]).toEqual([19_488, 260]);
});

it("the monthly deaths add up to the totals that the paper prints", () => {
  const table = loadDataset("sids-uk-monthly");
  const total = (year) =>
    table
      .filter((row) => table.column("year")[row] === year)
      .column("count")
      .reduce((a, b) => a + b);
  expect([total(1985), total(1989)]).toEqual([1504, 1526]);
});

it("other sets come from GYRESTAT_DATA_DIR, or are reported absent", () => {
  const folder = mkdtempSync(join(tmpdir(), "gyrestat-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  vi.stubEnv("GYRESTAT_DATA_DIR", folder);
  expect(() => loadDataset("mine")).toThrow(expect.objectContaining({ code: "data-absent" }));
  mkdirSync(join(folder, "mine"));
  writeFileSync(join(folder, "mine", "mine.csv"), "angle\n1.5\n");
  expect([...loadDataset("mine").column("angle")]).toEqual([1.5]);
});

it("a download kept under its own name is found, and checked", () => {
  const folder = mkdtempSync(join(tmpdir(), "gyrestat-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  vi.stubEnv("GYRESTAT_DATA_DIR", folder);
  mkdirSync(join(folder, "bordeaux-wine"));
  writeFileSync(join(folder, "bordeaux-wine", "wine.csv"), "Year\n1952\n");
  expect(() => loadDataset("bordeaux-wine")).toThrow(/wine\.csv is not the data set.*SHA-256/);
});
