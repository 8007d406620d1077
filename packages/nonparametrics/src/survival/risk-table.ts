import { checkCount, checkChoice, floorIndex, formatNumber } from "@gyrestat/core/internal";
import { SURVIVAL_OPTIONS, type SurvivalOptions, type SurvivalSample } from "./sample.ts";

/** The rows of a sample, or of a resample. */
export type Lifetimes = Pick<SurvivalSample, "entry" | "exit" | "event" | "riskInterval" | "start">;

/** The distinct event times in ascending order, with who was at risk and how many had the event. */
export interface RiskTable {
  readonly times: Float64Array;
  readonly atRisk: Float64Array;
  readonly events: Float64Array;
  /** Ascending. */
  readonly censoredTimes: Float64Array;
  /** -Infinity without entry times or a start. */
  readonly firstEntry: number;
  readonly lastExit: number;
  /** Entries at the very time of an event, which a closed risk interval counts as at risk. */
  readonly tiedEntries: number;
  /** The first stretch inside follow-up with nobody at risk. */
  readonly gap?: readonly [number, number];
}

function firstGap(entries: Float64Array, deaths: Float64Array, censored: Float64Array) {
  // Nobody is at risk just before the entry of rank k if k subjects have left by then.
  for (let k = 1, d = 0, c = 0; k < entries.length; k++) {
    const died = d < deaths.length && (c === censored.length || deaths[d] <= censored[c]);
    const exit = died ? deaths[d++] : censored[c++];
    if (exit < entries[k]) return [exit, entries[k]] as const;
  }
  return undefined;
}

/** Sorts the entries and the exits, and sweeps through them once. */
export function riskTable({ entry, exit, event, riskInterval, start }: Lifetimes): RiskTable {
  const n = exit.length;
  const parted = new Float64Array(n);
  let count = 0;
  for (let i = 0, back = n; i < n; i++) parted[event[i] ? count++ : --back] = exit[i];
  const deaths = parted.subarray(0, count).sort();
  const censoredTimes = parted.slice(count).sort();
  const entries = entry?.slice().sort();
  const [times, atRisk, events] = [0, 1, 2].map(() => new Float64Array(count));
  let [size, entered, censored, tiedEntries] = [0, entries ? 0 : n, 0, 0];
  for (let from = 0, to = 1; from < count; from = to++, size++) {
    const time = deaths[from];
    while (to < count && deaths[to] === time) to++;
    while (censored < censoredTimes.length && censoredTimes[censored] < time) censored++;
    while (entries && entered < n && entries[entered] < time) entered++;
    while (entries && riskInterval === "closed" && entered < n && entries[entered] === time) {
      entered++;
      tiedEntries++;
    }
    times[size] = time;
    atRisk[size] = entered - from - censored;
    events[size] = to - from;
  }
  return {
    times: times.slice(0, size),
    atRisk: atRisk.slice(0, size),
    events: events.slice(0, size),
    censoredTimes,
    firstEntry: entries?.[0] ?? start ?? -Infinity,
    lastExit: Math.max(deaths.at(-1) ?? -Infinity, censoredTimes.at(-1) ?? -Infinity),
    tiedEntries,
    gap: entries && firstGap(entries, deaths, censoredTimes),
  };
}

/** What makes any estimate from this table doubtful. */
export function riskWarnings({ gap, tiedEntries }: RiskTable): string[] {
  const warnings = [];
  if (gap) {
    const [from, to] = gap.map((time) => formatNumber(time, 7));
    warnings.push(
      `Nobody is at risk between ${from} and ${to}, so no event there could be seen. Consider a later start.`,
    );
  }
  if (tiedEntries > 0) {
    warnings.push(
      `Entries tied with an event time (${tiedEntries}) count as at risk for it. Pass riskInterval: "open" if they came just after.`,
    );
  }
  return warnings;
}

/** The right-continuous step function that is `before` up to the first of `times`. */
export function stepFunction(
  times: Float64Array,
  values: Float64Array,
  before = 0,
): (time: number) => number {
  return (time) => {
    const index = floorIndex(times, time);
    return Number.isNaN(time) ? NaN : index < 0 ? before : values[index];
  };
}

export interface RiskOptions extends SurvivalOptions {
  /**
   * What to do at a time when everybody at risk has the event. `keep` lets survival fall to 0.
   * `bridge` leaves that factor out if somebody is followed later, and is otherwise `keep`. `skip`
   * always leaves it out, even at the last exit, as Molanes López (2007) does in section 3.1.3.
   */
  readonly emptiedRisk?: "keep" | "bridge" | "skip";
  /** Leaves out the times with fewer subjects at risk (Lai and Ying, 1991). Default 1. */
  readonly minimumRisk?: number;
}

