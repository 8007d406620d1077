import { extent, GyrestatError } from "@gyrestat/core";
import { quote } from "@gyrestat/core/internal";
import { angleColumn, type AngleColumn, looksLikeMissingCode, readTable } from "@gyrestat/data";
import { analyzeSample, type SampleAnalysis } from "./analyze-sample.ts";
import type { AnalysisRequest } from "./request.ts";

export interface FileAnalysis {
  readonly request: AnalysisRequest;
  /** Of all rows; its warnings include those about the file. */
  readonly overall: SampleAnalysis;
  /** Rows left out as calms. */
  readonly calms: number;
  readonly groups: readonly (SampleAnalysis & { readonly group: string })[];
}

/** More labels than this mean that the column is a measurement, not a grouping. */
const MOST_GROUPS = 50;

/** Loggers write a calm as direction 0 at speed 0, which would otherwise count as north. */
function calmWarning(
  { radians, droppedRows, frame }: AngleColumn,
  values: Float64Array | undefined,
): string[] {
  if (!values || frame.unit !== "degrees") return [];
  const dropped = new Set(droppedRows);
  const calms = values
    .filter((_, row) => !dropped.has(row))
    .filter((value, i) => value === 0 && radians[i] === 0).length;
  return calms === 0
    ? []
    : [
        `${calms} rows have direction 0 and value 0. If these are calms and not north, set them aside with --drop-calms.`,
      ];
}

/** A run of nines far beyond every other value is a logger's code, not a measurement. */
function codeWarning(
  name: string | undefined,
  values: Float64Array = new Float64Array(),
): string[] {
  const isCode = (value: number) => Math.abs(value) >= 99 && looksLikeMissingCode(value);
  const [, largest] = extent(values.filter((value) => !isCode(value)).map(Math.abs));
  const codes = [
    ...new Set(values.filter((value) => isCode(value) && Math.abs(value) > 2 * largest)),
  ];
  return codes.map(
    (code) =>
      `Column ${quote(name)} holds ${code}, far from its other values. If it means missing, pass --na=${code}.`,
  );
}

/** Reads a file and analyses it, whole and group by group. */
export function analyzeFile(request: AnalysisRequest): FileAnalysis {
  const { angle, value, by, dropCalms } = request;
  const whole = readTable(request.file, request.reading);
  const speeds = dropCalms && value !== undefined ? whole.column(value) : undefined;
  const table = speeds ? whole.filter((row) => speeds[row] !== 0) : whole;
  const sample = angleColumn(table, angle, { ...request.frame, missing: "drop" });
  const values = value === undefined ? undefined : table.column(value);
  const warnings = [
    ...whole.warnings,
    ...sample.warnings,
    ...calmWarning(sample, values),
    ...codeWarning(value, values),
  ];

  const labels = by === undefined ? [] : table.labels(by);
  const dropped = new Set(sample.droppedRows);
  const labelled = labels.filter((_, row) => !dropped.has(row));
  const names = [...new Set(labelled)]
    .filter((label) => label !== null)
    .sort(new Intl.Collator("en", { numeric: true }).compare);
  if (names.length > MOST_GROUPS) {
    throw new GyrestatError(
      "invalid-argument",
      `Column ${quote(by)} has ${names.length} different values, and --by takes at most ${MOST_GROUPS}.`,
    );
  }
  const emptied = [...new Set(labels)].filter((label) => label !== null && !names.includes(label));
  if (emptied.length > 0) warnings.push(`These groups have no angles: ${emptied.join(", ")}.`);
  const unlabelled = labelled.filter((label) => label === null).length;
  if (unlabelled > 0)
    warnings.push(`${unlabelled} rows have no ${quote(by)}, and are in no group.`);
  const bare = (name: string) =>
    name
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[\s.,;]+(?!\d)/g, "");
  if (new Set(names.map(bare)).size < names.length) {
    warnings.push(
      `Some values of ${quote(by)} differ only in case or punctuation, and are separate groups.`,
    );
  }
  const groups = names.map((group) => {
    const inGroup = (row: number) => labels[row] === group;
    const part = angleColumn(table.filter(inGroup), angle, { ...sample.frame, missing: "drop" });
    return {
      group,
      ...analyzeSample(
        part,
        values?.filter((_, row) => inGroup(row)),
      ),
    };
  });

  const overall = analyzeSample(sample, values);
  const calms = whole.rowCount - table.rowCount;
  return {
    request,
    overall: { ...overall, warnings: [...warnings, ...overall.warnings] },
    calms,
    groups,
  };
}
