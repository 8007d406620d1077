import { GyrestatError, type RandomStream } from "@gyrestat/core";
import { formatNumber } from "@gyrestat/core/internal";
import { type Experiment, resampler } from "@gyrestat/inference/internal";
import type { TwoSampleFacts } from "../relative/curves.ts";
import {
  lawWarnings,
  type LifetimeLaw,
  lifetimeLaw,
  type Lifetimes,
  type RiskOptions,
  stepFunction,
} from "./risk-table.ts";
import { readSurvival, type SurvivalInput, type SurvivalSample } from "./sample.ts";

/** The reference, then the comparison. */
export type Pair<T> = readonly [reference: T, comparison: T];

/** Two checked samples with their product-limit laws. */
export interface LifetimePair {
  readonly samples: Pair<SurvivalSample>;
  readonly laws: Pair<LifetimeLaw>;
  /** The options behind the laws, for resamples. */
  readonly settings: RiskOptions;
  readonly facts: TwoSampleFacts;
  readonly warnings: readonly string[];
}

const NAMES = ["reference", "comparison"] as const;
/** One sample may enter later than the other, unflagged, until the other has lost this much. */
const HEAD_START = 0.05;
/** Sorting and smoothing a row takes as long as summing this many. */
const ROW_COST = 100;

/** Applies a function to both of a pair. */
export function both<T, U>(pair: Pair<T>, f: (item: T, index: 0 | 1) => U): Pair<U> {
  return [f(pair[0], 0), f(pair[1], 1)];
}

function entryWarnings(laws: Pair<LifetimeLaw>): string[] {
  return laws.flatMap(({ firstEntry }, k) => {
    const lost = stepFunction(laws[1 - k].times, laws[1 - k].cdf)(firstEntry);
    if (lost <= HEAD_START) return [];
    return `The ${NAMES[k]} is first seen at ${formatNumber(firstEntry, 7)}, when the ${NAMES[1 - k]} has lost ${formatNumber(lost, 2)} of its mass. Each law is conditional on its own first entry: pass a common start.`;
  });
}

/** A sample's law, which must have some mass. */
export function requireMass(name: string, law: LifetimeLaw): LifetimeLaw {
  if (law.mass > 0) return law;
  throw new GyrestatError(
    "degenerate-sample",
    `Every event of ${name} was left out for its small risk set. Lower minimumRisk, or pass emptiedRisk: "keep".`,
  );
}

/** Reads two samples. A risk set that dies out early is bridged, unless the options say otherwise. */
export function readLifetimePair(
  reference: SurvivalInput,
  comparison: SurvivalInput,
  options: RiskOptions,
): LifetimePair {
  const settings = {
    emptiedRisk: options.emptiedRisk ?? "bridge",
    minimumRisk: options.minimumRisk,
  };
  const samples = both([reference, comparison], (data, k) => readSurvival(NAMES[k], data, options));
  const laws = both(samples, (sample, k) => requireMass(NAMES[k], lifetimeLaw(sample, settings)));
  const [zero, one] = samples;
  const own = laws.flatMap((law, k) =>
    lawWarnings(law).map((warning) => `In the ${NAMES[k]}: ${warning}`),
  );
  return {
    samples,
    laws,
    settings,
    facts: {
      n: zero.n + one.n,
      missing: zero.missing + one.missing,
      referenceSize: zero.n,
      comparisonSize: one.n,
    },
    warnings: [...own, ...entryWarnings(laws)],
  };
}

function rowResampler(sample: SurvivalSample): (random: RandomStream) => Lifetimes {
  const draw = resampler(sample.exit.map(() => 1));
  return (random) => {
    const counts = draw(random);
    const repeat = (column: Float64Array) => {
      const drawn = new Float64Array(column.length);
      for (let row = 0, at = 0; row < counts.length; row++) {
        for (let left = counts[row]; left > 0; left--) drawn[at++] = column[row];
      }
      return drawn;
    };
    const { entry, exit, event, riskInterval, start } = sample;
    return {
      entry: entry && repeat(entry),
      exit: repeat(exit),
      event: repeat(event),
      riskInterval,
      start,
    };
  };
}

/** The simple bootstrap: whole rows are drawn, from each sample apart. A law may have no events. */
export function pairBootstrap(
  { samples, settings, facts }: LifetimePair,
  statistic: (laws: Pair<LifetimeLaw>) => number,
): Experiment {
  const draws = both(samples, rowResampler);
  return {
    cost: facts.n * ROW_COST,
    draw: (random) => statistic(both(draws, (draw) => lifetimeLaw(draw(random), settings))),
  };
}
