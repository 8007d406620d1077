import {
  angleFrame,
  cycleOf,
  type Frame,
  fromRadians,
  type Result,
  toRadians,
  TWO_PI,
  wrapSigned,
} from "@gyrestat/core";
import {
  asResult,
  checkNumber,
  checkOptions,
  formatNumber,
  meanResultant,
} from "@gyrestat/core/internal";
import { concatenate, type Draws, type DrawsInput, seriesOf } from "../chains/draws.ts";
import { type Diagnosis, diagnoser } from "./diagnostics.ts";

/**
 * The posterior of one number. An angle's figures are circular and in its own unit, and its interval
 * runs from `lower` round to `upper`, perhaps through 0. Whatever is undefined is null.
 */
export interface VariableSummary {
  readonly name: string;
  readonly mean: number | null;
  /** Of the mean. */
  readonly monteCarloError: number | null;
  readonly standardDeviation: number;
  readonly lower: number | null;
  readonly median: number | null;
  readonly upper: number | null;
  readonly rHat: number | null;
  readonly bulkEffectiveSize: number | null;
  readonly tailEffectiveSize: number | null;
}

/** What every Bayesian result says of its variables and of its chains. */
export interface PosteriorFacts {
  readonly summary: readonly VariableSummary[];
  /** The probability inside each interval. */
  readonly level: number;
  /** The largest R̂ of any variable. */
  readonly rHat: number | null;
  /** The smallest effective sample size of any variable, in its bulk or its tails. */
  readonly effectiveSize: number | null;
  /** Whether R̂ is at most 1.01 and the effective sample size at least 400. */
  readonly converged: boolean;
}

export interface PosteriorSummary extends Result<"posterior-summary">, PosteriorFacts {}

/** A model fitted by Markov chains. */
export interface PosteriorFit<State = unknown> extends PosteriorFacts {
  readonly draws: Draws<State>;
}

export interface SummaryOptions {
  /** Variables or elements. Default: all that are not auxiliary. */
  readonly variables?: string | readonly string[];
  /** The probability inside the equal-tailed intervals. Default 0.95. */
  readonly level?: number;
}

/** The limits that Vehtari et al. (2021) recommend. */
const LARGEST_R_HAT = 1.01;
const LEAST_EFFECTIVE_SIZE = 400;
const NAMES_LISTED = 5;

type Diagnose = (chains: readonly Float64Array[]) => Diagnosis;
type Figures = Omit<VariableSummary, "name">;

/** The extreme of those values that are defined. */
function worst(pick: typeof Math.max, values: readonly (number | null)[]): number | null {
  return values.reduce((a, b) => (a === null || b === null ? (a ?? b) : pick(a, b)), null);
}

function mixingOf(...views: Diagnosis[]) {
  return {
    rHat: worst(
      Math.max,
      views.map((view) => view.rHat()),
    ),
    bulkEffectiveSize: worst(
      Math.min,
      views.map((view) => view.bulkEffectiveSize()),
    ),
    tailEffectiveSize: worst(
      Math.min,
      views.map((view) => view.tailEffectiveSize()),
    ),
  };
}

function linearFigures(diagnosis: Diagnosis, cuts: readonly number[]): Figures {
  const { value: mean, monteCarloError } = diagnosis.mean();
  const [lower, median, upper] = cuts.map((p) => diagnosis.quantileValue(p));
  const standardDeviation = diagnosis.deviationValue();
  return { mean, monteCarloError, standardDeviation, lower, median, upper, ...mixingOf(diagnosis) };
}

