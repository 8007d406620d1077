import { linearSpace, normalCdf, normalQuantile, type Result } from "@gyrestat/core";
import {
  asResult,
  betaQuantile,
  checkCount,
  checkNumber,
  checkOptions,
  choose,
  rejectArgument,
} from "@gyrestat/core/internal";
import type { LinearDistribution } from "@gyrestat/distributions";
import { kolmogorovLaw } from "../laws/kolmogorov-laws.ts";

export interface QuantileBandOptions {
  /** The sample size. */
  readonly n: number;
  /**
   * `pointwise`, the default, holds each ordered value with probability `level`, by its beta law.
   * `asymptotic` is the normal approximation to that. `simultaneous` holds all of them at once, by
   * Kolmogorov's law, and is unbounded in the tails.
   */
  readonly method?: "pointwise" | "asymptotic" | "simultaneous";
  /** Default 0.95. */
  readonly level?: number;
}

export interface QuantileBand extends Result<"quantile-band"> {
  readonly n: number;
  readonly method: NonNullable<QuantileBandOptions["method"]>;
  readonly level: number;
  /** From 1: all of them, or for n over 200 a choice that is even in normal scores. */
  readonly ranks: Float64Array;
  /** The law's quantile at (rank - 1/2) / n. */
  readonly quantiles: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

const MOST_RANKS = 200;
/** Beyond this the limit of Kolmogorov's law is within 1% of it. */
const EXACT_UP_TO = 500;

function ranksOf(n: number): Float64Array {
  if (n <= MOST_RANKS) return new Float64Array(n).map((_, i) => i + 1);
  const first = normalQuantile(0.5 / n);
  const ranks = linearSpace(first, -first, MOST_RANKS).map((z) =>
    Math.round(n * normalCdf(z) + 0.5),
  );
  return Float64Array.from(new Set(ranks));
}

/**
 * Where the ordered values of a sample from a law should lie: the band of a Q-Q plot. It takes the
 * law as known, and so is wider than need be for a fitted one. García-Portugués (2023), figure 6.5.
 *
 * @example
 * quantileBand(normal({ mu: 0, sigma: 1 }), { n: 100 }).upper;
 */
export function quantileBand(law: LinearDistribution, options: QuantileBandOptions): QuantileBand {
  if (typeof law?.pdf !== "function")
    rejectArgument("The distribution", "a continuous law on the line", law);
  checkOptions(options, ["n", "method", "level"]);
  const { method = "pointwise" } = options;
  const n = checkCount("n", options.n);
  const level = checkNumber("level", options.level ?? 0.95, { above: 0, below: 1 });
  const tail = (1 - level) / 2;
  const ranks = ranksOf(n);
  const quantiles = ranks.map((rank) => law.quantile((rank - 0.5) / n));
  const [lower, upper] = choose("method", method, {
    pointwise: () =>
      [tail, 1 - tail].map((p) =>
        ranks.map((rank) => law.quantile(betaQuantile(p, rank, n + 1 - rank))),
      ),
    asymptotic: () =>
      [tail, 1 - tail].map(normalQuantile).map((z) =>
        quantiles.map((x, i) => {
          const p = (ranks[i] - 0.5) / n;
          return x + (z * Math.sqrt((p * (1 - p)) / n)) / law.pdf(x);
        }),
      ),
    simultaneous() {
      const gap = kolmogorovLaw(n <= EXACT_UP_TO ? { n } : {}).quantile(level) / Math.sqrt(n);
      return [
        ranks.map((rank) => law.quantile(Math.max(0, rank / n - gap))),
        ranks.map((rank) => law.quantile(Math.min(1, (rank - 1) / n + gap))),
      ];
    },
  })();
  return asResult({
    kind: "quantile-band",
    n,
    method,
    level,
    ranks,
    quantiles,
    lower,
    upper,
    warnings: [],
  });
}
