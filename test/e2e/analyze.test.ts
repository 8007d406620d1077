import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { angles } from "@gyrestat/core";
import { formatCsv } from "@gyrestat/data";
import { loadDataset } from "@gyrestat/datasets";
import { meanDirectionInterval, rayleighTest } from "@gyrestat/inference";
import { cellText, readNotebook, runNotebook } from "@gyrestat/notebook";
import { expect, it } from "vitest";
import { gyrestat, project, ROOT } from "./helpers.ts";

const INPUTS = join(ROOT, "test", "inputs");

it.each(JSON.parse(readFileSync(join(INPUTS, "expected.json"), "utf8")))(
  "$file",
  async ({ file, args, expect: fields = {}, mentions = "", exit }) => {
    const folder = project();
    const { code, stdout, stderr } = await gyrestat(
      ["analyze", join(INPUTS, file), ...args, "--json"],
      folder,
    );
    expect(exit === undefined && mentions ? [0, 2] : [exit ?? 0]).toContain(code);
    const report = code === 0 ? JSON.parse(stdout) : { warnings: [stderr] };
    expect(report.warnings.join()).toContain(mentions);
    for (const [name, value] of Object.entries(fields)) {
      expect(report[name], name).toEqual(value === null ? null : expect.closeTo(value, 6));
    }
    expect(readdirSync(folder)).toEqual(["node_modules", "package.json"]);
  },
);

it("calms can be set aside", async () => {
  const { stdout } = await gyrestat([
    "analyze",
    join(INPUTS, "calms.csv"),
    "--angle=dir",
    "--compass",
    "--value=speed",
    "--drop-calms",
    "--json",
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ n: 4, calms: 3 });
});

it("a wind file is analysed by group, and its notebook redoes the analysis", async () => {
  const folder = project();
  writeFileSync(join(folder, "wind.csv"), formatCsv(loadDataset("speed.wind2")));
  const { code, stdout } = await gyrestat(
    ["analyze", "wind.csv", "--angle=Direction", "--compass", "--value=Speed", "--by=Month"],
    folder,
  );
  expect(code).toBe(0);
  const out = join(folder, "reports", readdirSync(join(folder, "reports"))[0]);
  const analysis = JSON.parse(readFileSync(join(out, "analysis.json"), "utf8"));
  expect(analysis).toMatchObject({
    n: 200,
    regression: { n: 199, bandwidth: { value: expect.closeTo(9.06, 2) } },
  });
  expect(analysis.groups.map(({ group }) => group)).toEqual(["1", "2", "11", "12"]);
  expect(analysis.groups.reduce((total, { n }) => total + n, 0)).toBe(200);
  expect(stdout).toContain("ν = 24.4 (plug-in)");
  const wind = angles(loadDataset("speed.wind2").column("Direction"), {
    unit: "degrees",
    missing: "drop",
  });
  expect(analysis.tests[0]).toMatchObject({ test: "Rayleigh", pValue: rayleighTest(wind).pValue });
  expect(analysis.meanInterval.lower).toBeCloseTo(meanDirectionInterval(wind).lower, 9);
  expect(analysis.comparisons.map(({ test }) => test)).toContain("Watson-Wheeler");
  expect(analysis.families.map(({ family }) => family)).toEqual(
    expect.arrayContaining(["uniform", "projected normal"]),
  );

  const { notebook, failure } = await runNotebook(readNotebook(join(out, "analysis.ipynb")), {
    cwd: out,
  });
  expect(failure).toBeUndefined();
  for (const text of [JSON.stringify(notebook), readFileSync(join(out, "report.html"), "utf8")])
    expect(text.match(/"text":"Wind rose"/g)).toHaveLength(5);
  for (const { pValue } of [...analysis.tests, ...analysis.comparisons]) {
    expect(JSON.stringify(notebook)).toContain(`<th>p value</th><td>${cellText(pValue)}</td>`);
  }
  for (const { density } of [analysis, ...analysis.groups]) {
    expect(JSON.stringify(notebook)).toContain(
      `ν = ${Number(density.bandwidth.value.toPrecision(5))}`,
    );
  }
});

it("a small clear cluster has a significant mode, and a code among the values is pointed out", async () => {
  const folder = project();
  const rows = Array.from(
    { length: 40 },
    (_, i) => `${60 + ((i * 37) % 60)},${i === 3 ? -999 : i % 5}`,
  );
  writeFileSync(join(folder, "a.csv"), ["a,v", ...rows].join("\n"));
  const { stdout } = await gyrestat(
    ["analyze", "a.csv", "--angle=a", "--unit=degrees", "--value=v", "--json"],
    folder,
  );
  const { density, warnings } = JSON.parse(stdout);
  expect(density.significantModes.map((mode) => mode > 60 && mode < 120)).toEqual([true]);
  expect(warnings.join()).toContain("--na=-999");
});

it("--out replaces its own reports, but neither an edited notebook nor another's file", async () => {
  const folder = project();
  const analyze = () =>
    gyrestat(["analyze", join(INPUTS, "axial.csv"), "--angle=dir", "--out=."], folder);
  await analyze();
  writeFileSync(join(folder, "analysis.ipynb"), "my work");
  expect((await analyze()).code).toBe(0);
  expect(readdirSync(folder)).toContain("analysis-2.ipynb");
  writeFileSync(join(folder, "report.html"), "my work");
  expect(await analyze()).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("report.html"),
  });
  for (const file of ["analysis.ipynb", "report.html"])
    expect(readFileSync(join(folder, file), "utf8")).toBe("my work");
});
