import { GyrestatError, type RandomStream, randomStream } from "@gyrestat/core";
import { quote } from "@gyrestat/core/internal";
import { sendDisplay } from "@gyrestat/notebook";
import { type ClaimValue, isInProfile, isUnder, type Profile } from "./claims/claim.ts";
import { readReproduction } from "./claims/manifest.ts";
import { judge, type Observation, OBSERVATIONS_MIME, type Verdict } from "./claims/verdict.ts";
import { verdictsHtml, verdictText } from "./reports/verdict-table.ts";
import { completeSettings, fromEnvironment, type RunSettings } from "./settings.ts";
import type { Estimate } from "./studies/estimate.ts";
import { type Executor, poolExecutor } from "./studies/executor.ts";
import { type CellOutcomes, runStudy } from "./studies/run-study.ts";
import type { Study } from "./studies/study.ts";

/** A computed value, or a tree of them whose keys continue the claim's id. */
export type Findings = ClaimValue | Estimate | { readonly [segment: string]: Findings };

/** A notebook's handle on its reproduction. */
export interface Paper {
  readonly profile: Profile;
  readonly seed: number;
  /** The stream for one purpose, such as a figure, whichever other cells have run. */
  random(...keys: readonly (string | number)[]): RandomStream;
  /** Whether this profile checks a claim with this id, or any under it. */
  wants(id: string): boolean;
  /**
   * Judges computed values, displays the verdicts and passes them to the runner. A lone value must
   * belong to a declared claim. In a tree, values that no claim asks for are passed over.
   */
  check(id: string, findings: Findings): void;
  /** Marks the claims under an id as not checked, for lack of a data set. */
  skip(id: string, absentData: string): void;
  /** Runs a study on the worker pool with this run's seed, resuming it if it has checkpoints. */
  run<Cell, Outcome>(
    study: Study<Cell, Outcome>,
    cells: readonly Cell[],
    options: { readonly replicates: number },
  ): Promise<CellOutcomes<Cell, Outcome>[]>;
}

const isEstimate = (findings: Findings): findings is Estimate =>
  (findings as Estimate).kind === "estimate";

function rejectUndeclared(id: string): never {
  throw new GyrestatError(
    "invalid-argument",
    `No claim is declared as ${quote(id)}. Add it to a file in claims/.`,
  );
}

function flatten(id: string, findings: Findings | undefined): Observation[] {
  if (findings === undefined || findings === null) return [{ id, value: null }];
  if (typeof findings !== "object") {
    return [
      { id, value: typeof findings === "number" && !Number.isFinite(findings) ? null : findings },
    ];
  }
  if (isEstimate(findings)) {
    return [
      {
        id,
        value: findings.value,
        replicates: findings.replicates,
        standardDeviation: findings.standardDeviation,
      },
    ];
  }
  return Object.entries(findings).flatMap(([segment, inner]) => flatten(`${id}/${segment}`, inner));
}

/**
 * Opens the reproduction in a folder, by default the notebook's own. Under `gyrestat reproduce` the
 * settings come from the command line.
 *
 * @example
 * const paper = openPaper();
 * paper.check("section-4.2.2/rule-of-thumb", circularDensityBandwidth(sample, { method }).value);
 */
export function openPaper(directory = ".", options: RunSettings = {}): Paper {
  const { profile, seed, workers, checkpoints } = completeSettings({
    ...fromEnvironment(),
    ...options,
  });
  const { claims } = readReproduction(directory);
  let executor: Executor | undefined;

  function claimsUnder(id: string) {
    const found = claims.filter((claim) => isUnder(claim.id, id));
    if (found.length === 0) rejectUndeclared(id);
    return found.filter((claim) => isInProfile(claim, profile));
  }

  function report(id: string, observations: readonly Observation[]) {
    const byId = new Map(observations.map((seen) => [seen.id, seen]));
    const verdicts: Verdict[] = claimsUnder(id)
      .filter((claim) => byId.has(claim.id))
      .map((claim) => judge(claim, byId.get(claim.id), { profile }));
    if (verdicts.length === 0) return;
    sendDisplay("text/html", verdictsHtml(verdicts), verdicts.map(verdictText).join("\n"));
    sendDisplay(OBSERVATIONS_MIME, {
      observations: verdicts.map((verdict) => byId.get(verdict.id)),
    });
  }

  return {
    profile,
    seed,
    random: (...keys) => randomStream(seed).split(...keys),
    wants: (id) => claims.some((claim) => isUnder(claim.id, id) && isInProfile(claim, profile)),
    check(id, findings) {
      const observations = flatten(id, findings);
      if (observations.at(0)?.id === id && !claims.some((claim) => claim.id === id))
        rejectUndeclared(id);
      report(id, observations);
    },
    skip: (id, absentData) =>
      report(
        id,
        claimsUnder(id).map((claim) => ({ id: claim.id, value: null, absentData })),
      ),
    run(study, cells, { replicates }) {
      executor ??= poolExecutor({ workers });
      return runStudy(study, cells, { replicates, seed, executor, checkpoints });
    },
  };
}
