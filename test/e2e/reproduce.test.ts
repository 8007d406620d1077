import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { gyrestat, ownPaper } from "./helpers.ts";

const CHECK = 'paper.check("text/length", length);';
const reproduce = (folder, ...flags) =>
  gyrestat(["reproduce", ".", "--out", "out", ...flags], folder);
const written = (folder, file) => readFileSync(join(folder, "out", file), "utf8");

it.each(["tslab", "deno"])(
  "a paper that holds exits 0 in %s, and writes every report",
  async (kernel) => {
    const folder = ownPaper(
      [CHECK],
      [{ id: "later", source: "Table 9", expected: true, profile: "full" }],
    );
    const { code, stdout } = await reproduce(folder, "--json", "--kernel", kernel);
    expect(code).toBe(0);
    const claims = [
      {
        id: "text/length",
        source: "Text",
        origin: "paper",
        expected: 0.7071,
        actual: expect.closeTo(Math.SQRT1_2, 12),
        tolerance: 5e-5,
        status: "reproduced",
      },
      { id: "later", status: "skipped" },
    ];
    expect(JSON.parse(stdout)).toMatchObject({
      formatVersion: 1,
      papers: [{ key: "own", claims }],
    });
    expect(JSON.parse(written(folder, "report.json"))).toEqual(JSON.parse(stdout));
    expect(written(folder, "junit.xml")).toContain('tests="3" failures="0" errors="0" skipped="1"');
    expect(written(folder, "own/report.html")).toContain("1 reproduced");
    expect(
      JSON.parse(written(folder, "own/notebook.executed.ipynb")).cells[1].outputs,
    ).toHaveLength(2);
  },
);

it.each([
  [
    "a wrong value",
    ['paper.check("text/length", length + 0.001);'],
    /text\/length: Expected 0.7071 ± .*, but got 0.7081/,
  ],
  [
    "a wrong value that is later checked again",
    ['paper.check("text/length", NaN);', CHECK],
    /not a finite number/,
  ],
  ["a claim that is never checked", ["length;"], /text\/length: Declared, but never checked/],
  [
    "a cell that throws",
    [CHECK, 'throw new Error("out of cheese");'],
    /Cell 3 threw an exception: .*out of cheese/,
  ],
  [
    "a cell with a type error",
    [CHECK, 'resultantLength([1], { missing: "maybe" });'],
    /Cell 3 has a type error: .*maybe/,
  ],
  [
    "a hanging cell",
    [CHECK, "await new Promise(() => {});"],
    /Cell 3 timed out/,
    "--cell-timeout=15",
  ],
  [
    "a dead kernel",
    [CHECK, 'process.kill(process.pid, "SIGKILL");'],
    /Cell 3 was running when the kernel died: .*SIGKILL/,
  ],
  [
    "absent data under --strict",
    ['paper.skip("text", "tides");'],
    /The data set tides is absent/,
    "--strict",
  ],
])("%s exits 1 and is named", async (_, cells, cause, ...flags) => {
  const folder = ownPaper(cells);
  const { code, stderr } = await reproduce(folder, ...flags);
  expect(stderr).toMatch(cause);
  expect(code).toBe(1);
  expect(written(folder, "junit.xml")).toMatch(/<(failure|error) /);
  expect(written(folder, "own/report.html")).toContain("Failed");
});

it("the full profile resumes from the same --out, with the same numbers on other workers", async () => {
  const mean = {
    id: "mean",
    source: "Text",
    profile: "full",
    expected: 0.5,
    tolerance: { monteCarlo: { replicates: 1000 }, reason: "Simulated." },
  };
  const study = `import { estimate } from "@gyrestat/reproduction";
const [{ outcomes }] = await paper.run(require("./study.mjs").draws, [{}], { replicates: 100 });
paper.check("mean", estimate(outcomes, (u) => Number(u)));`;
  const folder = ownPaper([CHECK, study], [mean]);
  writeFileSync(
    join(folder, "study.mjs"),
    `import { appendFileSync } from "node:fs";
export const draws = { module: import.meta.url, name: "draws", prepare: () => (random) => (appendFileSync("calls", "."), random.uniform()) };`,
  );
  const meanWith = async (...flags) =>
    JSON.parse((await reproduce(folder, "--profile=full", "--json", ...flags)).stdout).papers[0]
      .claims[1].actual;
  const calls = () => readFileSync(join(folder, "calls"), "utf8").length;
  const first = await meanWith("--workers=1");
  expect([await meanWith("--workers=1"), calls()]).toEqual([first, 100]);
  expect([await meanWith("--workers=2", "--out=other"), calls()]).toEqual([first, 200]);
});

it.each([
  [["reproduce"], /Name a paper/],
  [["reproduce", "nobody-1999"], /oliveira-2013/],
  [["reproduce", "oliveira-2013", "--seed", "x"], /must be a number/],
  [["reproduce", "oliveira-2013", "--profile", "huge"], /quick, full/],
  [["frobnicate"], /unknown command/],
])("%j is bad usage", async (args, message) => {
  expect(await gyrestat(args)).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

it("list names the papers", async () => {
  expect(
    JSON.parse((await gyrestat(["list", "--json"])).stdout).papers.map(({ key }) => key),
  ).toContain("oliveira-2013");
});
