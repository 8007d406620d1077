import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createNotebook, formatNotebook } from "@gyrestat/notebook";
import { onTestFinished } from "vitest";

export const ROOT = join(import.meta.dirname, "..", "..");

/** Runs a program to its end, whatever its exit code. */
export function run(program, args, cwd = ROOT, variables = {}) {
  const env = { ...process.env, ...variables };
  return new Promise((resolve) => {
    execFile(program, args, { cwd, env, maxBuffer: 1e8 }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

export const gyrestat = (args, cwd = ROOT, variables = {}) =>
  run(process.execPath, [join(ROOT, "packages/cli/bin/gyrestat.js"), ...args], cwd, variables);

/** An empty project in which the packages are installed, removed after the test. */
export function project() {
  const folder = mkdtempSync(join(tmpdir(), "gyrestat-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "package.json"), "{}");
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  return folder;
}

/** A user's own paper, with one claim that the resultant length of two right-angled vectors is 0.7071. */
export function ownPaper(cells, claims = []) {
  const folder = project();
  const length = {
    id: "text/length",
    source: "Text",
    expected: 0.7071,
    tolerance: { absolute: 5e-5, reason: "Rounding." },
  };
  const setUp = `import { resultantLength } from "@gyrestat/inference"; import { openPaper } from "@gyrestat/reproduction";
const paper = openPaper(); const length = resultantLength([0, Math.PI / 2]);`;
  mkdirSync(join(folder, "claims"));
  writeFileSync(
    join(folder, "reproduction.json"),
    JSON.stringify({ formatVersion: 1, key: "own", title: "Own", citation: "None." }),
  );
  writeFileSync(
    join(folder, "claims", "text.json"),
    JSON.stringify({ formatVersion: 1, claims: [length, ...claims] }),
  );
  writeFileSync(
    join(folder, "notebook.ipynb"),
    formatNotebook(createNotebook([setUp, ...cells].map((code) => ({ code })))),
  );
  return folder;
}

/** Chromium, from the CHROMIUM variable or the PATH. */
export const chromiumPath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) =>
      ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
    )
    .find(existsSync);
