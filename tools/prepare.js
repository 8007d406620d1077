// Installs and builds the workspace if it is out of date. It runs on a fresh clone, so it is plain
// JavaScript with no dependencies, and it writes only to standard error.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const at = (...parts) => join(ROOT, ...parts);
const digest = (text) => createHash("sha256").update(text).digest("hex");

function run(command) {
  const env = { ...process.env, NX_DAEMON: "false" };
  const { status, stdout, stderr } = spawnSync(command, {
    cwd: ROOT,
    env,
    shell: true,
    encoding: "utf8",
  });
  if (status === 0) return;
  console.error(`${stdout}${stderr}\n"${command}" failed.`);
  process.exit(1);
}

/** Runs a step unless its state is what it was after the step last succeeded. */
function refresh(name, state, command) {
  const stamp = at("node_modules", `.gyrestat-${name}`);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest(state())) return;
  console.error(`${name}...`);
  run(command);
  writeFileSync(stamp, digest(state()));
}

/** The name, size and time of every file that a build reads or writes. */
function describeTree(folder) {
  const entries = readdirSync(folder, { withFileTypes: true });
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory())
      return ["node_modules", "test"].includes(entry.name) ? [] : describeTree(path);
    const { size, mtimeMs } = statSync(path);
    return `${path} ${size} ${mtimeMs}`;
  });
}

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`gyrestat needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}
refresh("installing", () => readFileSync(at("package-lock.json"), "utf8"), "npm ci --include=dev");
refresh(
  "building",
  () =>
    readFileSync(at("tsconfig.base.json")) +
    ["packages", "reproductions", "tools"].flatMap((folder) => describeTree(at(folder))).join(),
  "npx nx run-many -t build --output-style=static",
);
