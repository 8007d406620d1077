import { existsSync } from "node:fs";
import { join } from "node:path";
import { GyrestatError, type Progress } from "@gyrestat/core";
import { quote } from "@gyrestat/core/internal";
import {
  type PaperReport,
  type PaperRun,
  reproduce,
  type ReproduceOptions,
  type Reproduction,
  tallyText,
  verdictText,
  writeReports,
} from "@gyrestat/reproduction";
import { Command, Option } from "commander";
import { EXIT, type Finish } from "../exit.ts";
import { numberOption, outputFolder, printJson } from "../output.ts";
import { findReproduction, knownReproductions } from "../reproductions.ts";

interface Options extends Pick<
  ReproduceOptions,
  "profile" | "seed" | "kernel" | "strict" | "workers" | "cellTimeout"
> {
  readonly all?: boolean;
  readonly out?: string;
  readonly json?: boolean;
}

const FAILURES_SHOWN = 10;

function select(names: readonly string[], all = false): Reproduction[] {
  const named = [...(all ? knownReproductions() : []), ...names.map(findReproduction)];
  const chosen = [...new Map(named.map((one) => [one.directory, one])).values()];
  if (chosen.length === 0) {
    throw new GyrestatError(
      "invalid-argument",
      "Name a paper or a folder, or pass --all. See gyrestat list.",
    );
  }
  const twin = chosen.find((one, i) => chosen.findIndex(({ key }) => key === one.key) < i);
  if (twin)
    throw new GyrestatError(
      "invalid-argument",
      `Two folders share the key ${quote(twin.key)}. Run them apart.`,
    );
  return chosen;
}

/** Whatever went wrong, for standard error. */
function troubles({ key, errors, claims }: PaperReport): string[] {
  const failed = claims.filter(({ status }) => status === "failed").map(verdictText);
  const rest =
    failed.length > FAILURES_SHOWN
      ? [`and ${failed.length - FAILURES_SHOWN} more failed claims`]
      : [];
  return [...errors, ...failed.slice(0, FAILURES_SHOWN), ...rest].map((line) => `${key}: ${line}`);
}

function summary(
  { key, passed, profile, seed, seconds, totals }: PaperReport,
  out: string,
): string {
  return [
    `${key}: ${passed ? "passed" : "FAILED"} (${profile} profile, seed ${seed}, ${seconds.toFixed(0)} s)`,
    `  printed claims      ${tallyText(totals.paper)}`,
    `  independent values  ${tallyText(totals.peer)}`,
    `  report              ${join(out, key, "report.html")}`,
  ].join("\n");
}

async function run(names: readonly string[], options: Options, finish: Finish): Promise<void> {
  const papers = select(names, options.all);
  const reports = [
    "index.html",
    "report.json",
    "junit.xml",
    ...papers.map(({ key }) => join(key, "report.html")),
  ];
  const out = outputFolder(options.out, "reproduce", reports);
  const full = options.profile === "full";
  if (full) console.error(`If this run stops, the same command with --out ${out} resumes it.`);
  const runs: PaperRun[] = [];
  for (const paper of papers) {
    console.error(`reproducing ${paper.key}...`);
    const onProgress = ({ done, total }: Progress) => {
      if (full) console.error(`${paper.key}: cell ${done} of ${total}`);
    };
    // A quick run always starts afresh: it exists to notice changes in the library.
    const checkpoints = full ? join(out, paper.key, "checkpoints") : undefined;
    if (checkpoints && existsSync(checkpoints)) console.error(`resuming from ${checkpoints}`);
    const finished = await reproduce(paper, { ...options, checkpoints, onProgress });
    runs.push(finished);
    for (const line of troubles(finished.report)) console.error(line);
    if (!options.json) console.log(summary(finished.report, out));
  }
  const report = writeReports(runs, out);
  if (options.json) printJson(report);
  if (!report.papers.every(({ passed }) => passed)) finish(EXIT.claimFailed);
}

export function reproduceCommand(finish: Finish): Command {
  return new Command("reproduce")
    .description("run papers' notebooks and check their claims")
    .argument("[papers...]", "keys, or folders that hold a reproduction.json")
    .option("--all", "every paper that list shows")
    .addOption(
      new Option("--profile <name>", "how much to run").choices(["quick", "full"]).default("quick"),
    )
    .option("--seed <n>", "the seed of every simulation", numberOption, 1)
    .addOption(
      new Option("--kernel <name>", "the Jupyter kernel")
        .choices(["tslab", "deno"])
        .default("tslab"),
    )
    .option("--strict", "fail claims whose data is absent")
    .option("--workers <n>", "threads for simulations (default: one a core)", numberOption)
    .option(
      "--cell-timeout <seconds>",
      "limit for one cell (default: 600, or none in the full profile)",
      numberOption,
    )
    .option("--out <dir>", "where to write (default: a new folder under reports/)")
    .option("--json", "print the report as JSON alone")
    .action((names: string[], options: Options) => run(names, options, finish));
}
