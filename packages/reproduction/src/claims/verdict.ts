import { formatNumber } from "@gyrestat/core/internal";
import { type Claim, type ClaimValue, isInProfile, type Profile, type Target } from "./claim.ts";

/** How observations travel from a notebook to the runner. */
export const OBSERVATIONS_MIME = "application/vnd.gyrestat.observations+json";

/** What a notebook found for a claim. */
export interface Observation {
  readonly id: string;
  /** Null if it was not a finite number, or not computed. */
  readonly value: ClaimValue | null;
  readonly replicates?: number;
  readonly standardDeviation?: number;
  /** The data set for lack of which it was not computed. */
  readonly absentData?: string;
}

export type Status = "reproduced" | "differs" | "skipped" | "failed";

export interface Verdict {
  readonly id: string;
  readonly source: string;
  readonly statement?: string;
  readonly origin: Claim["origin"];
  readonly expected: ClaimValue;
  /** For a claim that differs: the independent value that `actual` was held to. */
  readonly pinned?: ClaimValue;
  readonly actual: ClaimValue | null;
  /** The absolute half-width used in this run; null unless a number was compared. */
  readonly tolerance: number | null;
  readonly toleranceReason?: string;
  readonly status: Status;
  /** Why, for every status but `reproduced`. */
  readonly reason?: string;
}

/** Absorbs the rounding in a difference that lies exactly on the tolerance. */
const EDGE_SLACK = 1 + 1e-12;

/** A small frequency cannot be pinned to half its value, but can to this share of the whole. */
const WIDEST_FOR_RARE_EVENTS = 0.15;

/** The half-width for a numeric target; undefined if it needs a simulation and got a bare number. */
function halfWidth(
  target: Target,
  expected: number,
  actual: number,
  seen: Observation,
): number | undefined {
  const { absolute = 0, relative = 0, monteCarlo } = target.tolerance ?? {};
  const fixed = absolute + relative * Math.abs(expected);
  if (!monteCarlo) return fixed;
  const { replicates: theirs, standardErrors, outOf } = monteCarlo;
  const ours = seen.replicates;
  // A frequency's variance comes from both runs pooled, as the printed one may well be 0.
  const pooled = ours && (theirs * expected + ours * actual) / (theirs + ours);
  const deviation =
    outOf && pooled !== undefined
      ? Math.max(Math.sqrt(Math.max(0, pooled * (outOf - pooled))), target.standardDeviation ?? 0)
      : (target.standardDeviation ?? seen.standardDeviation);
  if (ours === undefined || deviation === undefined) return undefined;
  return fixed + standardErrors * deviation * Math.sqrt(1 / ours + 1 / theirs);
}

/** Whether a Monte Carlo tolerance is so wide that a wrong value would pass. */
function isToothless(
  target: Target,
  expected: number,
  tolerance: number,
  profile: Profile,
): boolean {
  const monteCarlo = target.tolerance?.monteCarlo;
  if (!monteCarlo || tolerance <= Math.abs(expected) / 2) return false;
  if (monteCarlo.outOf)
    return profile === "quick" && tolerance > WIDEST_FOR_RARE_EVENTS * monteCarlo.outOf;
  // A deviation taken from our own replicates would let one wild replicate excuse itself.
  return profile === "quick" || target.standardDeviation === undefined;
}

function compare(
  target: Target,
  seen: Observation,
  profile: Profile,
): { tolerance: number | null; problem?: string } {
  const { expected } = target;
  const actual = seen.value;
  if (actual === null)
    return { tolerance: null, problem: "The notebook's value is not a finite number." };
  if (typeof expected !== "number" || typeof actual !== "number") {
    const problem = `Expected ${JSON.stringify(expected)}, but got ${JSON.stringify(actual)}.`;
    return { tolerance: null, problem: actual === expected ? undefined : problem };
  }
  const tolerance = halfWidth(target, expected, actual, seen);
  if (tolerance === undefined) {
    return {
      tolerance: null,
      problem: "A Monte Carlo claim needs an estimate() from replicates, not a bare number.",
    };
  }
  if (isToothless(target, expected, tolerance, profile)) {
    return {
      tolerance,
      problem:
        "Its tolerance is over half its value, so it could hardly fail. Look for wild replicates, add more, or move it to the full profile.",
    };
  }
  const problem = `Expected ${formatNumber(expected, 7)} ± ${formatNumber(tolerance, 2)}, but got ${formatNumber(actual, 7)}.`;
  return {
    tolerance,
    problem: Math.abs(actual - expected) <= tolerance * EDGE_SLACK ? undefined : problem,
  };
}

/** The verdict on a claim, from what a notebook observed, if anything. */
export function judge(
  claim: Claim,
  seen: Observation | undefined,
  { profile, strict = false }: { readonly profile: Profile; readonly strict?: boolean },
): Verdict {
  const { id, source, statement, origin, expected, differs } = claim;
  const unmeasured = (status: Status, reason: string): Verdict => ({
    id,
    source,
    statement,
    origin,
    expected,
    actual: null,
    tolerance: null,
    status,
    reason,
  });
  if (!isInProfile(claim, profile)) return unmeasured("skipped", "Needs the full profile.");
  if (!seen) return unmeasured("failed", "Declared, but never checked.");
  if (seen.absentData !== undefined)
    return unmeasured(strict ? "failed" : "skipped", `The data set ${seen.absentData} is absent.`);

  const target = differs ?? claim;
  const { tolerance, problem } = compare(target, seen, profile);
  return {
    id,
    source,
    statement,
    origin,
    expected,
    pinned: differs?.expected,
    actual: seen.value,
    tolerance,
    toleranceReason: target.tolerance?.reason,
    status: problem ? "failed" : differs ? "differs" : "reproduced",
    reason: problem ?? (differs && `${differs.reason} Pinned to: ${differs.source}.`),
  };
}
