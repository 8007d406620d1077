import { mkdirSync, mkdtempSync } from "node:fs";
import { join } from "node:path";
import { InvalidArgumentError } from "commander";

/** Creates the folder that a command writes to: the one asked for, or a new one under reports/. */
export function outputFolder(asked: string | undefined, name: string): string {
  mkdirSync(asked ?? "reports", { recursive: true });
  const today = new Date().toISOString().slice(0, 10);
  return asked ?? mkdtempSync(join("reports", `${name}-${today}-`));
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

/** Parses the value of a numeric option. */
export function numberOption(text: string): number {
  if (text.trim() === "" || Number.isNaN(Number(text)))
    throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}
