import {
  type ConfidenceInterval,
  GyrestatError,
  normalQuantile,
  type Result,
} from "@gyrestat/core";
import { asResult, checkChoice, checkNumber, checkOptions, choose } from "@gyrestat/core/internal";
import {
  hazardVariances,
  lawMoments,
  lawWarnings,
  LEVEL_SLACK,
  type LifetimeLaw,
  lifetimeLaw,
  quantileIndex,
  RISK_OPTIONS,
  type RiskOptions,
  type RiskTable,
  stepFunction,
} from "./risk-table.ts";
import { readSurvival, type SurvivalFacts, survivalFacts, type SurvivalInput } from "./sample.ts";

export interface ProductLimitOptions extends RiskOptions {
  /** Of the pointwise intervals. Default 0.95. */
  readonly level?: number;
  /** `greenwood` (default): S² Σ d / (r (r - d)). `asymptotic`: S² Σ d / r², of Theorem 1.1.2. */
  readonly variance?: "greenwood" | "asymptotic";
}

/** A survival curve at the distinct event times. Each value holds from its time on. */
export interface SurvivalCurve {
  readonly times: Float64Array;
  readonly atRisk: Float64Array;
  readonly events: Float64Array;
  readonly survival: Float64Array;
  /** 0 once survival is 0, where the limits are 0 too. */
  readonly standardError: Float64Array;
  /** Pointwise limits for survival, symmetric in ln(-ln S). */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface ProductLimit extends Result<"product-limit">, SurvivalFacts {
  /** What the distribution function has reached when follow-up ends. */
  readonly mass: number;
  /** Null if the estimate never reaches 1/2. */
  readonly median: number | null;
  readonly level: number;
  /** Events that share their time with an earlier one. */
  readonly ties: number;
  /** Events left out by `minimumRisk` or `emptiedRisk`. */
  readonly skipped: number;
  /** The first entry or `start`, and the last exit. Without either, it begins at 0 or the first exit. */
  readonly followUp: readonly [number, number];
  readonly curve: SurvivalCurve;
  readonly censoredTimes: Float64Array;
  /** Right-continuous, and constant after follow-up ends. */
  readonly cdf: (time: number) => number;
  readonly survival: (time: number) => number;
  readonly standardError: (time: number) => number;
  /** For survival. */
  readonly interval: (time: number) => ConfidenceInterval;
  /** The first time at which `cdf` reaches p, or null if it never does. */
  readonly quantile: (p: number) => number | null;
  /** Where the pointwise limits reach p (Brookmeyer and Crowley, 1982); null if one never does. */
  readonly quantileInterval: (p: number) => { lower: number | null; upper: number | null };
  /**
   * `tail` places the mass that is missing. `last-exit` (default) gives the restricted mean.
   * `rescaled` conditions on an event within follow-up. `ignored` sums over the jumps as they are,
   * as Table 5.4 does, which amounts to putting that mass at 0.
   */
  readonly moments: (options?: { readonly tail?: "last-exit" | "rescaled" | "ignored" }) => {
    mean: number;
    standardDeviation: number;
  };
}

/** Var(ln S) at each time. */
const VARIANCES = {
  greenwood({ events, atRisk, jumps }: LifetimeLaw) {
    let total = 0;
    return events.map((d, k) => (total += jumps[k] > 0 ? d / (atRisk[k] * (atRisk[k] - d)) : 0));
  },
  asymptotic: hazardVariances,
};

function curveOf(law: LifetimeLaw, variances: Float64Array, level: number): SurvivalCurve {
  const { times, atRisk, events, survival } = law;
  const z = normalQuantile((1 + level) / 2);
  const [standardError, lower, upper] = [
    new Float64Array(times.length),
    survival.slice(),
    survival.slice(),
  ];
  for (let k = 0; k < times.length; k++) {
    if (survival[k] === 0 || survival[k] === 1) continue;
    const [error, log] = [Math.sqrt(variances[k]), Math.log(survival[k])];
    const stretch = Math.exp((-z * error) / log);
    standardError[k] = survival[k] * error;
    lower[k] = Math.exp(log * stretch);
    upper[k] = Math.exp(log / stretch);
  }
  return { times, atRisk, events, survival, standardError, lower, upper };
}

/** The span to draw an estimate over. */
export function followUpOf({
  firstEntry,
  lastExit,
  times,
  censoredTimes,
}: RiskTable): [number, number] {
  const firstExit = Math.min(times[0], censoredTimes.at(0) ?? Infinity);
  // Lifetimes are usually counted from 0, but dates and timestamps are far from it.
  const origin = firstExit > 0 && firstExit <= lastExit / 2 ? 0 : firstExit;
  return [firstEntry > -Infinity ? firstEntry : origin, lastExit];
}

/**
 * The product-limit estimate of a lifetime distribution: Kaplan and Meier's for censored data, and
 * that of Tsai, Jewell and Wang when subjects enter late. Tied events share one factor, and a subject
 * censored at an event time is at risk for it. With late entry it is the law given survival to the
 * first entry. Mass below 1 and a risk set that dies out are flagged. O(n log n). Molanes López
 * (2007), equations 1.6 and 1.7.
 *
 * @example
 * const fit = productLimit({ entry: ageAtEntry, exit: age, event: died }, { start: 816 });
 * [fit.median, fit.survival(1000), fit.interval(1000)];
 */
export function productLimit(data: SurvivalInput, options: ProductLimitOptions = {}): ProductLimit {
  checkOptions(options, [...RISK_OPTIONS, "level", "variance"]);
  const level = checkNumber("level", options.level ?? 0.95, { above: 0, below: 1 });
  const variances = choose("variance", options.variance ?? "greenwood", VARIANCES);
  const sample = readSurvival("data", data, options);
  const law = lifetimeLaw(sample, options);
  const curve = curveOf(law, variances(law), level);
  const { times, mass } = law;
  const [lower, upper] = [curve.lower, curve.upper].map((limit) => stepFunction(times, limit, 1));
  const checkLevel = (p: number) => checkNumber("p", p, { min: 0, max: 1 });
  const quantile = (p: number) => times[quantileIndex(law, checkLevel(p))] ?? null;
  const crossing = (limit: Float64Array, p: number) =>
    times.find((_, k) => limit[k] <= 1 - p + LEVEL_SLACK) ?? null;
  // Where survival is 0 it has no variance to go on, so it bounds no quantile from above.
  const knownUpper = curve.upper.map((limit, k) => (curve.survival[k] > 0 ? limit : NaN));
  return asResult({
    kind: "product-limit",
    ...survivalFacts(sample),
    mass,
    median: quantile(0.5),
    level,
    ties: sample.events - times.length,
    skipped: law.skipped,
    followUp: followUpOf(law),
    curve,
    censoredTimes: law.censoredTimes,
    cdf: stepFunction(times, law.cdf),
    survival: stepFunction(times, law.survival, 1),
    standardError: stepFunction(times, curve.standardError),
    interval: (time) => ({ lower: lower(time), upper: upper(time) }),
    quantile,
    quantileInterval: (p) => ({
      lower: crossing(curve.lower, checkLevel(p)),
      upper: crossing(knownUpper, p),
    }),
    moments(choice = {}) {
      checkOptions(choice, ["tail"]);
      const tail = checkChoice("tail", choice.tail ?? "last-exit", [
        "last-exit",
        "rescaled",
        "ignored",
      ]);
      if (tail === "rescaled" && mass === 0) {
        throw new GyrestatError(
          "degenerate-sample",
          "Every event was left out, so there is no mass to rescale.",
        );
      }
      return lawMoments(law, { "last-exit": law.lastExit, rescaled: undefined, ignored: 0 }[tail]);
    },
    warnings: lawWarnings(law),
  });
}
