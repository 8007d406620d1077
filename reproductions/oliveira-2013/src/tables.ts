import type { SizerInterval } from "@gyrestat/nonparametrics";
import { type CellOutcomes, estimate, type Estimate } from "@gyrestat/reproduction";
import { RINGS, type SizerCell, type SizerOutcome } from "./studies/sizer.ts";

/** The tables count occurrences in this many samples. */
const PER_THOUSAND = { scale: 1000 };
const MOST_MODES = 6;

/** The results of a study, keyed by a row name made from each cell. */
export function byRow<Cell, Outcome, Row>(
  results: readonly CellOutcomes<Cell, Outcome>[],
  name: (cell: Cell) => string,
  row: (outcomes: readonly Outcome[]) => Row,
): Record<string, Row> {
  return Object.fromEntries(results.map(({ cell, outcomes }) => [name(cell), row(outcomes)]));
}

/** The mean of each field of the outcomes. */
export function columnMeans(outcomes: readonly Record<string, number>[]): Record<string, Estimate> {
  return Object.fromEntries(
    Object.keys(outcomes[0]).map((name) => [name, estimate(outcomes, (outcome) => outcome[name])]),
  );
}

/** How often in a thousand each number of components was chosen. */
export function componentCounts(outcomes: readonly number[]): Record<string, Estimate> {
  return Object.fromEntries(
    [1, 2, 3, 4, 5].map((m) => [
      `${m}-components`,
      estimate(outcomes, (chosen) => chosen === m, PER_THOUSAND),
    ]),
  );
}

/** How often in a thousand each ring showed each number of modes. */
export function modeCounts(outcomes: readonly SizerOutcome[]): Record<string, Estimate> {
  const cells = Array.from({ length: MOST_MODES + 1 }, (_, count) =>
    Array.from(
      RINGS,
      (nu, r) =>
        [
          `${count}-modes/nu-${Number(nu.toPrecision(2))}`,
          estimate(outcomes, ({ modes }) => modes[r] === count, PER_THOUSAND),
        ] as const,
    ),
  );
  return Object.fromEntries(cells.flat());
}

/** The share of bands that covered, for each ring. */
export function coverageByRing(outcomes: readonly Pick<SizerOutcome, "covered">[]): number[] {
  return outcomes[0].covered.map((_, r) => estimate(outcomes, ({ covered }) => covered[r]).value);
}

/** The share of bands that covered, over all rings. */
export function meanCoverage(outcomes: readonly Pick<SizerOutcome, "covered">[]): Estimate {
  return estimate(outcomes, ({ covered }) => covered.filter(Boolean).length / covered.length);
}

/** Pointwise coverage less the nominal 0.95, by ring and angle. */
export function coverageExcess(outcomes: readonly SizerOutcome[]): number[][] {
  const share = (r: number, i: number) =>
    estimate(outcomes, ({ hits }) => hits?.[r][i] === "1").value;
  return (outcomes[0].hits ?? []).map((ring, r) => Array.from(ring, (_, i) => share(r, i) - 0.95));
}

/** Cells of the density-map study, one for each model. */
export function mapCells(
  models: readonly string[],
  n: number,
  interval: SizerInterval,
  resamples?: number,
): SizerCell[] {
  return models.map((model) => ({ model, n, interval, resamples }));
}
