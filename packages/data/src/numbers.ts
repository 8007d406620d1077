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
    pattern: /^[+-]?(\d+(\.\d*)?|\.\d+|[1-9]\d{0,2}([, '’]\d{3})+(\.\d*)?)(e[+-]?\d+)?$/i,
    grouping: /[, '’]/g,
  },
  ",": {
    pattern: /^[+-]?(\d+(,\d*)?|,\d+|[1-9]\d{0,2}([. '’]\d{3})+(,\d*)?)(e[+-]?\d+)?$/i,
    grouping: /[. '’]/g,
  },
};

/** Most cells pass these two tests, and skip the slower work. */
const UNTIDY = /[^ -~]|^ | $| {2}/;
const PLAIN_NUMBER = /^-?\d{1,20}(\.\d+)?$/;

/** Text without its stray spaces, and with typographic spaces and minus signs made plain. */
export function tidy(text: string): string {
  if (!UNTIDY.test(text)) return text;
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
  if (decimal === "." && PLAIN_NUMBER.test(text)) return Number(text);
  if (decimal === undefined && AMBIGUOUS.test(text)) return "ambiguous";
  const { pattern, grouping } = FORMS[decimalMarkOf(text) ?? decimal ?? "."];
  const value = pattern.test(text) ? Number(text.replace(grouping, "").replace(",", ".")) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** The decimal mark that the numbers of a file agree on, or null if they leave it in doubt. */
export function detectDecimal(
  columns: readonly (readonly Cell[])[],
  commasLikely = false,
): DecimalMark | null {
  const certain = new Set<DecimalMark>();
  const doubtful = new Set<DecimalMark>();
  for (const cells of columns) {
    for (const cell of cells) {
      if (typeof cell !== "string") continue;
      const news = (mark: DecimalMark) => !certain.has(mark) && cell.includes(mark);
      if (!news(".") && !news(",")) continue;
      const text = tidy(cell);
      const mark = decimalMarkOf(text);
      if (mark) certain.add(mark);
      else if (AMBIGUOUS.test(text)) doubtful.add(text.includes(",") ? "," : ".");
    }
  }
  const [mark = ".", other] = new Set([...certain, ...doubtful]);
  // With nothing else to go on, 1.234 is a fraction; 1,234 is one only where commas are likely.
  return other || (certain.size === 0 && mark === "," && !commasLikely) ? null : mark;
}