export const RISK_OPTIONS: readonly (keyof RiskOptions)[] = [
  ...SURVIVAL_OPTIONS,
  "emptiedRisk",
  "minimumRisk",
];

/** A risk table with the product-limit law on its times. */
export interface LifetimeLaw extends RiskTable {
  readonly survival: Float64Array;
  readonly cdf: Float64Array;
  /** 0 at a time that was left out. */
  readonly jumps: Float64Array;
  readonly mass: number;
  /** Events at the times that were left out. */
  readonly skipped: number;
  /** The first time at which everybody at risk has the event although others exit later. */
  readonly emptiedAt?: number;
}

/** The product of (1.6) or (1.7) in Molanes López (2007). */
export function lifetimeLaw(rows: Lifetimes, options: RiskOptions): LifetimeLaw {
  const { emptiedRisk = "keep", minimumRisk = 1 } = options;
  checkChoice("emptiedRisk", emptiedRisk, ["keep", "bridge", "skip"]);
  checkCount("minimumRisk", minimumRisk);
  const table = riskTable(rows);
  const { times, atRisk, events, lastExit } = table;
  const [survival, cdf, jumps] = [0, 1, 2].map(() => new Float64Array(times.length));
  let [alive, skipped] = [1, 0];
  let emptiedAt: number | undefined;
  for (let k = 0; k < times.length; k++) {
    const emptied = events[k] === atRisk[k];
    const early = emptied && times[k] < lastExit;
    if (early) emptiedAt ??= times[k];
    const leftOut = emptiedRisk === "skip" ? emptied : emptiedRisk === "bridge" && early;
    if (leftOut || atRisk[k] < minimumRisk) {
      skipped += events[k];
    } else {
      jumps[k] = (alive * events[k]) / atRisk[k];
      alive *= 1 - events[k] / atRisk[k];
    }
    survival[k] = alive;
    cdf[k] = 1 - alive;
  }
  return { ...table, survival, cdf, jumps, mass: 1 - alive, skipped, emptiedAt };
}

/** Flags a risk set that dies out, times left out, and mass below 1. */
export function lawWarnings(law: LifetimeLaw): string[] {
  const { emptiedAt, skipped, mass, lastExit } = law;
  const warnings = riskWarnings(law);
  if (emptiedAt !== undefined) {
    const sequel =
      law.survival[floorIndex(law.times, emptiedAt)] === 0
        ? 'so survival is 0 from there and the later rows are ignored. Pass a later start, minimumRisk or emptiedRisk: "bridge"'
        : "and that factor is left out. A later start avoids the need";
    warnings.push(
      `The risk set dies out at ${formatNumber(emptiedAt, 7)}, before follow-up ends, ${sequel}.`,
    );
  }
  if (skipped > 0) warnings.push(`Events left out for their small risk sets: ${skipped}.`);
  if (mass < 1) {
    warnings.push(
      `The estimate has mass ${formatNumber(mass)} when follow-up ends at ${formatNumber(lastExit, 7)}. It is not rescaled: the rest lies beyond.`,
    );
  }
  return warnings;
}

/** A product of many factors misses a level such as 1/2 by this much through rounding. */
export const LEVEL_SLACK = 1e-11;

/** The index of the first time at which the law reaches p, or -1 if it never does. */
export function quantileIndex({ cdf }: LifetimeLaw, p: number): number {
  const index = floorIndex(cdf, Math.max(0, p - LEVEL_SLACK)) + 1;
  return index < cdf.length ? index : -1;
}

/** The sum of events / atRisk² up to each time: the asymptotic variance of the cumulative hazard. */
export function hazardVariances({ events, atRisk, jumps }: LifetimeLaw): Float64Array {
  let total = 0;
  return events.map((count, k) => (total += jumps[k] > 0 ? count / atRisk[k] ** 2 : 0));
}

/** The mean and deviation of a law whose missing mass is put at `rest`, or else shared out. */
export function lawMoments(
  { times, jumps, mass }: LifetimeLaw,
  rest?: number,
): { mean: number; standardDeviation: number } {
  const expect = (f: (time: number) => number) => {
    const seen = jumps.reduce((total, jump, k) => total + jump * f(times[k]), 0);
    return rest === undefined ? seen / mass : seen + (1 - mass) * f(rest);
  };
  const mean = times[0] + expect((time) => time - times[0]);
  return { mean, standardDeviation: Math.sqrt(expect((time) => (time - mean) ** 2)) };
}
