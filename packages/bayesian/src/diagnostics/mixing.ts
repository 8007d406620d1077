import { autocovarianceAt, autocovariancePlan, centre, type Centred } from "./autocovariance.ts";

/** Shorter half chains leave no lag beyond the first pair, and so no estimate. */
const SHORTEST_HALF = 6;
/** Up to here lags are summed one by one. That costs about one FFT, and good chains stop sooner. */
const DIRECT_LAGS = 128;

/** The mean variance within chains, W, and the estimate of the whole variance, var⁺. */
function variances(chains: Centred): { within: number; whole: number } {
  const { means, length } = chains;
  const biased = autocovarianceAt(chains, 0);
  const between =
    (autocovarianceAt(centre(means, means.length), 0) * means.length) / (means.length - 1);
  return { within: (biased * length) / (length - 1), whole: biased + between };
}

/** √(var⁺ / W) of half chains that lie end to end; null if they are constant or too short. */
export function splitRHat(halves: Float64Array, length: number): number | null {
  if (length < 2) return null;
  const { within, whole } = variances(centre(halves, length));
  return whole > 0 ? Math.sqrt(whole / within) : null;
}

/** Geyer's estimate of Σ ρₜ over all lags: pairs are summed while positive, and made to decrease. */
function autocorrelationTime(correlation: (lag: number) => number, length: number): number {
  let time = -1;
  for (let lag = 0, ceiling = Infinity; ; lag += 2) {
    const even = lag === 0 ? 1 : correlation(lag);
    const pair = even + correlation(lag + 1);
    // Adding the next even term steadies the estimate for antithetic chains.
    if (pair <= 0 || lag > length - SHORTEST_HALF) return time + (pair >= 0 || even > 0 ? even : 0);
    ceiling = Math.min(ceiling, pair);
    time += 2 * ceiling;
  }
}

/**
 * Prepares the effective sample size of half chains of one length that lie end to end. It is at most
 * S log₁₀ S for S draws, and null if they are constant or too short.
 */
export function effectiveSizer(length: number): (halves: Float64Array) => number | null {
  const everyLag = autocovariancePlan(length);
  return (halves) => {
    if (length < SHORTEST_HALF) return null;
    const chains = centre(halves, length);
    const { within, whole } = variances(chains);
    if (!(whole > 0)) return null;
    let table: Float64Array | undefined;
    const covariance = (lag: number) =>
      lag < DIRECT_LAGS ? autocovarianceAt(chains, lag) : (table ??= everyLag(chains))[lag];
    const time = autocorrelationTime((lag) => 1 - (within - covariance(lag)) / whole, length);
    return halves.length / Math.max(time, 1 / Math.log10(halves.length));
  };
}
