import { normalCdf } from "@gyrestat/core";
import {
  betaQuantile,
  checkCount,
  checkNumber,
  checkOptions,
  once,
  orderOf,
} from "@gyrestat/core/internal";
import { concatenate, readChains } from "../chains/draws.ts";
import { autocovarianceAt, autocovariancePlan, centre } from "./autocovariance.ts";
import { effectiveSizer, splitRHat } from "./mixing.ts";
import { averageRanks, normalScorer, sortedQuantile } from "./ranks.ts";

/** A statistic of the draws, with how well they determine it. */
export interface MonteCarloEstimate {
  readonly value: number;
  /** The number of independent draws that would do as well. */
  readonly effectiveSize: number | null;
  readonly monteCarloError: number | null;
}

/** A diagnostic is null when the draws are constant, or too few. */
export interface ChainDiagnostics {
  /** The larger of the rank-normalised split R̂ of the draws and of their distances from the median. */
  readonly rHat: number | null;
  /** The split R̂ of the draws as they are, which misses unequal spreads and needs a finite variance. */
  readonly basicRHat: number | null;
  /** The effective sample size of the rank-normalised draws. */
  readonly bulkEffectiveSize: number | null;
  /** The smaller effective sample size of the 5% and 95% quantiles. */
  readonly tailEffectiveSize: number | null;
  readonly mean: MonteCarloEstimate;
  readonly standardDeviation: MonteCarloEstimate;
  readonly quantiles: readonly (MonteCarloEstimate & { readonly probability: number })[];
}

/** The diagnostics of one series, each computed when it is asked for. */
export interface Diagnosis {
  rHat(): number | null;
  basicRHat(): number | null;
  bulkEffectiveSize(): number | null;
  tailEffectiveSize(): number | null;
  mean(): MonteCarloEstimate;
  standardDeviation(): MonteCarloEstimate;
  quantile(p: number): MonteCarloEstimate;
  /** The two estimates without the cost of their errors. */
  deviationValue(): number;
  quantileValue(p: number): number;
}

const TAIL = 0.05;

/** The halves of every chain end to end, and then the middle draws that odd lengths leave over. */
function layOut(chains: readonly Float64Array[], half: number): Float64Array {
  const { length } = chains[0];
  const all = new Float64Array(chains.length * length);
  chains.forEach((chain, c) => {
    all.set(chain.subarray(0, half), 2 * c * half);
    all.set(chain.subarray(length - half), (2 * c + 1) * half);
    if (length > 2 * half) all[2 * chains.length * half + c] = chain[half];
  });
  return all;
}

/** Half the gap between the order statistics that lie one standard error either side of p. */
function quantileError(sorted: Float64Array, p: number, effectiveSize: number): number {
  const [low, high] = [-1, 1].map(
    (z) =>
      sorted.length *
      betaQuantile(normalCdf(z), effectiveSize * p + 1, effectiveSize * (1 - p) + 1),
  );
  const at = (rank: number) => sorted[Math.min(sorted.length, Math.max(1, rank)) - 1];
  return (at(Math.ceil(high)) - at(Math.floor(low))) / 2;
}

