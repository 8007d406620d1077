import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { notebookHtml, readNotebook, runNotebook } from "@gyrestat/notebook";
import { expect, it } from "vitest";
import { gyrestat, project, ROOT } from "./helpers.ts";

const WORKBOOK = join(ROOT, "packages/data/test/fixtures/wind.xlsx");

/** Analyses a file with this content in a new project, writing the reports to its root. */
async function analyze(content, args) {
  const folder = project();
  writeFileSync(join(folder, "input"), content);
  const result = await gyrestat(["analyze", "input", ...args, "--out=."], folder);
  return { ...result, folder, read: (file) => readFileSync(join(folder, file), "utf8") };
}

it("a workbook's times are read alike in any zone, from the sheet asked for", async () => {
  const args = ["analyze", WORKBOOK, "--angle=time", "--cycle=day", "--json"];
  const { stdout } = await gyrestat([...args, "--sheet=2"], ROOT, { TZ: "Asia/Kathmandu" });
  expect(JSON.parse(stdout)).toMatchObject({ n: 3, medianDirection: 0, frame: { unit: "hours" } });
  expect(await gyrestat([...args, "--sheet=Tides"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"Notes", "Wind"'),
  });
});

it("timestamps in JSON are put on a zone's clocks", async () => {
  const { stdout } = await analyze('{"t":"2024-01-05T22:00Z"}\n{"t":"2024-07-05T21:00Z"}', [
    "--angle=t",
    "--cycle=day",
    "--time-zone=Europe/Madrid",
  ]);
  expect(stdout).toMatch(/mean direction +23 h[^]*clocks of Europe\/Madrid/);
});

it("the date order is asked for, unless the whole file settles it for every group", async () => {
  const args = ["--angle=t", "--cycle=week", "--by=g", "--json"];
  const doubtful = "t,g\n01/02/2024,a\n";
  expect((await analyze(doubtful, args)).stderr).toMatch(/Line 2, column "t".*date order/);
  const weekday = ({ stdout }) => JSON.parse(stdout).groups[0].meanDirection;
  expect(weekday(await analyze(doubtful, [...args, "--date-order=mdy"]))).toBeCloseTo(1.5, 9);
  expect(weekday(await analyze(`${doubtful}13/02/2024,b\n`, args))).toBeCloseTo(3.5, 9);
});

it("a wind rose is drawn for a speed alone, and gives each group's share of calms", async () => {
  const content = "dir,v,g\n10,3,a\nCALM,0,a\n20,8,b\n30,1,b\n";
  const report = async (...args) =>
    (await analyze(content, ["--angle=dir", "--compass", "--value=v", ...args])).read(
      "report.html",
    );
  expect(await report()).not.toContain('"Wind rose"');
  expect(await report("--speed-classes=2,5")).toContain('"name":"2–5"');
  const shares = (await report("--drop-calms", "--by=g")).match(/(?<="calm\\u003cbr>)[\d.]+%/g);
  expect(shares).toEqual(["25%", "50%", "0%"]);
});

it("setting calms aside hides neither a group of them nor a negative speed", async () => {
  const args = ["--angle=dir", "--compass", "--value=v", "--by=g", "--drop-calms", "--json"];
  const content = "dir,v,g\n10,3,a\n0,0,b\n";
  const { warnings } = JSON.parse((await analyze(content, args)).stdout);
  expect(warnings.join()).toMatch(/no angles: "b"/);
  expect((await analyze(`${content}20,-1,a\n`, args)).stderr).toMatch(/Line 4.*cannot be a speed/);
});

it("names and labels stay text in the terminal, the report and the notebook", async () => {
  const text = "<img src=x>`${boom()}`'\"*a*%{x}$b$\u001b[2J\u009b\u202e";
  const [angle, value, by] = ["a", "speed", "g"].map((name) => name + text);
  const rows = [10, 20, 30].map((dir) => ({ [angle]: dir, [value]: dir, [by]: text }));
  const { stdout, folder, read } = await analyze(JSON.stringify(rows), [
    `--angle=${angle}`,
    "--compass",
    `--value=${value}`,
    `--by=${by}`,
  ]);
  expect(stdout).toContain("\\u001b[2J\\u009b\\u202e");
  expect(stdout.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(read("report.html")).not.toMatch(/(<|\\u003c)img src=x/);
  expect(JSON.parse(read("analysis.json")).groups[0].group).toBe(text);

  const { notebook, failure } = await runNotebook(readNotebook(join(folder, "analysis.ipynb")), {
    cwd: folder,
  });
  expect(failure).toBeUndefined();
  expect(notebookHtml(notebook)).not.toMatch(/<img|<em>/);
});