function circularFigures(
  chains: readonly Float64Array[],
  frame: Frame,
  diagnose: Diagnose,
  cuts: readonly number[],
): Figures {
  const turns = chains.map((chain) => chain.map((value) => toRadians(value, frame)));
  const view = (f: (theta: number) => number) => diagnose(turns.map((chain) => chain.map(f)));
  const radians = concatenate(turns);
  const sample = { radians, n: radians.length, missing: 0, frame: angleFrame() };
  const { direction, length, variance } = meanResultant(sample);
  const unit = cycleOf(frame) / TWO_PI;

  // Quantiles are those of the circle cut open opposite the mean direction.
  const centre = direction ?? 0;
  const offsets = view((theta) => wrapSigned(theta - centre));
  const place = (offset: number) =>
    direction === null ? null : fromRadians(direction + offset, frame);
  const [lower, median, upper] = cuts.map((p) => place(offsets.quantileValue(p)));
  const across = view((theta) => Math.sin(theta - centre)).mean().monteCarloError;
  return {
    mean: place(0),
    monteCarloError: direction === null ? null : across && (unit * across) / length,
    standardDeviation: unit * Math.sqrt(-2 * Math.log1p(-variance)),
    lower,
    median,
    upper,
    ...mixingOf(view(Math.cos), view(Math.sin)),
  };
}

function listed(rows: readonly VariableSummary[]): string {
  const names = rows.slice(0, NAMES_LISTED).map(({ name }) => name);
  return (
    names.join(", ") + (rows.length > names.length ? ` and ${rows.length - names.length} more` : "")
  );
}

function judge(summary: readonly VariableSummary[]) {
  const sizeOf = (row: VariableSummary) =>
    worst(Math.min, [row.bulkEffectiveSize, row.tailEffectiveSize]);
  const rHat = worst(
    Math.max,
    summary.map((row) => row.rHat),
  );
  const effectiveSize = worst(Math.min, summary.map(sizeOf));
  const unmixed = summary.filter((row) => (row.rHat ?? 0) > LARGEST_R_HAT);
  const scarce = summary.filter((row) => (sizeOf(row) ?? Infinity) < LEAST_EFFECTIVE_SIZE);
  const unknown = summary.filter((row) => sizeOf(row) === null);
  const warnings: string[] = [];
  if (rHat !== null && unmixed.length > 0) {
    warnings.push(
      `The chains disagree about ${listed(unmixed)}: R-hat reaches ${formatNumber(rHat)}, and should be at most ${LARGEST_R_HAT}. Run them for longer, and look at their traces.`,
    );
  }
  if (effectiveSize !== null && scarce.length > 0) {
    warnings.push(
      `The draws of ${listed(scarce)} are worth as few as ${Math.floor(effectiveSize)} independent ones, and should be worth ${LEAST_EFFECTIVE_SIZE}. Take more draws.`,
    );
  }
  if (unknown.length > 0) {
    warnings.push(
      `The draws of ${listed(unknown)} are constant or too few, and cannot be diagnosed.`,
    );
  }
  const converged = effectiveSize !== null && unmixed.length === 0 && scarce.length === 0;
  return { rHat, effectiveSize, converged, warnings };
}

/**
 * Sums up each variable's posterior, and warns if the chains disagree or their draws are too few.
 * The diagnostics are those of `chainDiagnostics`; an angle gets the worse of its cosine's and its
 * sine's. O(S log S) for each number with S draws.
 *
 * @example
 * const { summary, converged, warnings } = summarizeDraws(runChains(sampler), { level: 0.9 });
 */
export function summarizeDraws(draws: DrawsInput, options: SummaryOptions = {}): PosteriorSummary {
  checkOptions(options, ["variables", "level"]);
  const level = checkNumber("level", options.level ?? 0.95, { above: 0, below: 1 });
  const cuts = [(1 - level) / 2, 0.5, (1 + level) / 2];
  const series = seriesOf(draws, options.variables);
  const diagnose = diagnoser(draws.chains.length, draws.drawsPerChain);
  const summary = series.map(({ name, frame, chains }) => ({
    name,
    ...(frame
      ? circularFigures(chains, frame, diagnose, cuts)
      : linearFigures(diagnose(chains), cuts)),
  }));
  const { warnings, ...verdict } = judge(summary);
  return asResult({
    kind: "posterior-summary",
    summary,
    level,
    ...verdict,
    warnings: [...draws.warnings, ...warnings],
  });
}
