import { normalQuantile, type Result } from "@gyrestat/core";
import { asResult, checkNumber, checkOptions } from "@gyrestat/core/internal";
import { followUpOf } from "./product-limit.ts";
import { riskTable, riskWarnings, stepFunction } from "./risk-table.ts";
import {
  readSurvival,
  SURVIVAL_OPTIONS,
  type SurvivalFacts,
  survivalFacts,
  type SurvivalInput,
  type SurvivalOptions,
} from "./sample.ts";

export interface NelsonAalenOptions extends SurvivalOptions {
  /** Of the pointwise intervals. Default 0.95. */
  readonly level?: number;
}

export interface NelsonAalen extends Result<"nelson-aalen">, SurvivalFacts {
  readonly level: number;
  readonly followUp: readonly [number, number];
  /** At the distinct event times. The limits are pointwise, and symmetric in ln Λ. */
  readonly curve: {
    readonly times: Float64Array;
    readonly atRisk: Float64Array;
    readonly events: Float64Array;
    readonly cumulativeHazard: Float64Array;
    readonly standardError: Float64Array;
    readonly lower: Float64Array;
    readonly upper: Float64Array;
  };
  /** Right-continuous, and constant after follow-up ends. */
  readonly cumulativeHazard: (time: number) => number;
  readonly standardError: (time: number) => number;
}

/**
 * The Nelson-Aalen estimate Σ d / r of the cumulative hazard, for d events among r at risk, with the
 * variance Σ d / r². O(n log n). Molanes López (2007), section 6.2.
 *
 * @example
 * nelsonAalen({ exit: months, event: relapsed }).cumulativeHazard(12);
 */
export function nelsonAalen(data: SurvivalInput, options: NelsonAalenOptions = {}): NelsonAalen {
  checkOptions(options, [...SURVIVAL_OPTIONS, "level"]);
  const level = checkNumber("level", options.level ?? 0.95, { above: 0, below: 1 });
  const sample = readSurvival("data", data, options);
  const table = riskTable(sample);
  const { times, atRisk, events } = table;
  let [hazard, variance] = [0, 0];
  const cumulativeHazard = events.map((count, k) => (hazard += count / atRisk[k]));
  const standardError = events.map((count, k) => Math.sqrt((variance += count / atRisk[k] ** 2)));
  const z = normalQuantile((1 + level) / 2);
  const [lower, upper] = [-z, z].map((side) =>
    cumulativeHazard.map((value, k) => value * Math.exp((side * standardError[k]) / value)),
  );
  return asResult({
    kind: "nelson-aalen",
    ...survivalFacts(sample),
    level,
    followUp: followUpOf(table),
    curve: { times, atRisk, events, cumulativeHazard, standardError, lower, upper },
    cumulativeHazard: stepFunction(times, cumulativeHazard),
    standardError: stepFunction(times, standardError),
    warnings: riskWarnings(table),
  });
}
