/** What a table holds. Text is kept as written, and interpreted when a column is asked for. */
export type Cell = string | number | null;

export type DecimalMark = "." | ",";

const MISSING_WORDS = new Set([
  "",
  "na",
  "n/a",
  "n.a.",
  "#n/a",
  "<na>",
  "nan",
  "null",
  "none",
  "-",
  "--",
  "–",
  "—",
  ".",
  "?",
]);

/** Such as 1,234 or 1.234: a fraction under one convention, and over a thousand under the other. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const FORMS: Readonly<Record<DecimalMark, { pattern: RegExp; grouping: RegExp }>> = {
  ".": {
    pattern: /^[+-]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}([, '’]\d{3})+(\.\d*)?)(e[+-]?\d+)?$/i,
    grouping: /[, '’]/g,
  },
  ",": {
    pattern: /^[+-]?(\d+,?\d*|,\d+|[1-9]\d{0,2}([. '’]\d{3})+(,\d*)?)(e[+-]?\d+)?$/i,
    grouping: /[. '’]/g,
  },
};

/** Text without its stray spaces, and with typographic spaces and minus signs made plain. */
export function tidy(text: string): string {
  return text
    .normalize()
    .replace(/\s+/g, " ")
    .replace(/[\u200b\ufeff]/g, "")
    .trim()
    .replace(/^[−–](?=[\d.,])/, "-");
}

/** Whether tidy text is one of the usual ways to write "no value". */
export function isMissingWord(text: string): boolean {
  return MISSING_WORDS.has(text.toLowerCase());
}

/** Whether a number is a run of nines, such as 99, -9999, 999.9 or 990, as loggers write for "missing". */
export function looksLikeMissingCode(value: number): boolean {
  return /^-?9{2,}0?(\.9+)?$/.test(String(value));
}

/** The decimal mark that tidy text can only be read with, if there is just one. */
export function decimalMarkOf(text: string): DecimalMark | undefined {
  const [point, comma] = [FORMS["."].pattern.test(text), FORMS[","].pattern.test(text)];
  return point === comma ? undefined : point ? "." : ",";
}

/**
 * Tidy text as a number: NaN if it is none, and "ambiguous" if it depends on a decimal mark that is
 * not known.
 */
export function parseNumber(text: string, decimal: DecimalMark | undefined): number | "ambiguous" {
  if (decimal === undefined && AMBIGUOUS.test(text)) return "ambiguous";
  const { pattern, grouping } = FORMS[decimalMarkOf(text) ?? decimal ?? "."];
  const value = pattern.test(text) ? Number(text.replace(grouping, "").replace(",", ".")) : NaN;
  return Number.isFinite(value) ? value : NaN;
}
