import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { GyrestatError } from "@gyrestat/core";
import { terminalText } from "@gyrestat/notebook";
import { InvalidArgumentError } from "commander";

/** How each kind of report that we write begins. */
const OUR_REPORT = /^[^]{0,200}(content="gyrestat"|name="gyrestat"|"formatVersion")/;

/**
 * Creates the folder that a command writes to: the one asked for, or a new one under reports/.
 * Earlier `reports` in it will be replaced, so it must hold no other file under their names.
 */
export function outputFolder(
  asked: string | undefined,
  name: string,
  reports: readonly string[],
): string {
  mkdirSync(asked ?? "reports", { recursive: true });
  if (asked === undefined)
    return mkdtempSync(join("reports", `${name}-${new Date().toISOString().slice(0, 10)}-`));
  const foreign = reports
    .map((file) => join(asked, file))
    .find((path) => existsSync(path) && !OUR_REPORT.test(readFileSync(path, "utf8")));
  if (foreign === undefined) return asked;
  throw new GyrestatError(
    "invalid-argument",
    `${foreign} is not a gyrestat report, and would be overwritten. Choose another --out.`,
  );
}

/** Writes a file that its reader may edit: beside an earlier one that differs, never over it. */
export function writeBeside(path: string, content: string): void {
  const { dir, name, ext } = parse(path);
  for (let copy = 2; existsSync(path) && readFileSync(path, "utf8") !== content; copy++) {
    path = join(dir, `${name}-${copy}${ext}`);
  }
  writeFileSync(path, content);
}

export function printJson(value: unknown): void {
  // JSON leaves some control characters bare, and their escapes mean the same to a parser.
  console.log(JSON.stringify(value, null, 2).split("\n").map(terminalText).join("\n"));
}

/** Parses the value of a numeric option. */
export function numberOption(text: string): number {
  if (text.trim() === "" || Number.isNaN(Number(text)))
    throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}
