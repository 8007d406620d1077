import {
  GyrestatError,
  type MissingOptions,
  type NumericInput,
  type Result,
  type RowFacts,
  sum,
} from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkNumber,
  checkOptions,
  completeRows,
  quote,
  readNumbers,
  rejectArgument,
  requireSameRows,
} from "@gyrestat/core/internal";

/** Lifetimes that may be censored on the right and truncated on the left, one row a subject. */
export interface SurvivalInput {
  /** When each subject came under observation. Leave it out if all were seen from the start. */
  readonly entry?: NumericInput;
  /** The time of the event, or of censoring. */
  readonly exit: NumericInput;
  /** 1 or true for an event; 0 or false for censoring. */
  readonly event: NumericInput | ArrayLike<boolean | null | undefined>;
}

export interface SurvivalOptions extends MissingOptions {
  /** Conditions on survival to this time: earlier exits are left out, and earlier entries move up. */
  readonly start?: number;
  /**
   * `closed` (default): a subject is at risk for entry ≤ t ≤ exit. `open`: for entry < t ≤ exit, as
   * in R's survival. Use `open` when a subject's follow-up is split over several rows.
   */
  readonly riskInterval?: "closed" | "open";
}

export const SURVIVAL_OPTIONS: readonly (keyof SurvivalOptions)[] = [
  "missing",
  "start",
  "riskInterval",
];

/** What every result on one sample of lifetimes says about its rows. */
export interface SurvivalFacts extends RowFacts {
  readonly events: number;
  /** Rows left out as never at risk: they exit before `start`, or on entry to an open interval. */
  readonly excluded: number;
  /** The time that survival is conditioned on, if any. */
  readonly start?: number;
}

/** A checked sample of lifetimes. */
export interface SurvivalSample extends Result<"survival-sample">, SurvivalFacts {
  readonly entry?: Float64Array;
  readonly exit: Float64Array;
  /** 1 or 0. */
  readonly event: Float64Array;
  readonly riskInterval: "closed" | "open";
}

const COLUMNS = ["entry", "exit", "event"];

function readEvents(name: string, input: SurvivalInput["event"], options: MissingOptions) {
  const { values } = (input ?? {}) as { values?: unknown };
  const entries = (typeof values === "object" ? values : input) as ArrayLike<unknown> | undefined;
  if (typeof entries !== "object" || typeof entries?.length !== "number") {
    rejectArgument(name, "an array of 0 and 1, or of booleans", input);
  }
  const codes = new Float64Array(entries.length);
  for (let i = 0; i < codes.length; i++) {
    const code = entries[i] ?? NaN;
    codes[i] = Number(code);
    if (code === 0 || code === 1 || typeof code === "boolean" || Number.isNaN(code)) continue;
    throw new GyrestatError(
      "invalid-value",
      `${name}[${i}] is ${quote(code)}. Code an event as 1 or true, and censoring as 0 or false; for codes 1 and 2, pass status.map((s) => s === 2).`,
    );
  }
  return readNumbers(name, codes, options);
}

function readRows(name: string, data: SurvivalInput, options: MissingOptions) {
  const exit = readNumbers(`${name}.exit`, data.exit, options);
  const event = readEvents(`${name}.event`, data.event, options);
  requireSameRows(`${name}.exit`, exit.length, `${name}.event`, event.length);
  if (data.entry === undefined) return completeRows(name, [exit, event]);
  const entry = readNumbers(`${name}.entry`, data.entry, options);
  requireSameRows(`${name}.exit`, exit.length, `${name}.entry`, entry.length);
  for (let i = 0; i < exit.length; i++) {
    if (!(exit[i] < entry[i])) continue;
    throw new GyrestatError(
      "invalid-value",
      `${name}.exit[${i}] is ${exit[i]}, before its entry at ${entry[i]}. Give both on one clock: exit is a time, not the length of follow-up.`,
    );
  }
  return completeRows(name, [exit, event, entry]);
}

/** Moves entries up to the start, and closes up the rows that are ever at risk, in place. */
function keepAtRisk(columns: readonly Float64Array[], start: number, open: boolean) {
  const [exit, event] = columns;
  const entry = columns.at(2);
  let kept = 0;
  for (let i = 0; i < exit.length; i++) {
    const from = entry ? Math.max(entry[i], start) : start;
    if (open ? exit[i] <= from : exit[i] < from) continue;
    if (entry) entry[kept] = from;
    exit[kept] = exit[i];
    event[kept++] = event[i];
  }
  const cut = (column: Float64Array) => column.subarray(0, kept);
  return { exit: cut(exit), event: cut(event), entry: entry && cut(entry) };
}

/** Checks a sample, under the name that errors should give it. A checked one keeps its settings. */
export function readSurvival(
  name: string,
  data: SurvivalInput,
  options: SurvivalOptions,
): SurvivalSample {
  if (typeof data !== "object" || data === null || "length" in data) {
    rejectArgument(name, "an object { entry?, exit, event }", data);
  }
  const earlier =
    "kind" in data && data.kind === "survival-sample" ? (data as SurvivalSample) : null;
  const stranger = earlier ? undefined : Object.keys(data).find((key) => !COLUMNS.includes(key));
  if (stranger !== undefined) {
    throw new GyrestatError(
      "invalid-argument",
      `${name} has a field ${quote(stranger)}. Its fields are entry (optional), exit and event.`,
    );
  }
  const given = options.start === undefined ? -Infinity : checkNumber("start", options.start);
  const start = Math.max(given, earlier?.start ?? -Infinity);
  const interval = options.riskInterval ?? earlier?.riskInterval ?? "closed";
  const riskInterval = checkChoice("riskInterval", interval, ["closed", "open"]);
  const rows = readRows(name, data, options);

  const { exit, event, entry } = keepAtRisk(rows.columns, start, riskInterval === "open");
  const events = sum(event);
  if (events === 0) {
    const finding =
      exit.length < rows.n
        ? `no event among the ${exit.length} of its ${rows.n} rows that are ever at risk. Check start and riskInterval`
        : "no event: every row is censored. Check that an event is coded as 1 or true";
    throw new GyrestatError("degenerate-sample", `${name} has ${finding}.`);
  }
  return asResult({
    kind: "survival-sample",
    n: exit.length,
    events,
    missing: rows.missing + (earlier?.missing ?? 0),
    excluded: rows.n - exit.length + (earlier?.excluded ?? 0),
    ...(start > -Infinity && { start }),
    riskInterval,
    ...(entry && { entry }),
    exit,
    event,
    warnings: [],
  });
}

/** The facts that a result repeats. */
export function survivalFacts({
  n,
  events,
  missing,
  excluded,
  start,
}: SurvivalFacts): SurvivalFacts {
  return { n, events, missing, excluded, ...(start !== undefined && { start }) };
}

/**
 * Checks lifetimes that may be censored on the right and truncated on the left, and keeps them with
 * their `start` and `riskInterval`. Every survival function takes the result, or the same plain
 * object. An exit before its entry, an event code other than 0 and 1, and a sample with no event
 * are errors. O(n).
 *
 * @example
 * const residents = survivalSample({ entry: ageAtEntry, exit: age, event: died }, { start: 816 });
 */
export function survivalSample(data: SurvivalInput, options: SurvivalOptions = {}): SurvivalSample {
  checkOptions(options, SURVIVAL_OPTIONS);
  return readSurvival("data", data, options);
}
