import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
// The built package, since the runner starts its supervisor as a script.
import { createNotebook, joinText, runNotebook } from "../dist/index.js";

const notebookOf = (...cells) => createNotebook(cells.map((code) => ({ code })));

/** A process that has ended but has not been reaped yet does not count. */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !existsSync("/proc") || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

const START_CHILD = `const child = require("child_process").spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
const pids = JSON.stringify([process.pid, child.pid]);`;

it("runs cells in the real kernel, sharing state, with figures and updated displays", async () => {
  const { notebook, failure } = await runNotebook(
    notebookOf(
      'import { angles } from "@gyrestat/core"; import { show } from "@gyrestat/notebook"; const x = await Promise.resolve(21);',
      "console.log(String(2 * x)); console.log(process.env.GREETING); show(angles([1, 2]));",
      'const bar = require("tslab").newDisplay(); bar.text("first"); bar.text("second");',
    ),
    { env: { GREETING: "hello" } },
  );
  expect(failure).toBeUndefined();
  const [text, table, figure] = notebook.cells[1].outputs;
  expect(joinText(text.text)).toBe("42\nhello\n");
  expect(table.data["text/html"]).toContain("<table>");
  expect(figure.data["application/vnd.plotly.v1+json"].data[0].type).toBe("barpolar");
  expect(notebook.cells[2].outputs.map((output) => output.data["text/plain"])).toEqual(["second"]);
});

it.each([
  ['angles([1], { unit: "furlongs" });', /furlongs/],
  ["const first: string = angles([1]).radians[0];", /'number' is not assignable/],
])("the packages' types reach a cell: %s", async (code, message) => {
  const { notebook, failure } = await runNotebook(
    notebookOf(`import { angles } from "@gyrestat/core"; ${code}`, "1"),
  );
  expect(failure).toMatchObject({
    cell: 1,
    cause: "type-error",
    message: expect.stringMatching(message),
  });
  expect(notebook.cells[1].execution_count).toBeNull();
});

it("a timeout ends the kernel and what it started", async () => {
  const { notebook, failure } = await runNotebook(
    notebookOf(`${START_CHILD} console.log(pids);`, "for (;;) {}"),
    { cellTimeout: 15 },
  );
  expect(failure).toMatchObject({ cell: 2, cause: "timeout" });
  const pids = JSON.parse(joinText(notebook.cells[0].outputs[0].text));
  await expect.poll(() => pids.some(isRunning)).toBe(false);
});

it("killing the runner outright ends a busy kernel too", async () => {
  const folder = mkdtempSync(join(tmpdir(), "gyrestat-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "pids.json");
  const notebook = notebookOf(
    `${START_CHILD} require("fs").writeFileSync(${JSON.stringify(file)}, pids); for (;;) {}`,
  );
  const script = `import("@gyrestat/notebook").then(({ runNotebook }) => runNotebook(${JSON.stringify(notebook)}))`;
  const runner = spawn(process.execPath, ["-e", script], {
    env: { ...process.env, TMPDIR: folder },
  });
  await expect
    .poll(() => existsSync(file) && readFileSync(file, "utf8"), { timeout: 60_000 })
    .toMatch(/]$/);
  const pids = JSON.parse(readFileSync(file, "utf8"));
  expect(pids.every(isRunning)).toBe(true);
  runner.kill("SIGKILL");
  await once(runner, "exit");
  await expect.poll(() => pids.some(isRunning), { timeout: 20_000 }).toBe(false);
});

it("a kernel that cannot start is an error that says so", async () => {
  const run = runNotebook(notebookOf("1"), { kernel: "deno", env: { PATH: "" } });
  await expect(run).rejects.toThrow(/could not be started.*ENOENT/);
});

it("files that appear beside a running notebook do not break its next cell", async () => {
  const cwd = mkdtempSync(join(tmpdir(), "gyrestat-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  mkdirSync(join(cwd, "node_modules", "one"), { recursive: true });
  writeFileSync(join(cwd, "node_modules", "one", "index.js"), "exports.one = 1;");
  const write = `require("fs").writeFileSync("node_modules/one/index.d.ts", "export const one: number;");
await new Promise((resolve) => setTimeout(resolve, 2500));`;
  const { failure } = await runNotebook(
    notebookOf('import { one } from "one";', write, "one + 1"),
    { cwd },
  );
  expect(failure).toBeUndefined();
});
