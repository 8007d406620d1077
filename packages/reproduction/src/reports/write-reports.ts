import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatNotebook } from "@gyrestat/notebook";
import type { PaperRun } from "../reproduce.ts";
import { indexHtml, paperHtml } from "./html.ts";
import { junitXml } from "./junit.ts";
import { type Report, REPORT_FORMAT_VERSION } from "./report.ts";

/**
 * Writes index.html, report.json and junit.xml in a folder, and under KEY/ each paper's report.html
 * and executed notebooks. Returns what report.json holds.
 */
export function writeReports(runs: readonly PaperRun[], folder: string): Report {
  for (const run of runs) {
    const own = join(folder, run.report.key);
    mkdirSync(own, { recursive: true });
    writeFileSync(join(own, "report.html"), paperHtml(run));
    for (const [file, notebook] of Object.entries(run.notebooks)) {
      // Not under its own name, which could overwrite the source if the folders coincide.
      writeFileSync(
        join(own, file.replace(/(\.ipynb)?$/, ".executed.ipynb")),
        formatNotebook(notebook),
      );
    }
  }
  const report = { formatVersion: REPORT_FORMAT_VERSION, papers: runs.map((run) => run.report) };
  writeFileSync(join(folder, "index.html"), indexHtml(report.papers));
  writeFileSync(join(folder, "report.json"), `${JSON.stringify(report, null, 2)}\n`);
  writeFileSync(join(folder, "junit.xml"), junitXml(report.papers));
  return report;
}
