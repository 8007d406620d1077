import type { Claim, Profile } from "../claims/claim.ts";
import type { Status, Verdict } from "../claims/verdict.ts";

export const REPORT_FORMAT_VERSION = 1;

export type Tally = Readonly<Record<Status, number>>;

export interface PaperReport {
  readonly key: string;
  readonly title: string;
  readonly citation: string;
  readonly profile: Profile;
  readonly seed: number;
  /** No claim failed, and every notebook ran to its end. */
  readonly passed: boolean;
  readonly seconds: number;
  /** Why a notebook stopped, if any did. */
  readonly errors: readonly string[];
  /** Printed values and independent ones are counted apart. */
  readonly totals: Readonly<Record<Claim["origin"], Tally>>;
  readonly claims: readonly Verdict[];
}

/** The content of report.json. */
export interface Report {
  readonly formatVersion: number;
  readonly papers: readonly PaperReport[];
}

/** How many verdicts have each status. */
export function tally(verdicts: readonly Verdict[]): Tally {
  const count = (status: Status) => verdicts.filter((verdict) => verdict.status === status).length;
  return {
    reproduced: count("reproduced"),
    differs: count("differs"),
    skipped: count("skipped"),
    failed: count("failed"),
  };
}

export function totalsOf(verdicts: readonly Verdict[]): PaperReport["totals"] {
  const from = (origin: Claim["origin"]) =>
    tally(verdicts.filter((verdict) => verdict.origin === origin));
  return { paper: from("paper"), peer: from("peer") };
}

/** A tally in words, such as "12 reproduced, 1 differs". */
export function tallyText(counts: Tally): string {
  const parts = Object.entries(counts).filter(([, count]) => count > 0);
  return (
    parts
      .map(([status, count]) => `${count} ${status === "differs" && count > 1 ? "differ" : status}`)
      .join(", ") || "none"
  );
}
