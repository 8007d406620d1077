import { create } from "xmlbuilder2";
import { type PaperReport, tally } from "./report.ts";
import { verdictText } from "./verdict-table.ts";

/** JUnit XML: a suite for each paper, a case for each claim, and one for the notebooks' own run. */
export function junitXml(papers: readonly PaperReport[]): string {
  const root = create({ version: "1.0", encoding: "UTF-8", invalidCharReplacement: "" }).ele(
    "testsuites",
    { name: "gyrestat" },
  );
  for (const { key, seconds, errors, claims } of papers) {
    const { failed, skipped } = tally(claims);
    const counts = {
      tests: claims.length + 1,
      failures: failed,
      errors: Math.min(1, errors.length),
      skipped,
    };
    const suite = root.ele("testsuite", { name: key, ...counts, time: seconds.toFixed(3) });
    const run = suite.ele("testcase", {
      classname: key,
      name: "notebooks run to their end",
      time: seconds.toFixed(3),
    });
    if (errors.length > 0)
      run.ele("error", { message: errors[0].split("\n")[0] }).txt(errors.join("\n"));
    for (const verdict of claims) {
      const testcase = suite.ele("testcase", { classname: key, name: verdict.id });
      if (verdict.status === "failed") testcase.ele("failure", { message: verdict.reason });
      if (verdict.status === "skipped") testcase.ele("skipped", { message: verdict.reason });
      if (verdict.status === "differs") testcase.ele("system-out").txt(verdictText(verdict));
    }
  }
  return `${root.end({ prettyPrint: true })}\n`;
}
