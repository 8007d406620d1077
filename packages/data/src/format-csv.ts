import { stringify } from "csv-stringify/sync";
import type { Table } from "./table.ts";

/** Text that a spreadsheet would run as a formula, and text that already looks guarded. */
const FORMULA = /^'*\s*[=+\-@＝＋－＠]/;

const guardFormula = (text: string) => (FORMULA.test(text) ? `'${text}` : text);

/** Takes off the apostrophe that {@link formatCsv} puts before text that looks like a formula. */
export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

function columnText(table: Table, name: string): string[] {
  const labels = table.labels(name);
  return table.cells(name).map((cell, row) => {
    if (typeof cell !== "number") return guardFormula(cell ?? "NA");
    // 007 and 1.50 keep their spelling, but 1.234,5 would be misread in the new file.
    const label = String(labels[row]);
    return Number(label) === cell ? label : String(cell);
  });
}

/**
 * A table as comma-separated text, with decimal points, every digit, and NA for missing values.
 * Text that starts with =, +, - or @ gets an apostrophe, so that a spreadsheet does not run it;
 * reading the file takes the apostrophe off again.
 *
 * @example
 * writeFileSync("wind.csv", formatCsv(table));
 */
export function formatCsv(table: Table): string {
  const columns = table.names.map((name) => columnText(table, name));
  const rows = Array.from({ length: table.rowCount }, (_, row) =>
    columns.map((cells) => cells[row]),
  );
  return stringify([table.names.map(guardFormula), ...rows], { quoted_match: /[;|\t]/ });
}
