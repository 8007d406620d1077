import { realpathSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { GyrestatError, type Unit } from "@gyrestat/core";
import type { CsvOptions } from "@gyrestat/data";
import { formatNotebook } from "@gyrestat/notebook";
import { Command, Option } from "commander";
import { analyzeFile } from "../analysis/analyze-file.ts";
import { analysisJson } from "../analysis/json.ts";
import { analysisNotebook } from "../analysis/notebook.ts";
import { analysisHtml, analysisText } from "../analysis/report.ts";
import type { AnalysisRequest } from "../analysis/request.ts";
import { numberOption, outputFolder, printJson, writeBeside } from "../output.ts";

interface Options
  extends
    Pick<AnalysisRequest, "angle" | "value" | "by">,
    Pick<CsvOptions, "decimal" | "delimiter" | "encoding"> {
  readonly unit?: Unit;
  readonly period?: number;
  readonly compass?: boolean;
  readonly axial?: boolean;
  readonly na?: string[];
  readonly dropCalms?: boolean;
  readonly out?: string;
  readonly json?: boolean;
}

function requestOf(file: string, options: Options): AnalysisRequest {
  const {
    angle,
    value,
    by,
    unit,
    period,
    axial,
    decimal,
    delimiter,
    encoding,
    dropCalms = false,
  } = options;
  if (dropCalms && value === undefined) {
    throw new GyrestatError(
      "invalid-argument",
      "--drop-calms needs --value, the column that is 0 in a calm.",
    );
  }
  const columns = [angle, value, by].filter((name) => name !== undefined);
  const reading = { columns, missingCodes: options.na, decimal, delimiter, encoding };
  const frame = {
    unit,
    period,
    axial,
    convention: options.compass ? "compass" : undefined,
  } as const;
  return { file, reading, angle, value, by, frame, dropCalms };
}

function run(file: string, options: Options): void {
  const analysis = analyzeFile(requestOf(file, options));
  const json = analysisJson(analysis);
  const out =
    options.json && options.out === undefined
      ? undefined
      : outputFolder(options.out, "analysis", ["report.html", "analysis.json"]);
  if (out !== undefined) {
    writeFileSync(join(out, "report.html"), analysisHtml(analysis));
    writeBeside(
      join(out, "analysis.ipynb"),
      formatNotebook(analysisNotebook(analysis, relative(realpathSync(out), resolve(file)))),
    );
    writeFileSync(join(out, "analysis.json"), `${JSON.stringify(json, null, 2)}\n`);
  }
  if (options.json || out === undefined) printJson(json);
  else console.log(`${analysisText(analysis)}\n  report             ${join(out, "report.html")}`);
}

export function analyzeCommand(): Command {
  return new Command("analyze")
    .description("summarise, fit and smooth a column of angles")
    .argument("<file>", "a CSV or other delimited text file")
    .requiredOption("--angle <column>", "the column of angles")
    .addOption(
      new Option("--unit <unit>", "their unit (default: inferred, with a warning)").choices([
        "degrees",
        "radians",
        "hours",
        "months",
      ]),
    )
    .option("--period <length>", "one full turn, for any other unit", numberOption)
    .option("--compass", "0 is north, and angles run clockwise")
    .option("--axial", "a direction and its opposite are the same")
    .option("--value <column>", "a number to regress on the angle")
    .option("--by <column>", "analyse each group too")
    .option(
      "--na <code>",
      "a value that means missing; repeatable",
      (code, codes: string[] = []) => [...codes, code],
    )
    .option("--drop-calms", "set aside rows whose value is 0")
    .addOption(
      new Option("--decimal <mark>", "the decimal mark (default: found from the file)").choices([
        ".",
        ",",
      ]),
    )
    .option("--delimiter <character>", "the field separator (default: found from the file)")
    .option("--encoding <name>", "the text encoding (default: UTF-8, UTF-16 or Windows-1252)")
    .option(
      "--out <dir>",
      "where to write (default: a new folder under reports/, or nowhere with --json)",
    )
    .option("--json", "print JSON alone")
    .action(run);
}