/** Prepares the diagnosis of many series of one shape, which share a table of scores and an FFT. */
export function diagnoser(
  chainCount: number,
  length: number,
): (chains: readonly Float64Array[]) => Diagnosis {
  const half = length >> 1;
  const size = chainCount * length;
  const kept = 2 * chainCount * half;
  const effectiveSizeOf = effectiveSizer(half);
  const toScores = normalScorer(kept);

  return (chains) => {
    const all = layOut(chains, half);
    const halves = all.subarray(0, kept);
    const pooled = centre(all, size);
    const secondMoment = autocovarianceAt(pooled, 0);
    const deviation = size > 1 ? Math.sqrt((secondMoment * size) / (size - 1)) : 0;
    const order = once(() => orderOf(all));
    const sorted = once(() => {
      const [indices, values] = [order(), new Float64Array(size)];
      for (let i = 0; i < size; i++) values[i] = all[indices[i]];
      return values;
    });
    const scores = once(() =>
      toScores(averageRanks(halves, kept < size ? order().filter((i) => i < kept) : order())),
    );
    const quantileValue = (p: number) => sortedQuantile(sorted(), p);

    function quantileSize(p: number): number | null {
      const [cut, under] = [quantileValue(p), new Float64Array(kept)];
      for (let i = 0; i < kept; i++) under[i] = +(halves[i] <= cut);
      return effectiveSizeOf(under);
    }

    return {
      rHat() {
        const [median, folded] = [quantileValue(0.5), new Float64Array(kept)];
        for (let i = 0; i < kept; i++) folded[i] = Math.abs(halves[i] - median);
        const location = splitRHat(scores(), half);
        const spread = splitRHat(toScores(averageRanks(folded, orderOf(folded))), half);
        // Two values in equal numbers fold to one, and then say nothing about spread.
        return location && Math.max(location, spread ?? 0);
      },
      basicRHat: () => splitRHat(halves, half),
      bulkEffectiveSize: () => effectiveSizeOf(scores()),
      tailEffectiveSize() {
        const [low, high] = [quantileSize(TAIL), quantileSize(1 - TAIL)];
        return low && high && Math.min(low, high);
      },
      mean() {
        const effectiveSize = effectiveSizeOf(halves);
        const monteCarloError = effectiveSize && deviation / Math.sqrt(effectiveSize);
        return { value: pooled.means[0], effectiveSize, monteCarloError };
      },
      standardDeviation() {
        const squares = pooled.deviations.map((gap) => gap * gap);
        const effectiveSize = effectiveSizeOf(squares.subarray(0, kept));
        const scatter = autocovarianceAt(centre(squares, size), 0);
        const monteCarloError =
          effectiveSize && Math.sqrt(scatter / (4 * secondMoment * effectiveSize));
        return { value: deviation, effectiveSize, monteCarloError };
      },
      quantile(p) {
        const effectiveSize = quantileSize(p);
        const monteCarloError = effectiveSize && quantileError(sorted(), p, effectiveSize);
        return { value: quantileValue(p), effectiveSize, monteCarloError };
      },
      deviationValue: () => deviation,
      quantileValue,
    };
  };
}

/**
 * Split R̂, effective sample sizes and Monte Carlo errors of one real quantity, after Vehtari, Gelman,
 * Simpson, Carpenter and Bürkner (2021). Chains are halved first, so that a trend shows even in one.
 * O(S log S) for S draws. For angles, or many variables, use `summarizeDraws`.
 *
 * @example
 * const { rHat, mean } = chainDiagnostics([first, second], { probabilities: [0.025, 0.975] });
 */
export function chainDiagnostics(
  chains: readonly ArrayLike<number>[],
  options: {
    /** Of the quantiles. Default 0.05, 0.5 and 0.95. */
    readonly probabilities?: readonly number[];
  } = {},
): ChainDiagnostics {
  checkOptions(options, ["probabilities"]);
  const series = readChains("chains", chains);
  const diagnosis = diagnoser(series.length, series[0].length)(series);
  return {
    rHat: diagnosis.rHat(),
    basicRHat: diagnosis.basicRHat(),
    bulkEffectiveSize: diagnosis.bulkEffectiveSize(),
    tailEffectiveSize: diagnosis.tailEffectiveSize(),
    mean: diagnosis.mean(),
    standardDeviation: diagnosis.standardDeviation(),
    quantiles: [options.probabilities ?? [TAIL, 0.5, 1 - TAIL]].flat().map((probability) => ({
      probability,
      ...diagnosis.quantile(checkNumber("probabilities", probability, { above: 0, below: 1 })),
    })),
  };
}

/**
 * The autocorrelations at lags 0 to `maxLag` (by default 50, or all that the chains allow), pooled
 * over the chains, each about its own mean. Null if every chain is constant. By FFT, O(S log S).
 *
 * @example
 * autocorrelations(seriesOf(draws, "mu1")[0].chains, { maxLag: 30 });
 */
export function autocorrelations(
  chains: readonly ArrayLike<number>[],
  options: { readonly maxLag?: number } = {},
): Float64Array | null {
  checkOptions(options, ["maxLag"]);
  const series = readChains("chains", chains);
  const maxLag = checkCount("maxLag", options.maxLag ?? 50, 0);
  const { length } = series[0];
  const covariances = autocovariancePlan(length)(centre(concatenate(series), length));
  const [variance] = covariances;
  return variance > 0 ? covariances.slice(0, maxLag + 1).map((value) => value / variance) : null;
}

/** Each draw's rank from 1 among those of all chains, ties averaged. Mixed chains share them evenly. */
export function chainRanks(chains: readonly ArrayLike<number>[]): Float64Array[] {
  const series = readChains("chains", chains);
  const all = concatenate(series);
  const ranks = averageRanks(all, orderOf(all));
  return series.map(({ length }, c) => ranks.subarray(c * length, (c + 1) * length));
}
