import { quote } from "@gyrestat/core/internal";
import { tidy } from "./numbers.ts";
import type { FileRecord } from "./records.ts";

/** Labels that open a block of totals. */
const TOTAL =
  /^(?:(?:grand|overall|circular|vector|daily|monthly|annual) )?(?:(?:sub[- ]?)?totals?|sum|mean|median|average|avg|summe|gesamt|mittelwert|moyenne|promedio) ?[.:]?$/i;
/** Labels that may go on with such a block, but alone could be a name, a state or a bearing. */
const STATISTIC =
  /^(?:min(?:imum)?|max(?:imum)?|range|mode|count|n|s\.?[de]|sem|std|st(?:d|andard)?\.? ?(?:dev(?:iation)?|error)|var(?:iance)?) ?[.:=]?$/i;
/** A spreadsheet labels a subtotal with the name of the group above it. */
const SUBTOTAL = / (?:total|average)$/i;
const MOST_LISTED = 5;
/** More rows than this with a formula over their own column are a running count or sum. */
const MOST_FORMULA_ROWS = 10;

const labelColumn = ({ cells }: FileRecord) =>
  cells.findIndex((cell) => typeof cell === "number" || tidy(cell ?? "") !== "");

/** The first cell that holds anything, if it is text. */
function labelOf(record: FileRecord): string {
  const cell = record.cells[labelColumn(record)];
  return typeof cell === "string" ? tidy(cell) : "";
}

/** Where the closing block of totals starts, or the number of rows if there is none. */
function closingBlock(rows: readonly FileRecord[], labels: readonly string[]): number {
  const formulas = rows.filter(({ aggregates }) => aggregates).length;
  const running = formulas > Math.min(MOST_FORMULA_ROWS, rows.length / 2);
  const sumsUp = (i: number) => !running && rows[i].aggregates;
  const inBlock = (label: string, i: number) =>
    sumsUp(i) || TOTAL.test(label) || STATISTIC.test(label);
  const earliest = labels.findLastIndex((label, i) => !inBlock(label, i)) + 1;
  const opens = (label: string, i: number) =>
    sumsUp(i) ||
    // A label that recurs may be a category, as in "Partial" and "Total".
    (TOTAL.test(label) && labels.indexOf(label) === labels.lastIndexOf(label)) ||
    /^(?:min\S* max|max\S* min)/i.test(`${label} ${labels[i + 1]}`);
  const start = labels.findIndex((label, i) => i >= earliest && opens(label, i));
  return start < 0 ? rows.length : start;
}

/**
 * Leaves out the totals that close a table, and a spreadsheet's subtotals within it. Any other row that
 * is labelled as a total may be data, so it stays, with a warning.
 */
export function withoutSummaryRows(
  rows: readonly FileRecord[],
  placeOf: (record: FileRecord) => string,
): { rows: FileRecord[]; warnings: string[] } {
  const labels = rows.map(labelOf);
  const end = closingBlock(rows, labels);
  function isSummary(i: number): boolean {
    if (i >= end) return true;
    if (i === 0 || !SUBTOTAL.test(labels[i])) return false;
    const above = tidy(String(rows[i - 1].cells[labelColumn(rows[i])]));
    return labels[i].replace(SUBTOTAL, "") === above;
  }
  const describe = (i: number) => placeOf(rows[i]) + (labels[i] && `, ${quote(labels[i])},`);
  const dropped = rows.map((_, i) => i).filter(isSummary);
  const warnings = dropped
    .slice(0, MOST_LISTED)
    .map((i) => `${describe(i)} is a summary row and was left out.`);
  if (dropped.length > MOST_LISTED)
    warnings.push(`In all, ${dropped.length} summary rows were left out.`);
  const suspect = labels.findIndex((label, i) => i < end && TOTAL.test(label));
  if (suspect >= 0) {
    warnings.push(
      `${describe(suspect)} was read as data. If it is a summary row, delete it and any like it.`,
    );
  }
  const gone = new Set(dropped);
  return { rows: rows.filter((_, i) => !gone.has(i)), warnings };
}
