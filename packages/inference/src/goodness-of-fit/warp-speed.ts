import { type AngleInput, angles, randomStream, type Result, type Seed } from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkNumber,
  checkOptions,
  rejectArgument,
} from "@gyrestat/core/internal";
import type { CircularDistribution } from "@gyrestat/distributions";
import { measure, measureResample, type NullModel } from "../resampling/null-model.ts";
import { replicateQuantile } from "../resampling/replicate-quantile.ts";
import {
  FIT_COST,
  replicate,
  RESAMPLING_OPTIONS,
  type ResamplingOptions,
} from "../resampling/replicate.ts";
import { checkModel } from "./parametric-bootstrap.ts";

/** The statistics of one simulated sample, and of one resample from its estimated law. */
export interface WarpSpeedPair {
  readonly observed: Readonly<Record<string, number>>;
  readonly resampled: Readonly<Record<string, number>>;
}

export interface RejectionRate {
  /** Of the statistic. */
  readonly name: string;
  readonly criticalValue: number;
  /** The share of samples over the critical value. Its error exceeds the binomial one, as that is random too. */
  readonly rate: number;
}

export interface WarpSpeedPower extends Result<"warp-speed-power"> {
  readonly level: number;
  readonly replicates: number;
  readonly rates: readonly RejectionRate[];
}

/** One replicate of a warp-speed study, for studies that run on workers or need several levels. */
export function warpSpeedPair(
  data: AngleInput,
  options: NullModel & { readonly seed: Seed },
): WarpSpeedPair {
  checkOptions(options, ["estimate", "statistics", "seed"]);
  checkModel(options);
  const { radians } = angles(data, { name: "data" });
  const { law, values } = measure(options, radians);
  const resampled = measureResample(
    options,
    law,
    { n: radians.length },
    randomStream(options.seed),
  );
  return { observed: values, resampled };
}

/** The rejection rates of {@link warpSpeedPair}s, whose resamples are pooled for the critical values. */
export function warpSpeedRates(
  pairs: readonly WarpSpeedPair[],
  options: { readonly level?: number } = {},
): WarpSpeedPower {
  checkOptions(options, ["level"]);
  if (!pairs?.[0]?.observed) rejectArgument("pairs", "one or more results of warpSpeedPair", pairs);
  const level = checkNumber("level", options.level ?? 0.05, { above: 0, below: 1 });
  const rates = Object.keys(pairs[0].observed).map((name) => {
    const criticalValue = replicateQuantile(
      Float64Array.from(pairs, ({ resampled }) => resampled[name]),
      1 - level,
    );
    const rejected = pairs.filter(({ observed }) => observed[name] > criticalValue);
    return { name, criticalValue, rate: rejected.length / pairs.length };
  });
  return asResult({
    kind: "warp-speed-power",
    level,
    replicates: pairs.length,
    rates,
    warnings: [],
  });
}

/**
 * The level or power of a parametric bootstrap test on samples of size `n` from `population`, at two
 * fits a sample: the warp-speed method of Giacomini, Politis and White (2013). Jin (2020), section 2.4.
 *
 * @example
 * warpSpeedPower(wrappedCauchy({ mu: 0, rho: 0.6 }), { n: 50, estimate, statistics }).rates;
 */
export function warpSpeedPower(
  population: CircularDistribution,
  options: NullModel & ResamplingOptions & { readonly n: number; readonly level?: number },
): WarpSpeedPower {
  if (typeof population?.sample !== "function")
    rejectArgument("population", "a circular distribution", population);
  checkOptions(options, [...RESAMPLING_OPTIONS, "estimate", "statistics", "n", "level"]);
  const { estimate, statistics, level } = options;
  const n = checkCount("n", options.n, 2);
  const pairs: WarpSpeedPair[] = [];
  const draw = (seed: Seed) =>
    pairs.push(warpSpeedPair(population.sample(n, { seed }), { estimate, statistics, seed }));
  replicate({ cost: FIT_COST * n, draw }, options);
  return warpSpeedRates(pairs, { level });
}
