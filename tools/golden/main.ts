import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { messageOf } from "@gyrestat/core/internal";
import { readCases, runCase } from "./run.ts";

const OWN_CASES = fileURLToPath(new URL("../../../test/golden", import.meta.url));
const PROBLEMS_SHOWN = 5;

const given = process.argv.slice(2);
const own = () =>
  readdirSync(OWN_CASES)
    .filter((file) => file.endsWith(".json"))
    .map((file) => `${OWN_CASES}/${file}`);
const totals = { passed: 0, failed: 0, skipped: 0 };

for (const file of given.length > 0 ? given : own()) {
  try {
    readCases(file).forEach((golden, index) => {
      const { status, problems } = runCase(golden);
      totals[status]++;
      if (status === "passed") return;
      console.log(`${status}: ${file} [${index}] ${golden.what}`);
      for (const problem of problems.slice(0, PROBLEMS_SHOWN)) console.log(`  ${problem}`);
    });
  } catch (error) {
    totals.failed++;
    console.log(`failed: ${file}: ${messageOf(error)}`);
  }
}
console.log(`${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`);
process.exitCode = totals.failed > 0 ? 1 : 0;
