import { type ConfidenceInterval, normalCdf, normalQuantile } from "@gyrestat/core";
import { sortedQuantile } from "@gyrestat/core/internal";

export type BootstrapIntervalMethod = "bca" | "percentile" | "basic" | "normal";

export const BOOTSTRAP_INTERVALS: readonly BootstrapIntervalMethod[] = [
  "bca",
  "percentile",
  "basic",
  "normal",
];

interface Replicates {
  readonly estimate: number;
  readonly corrected: number;
  readonly standardError: number;
  readonly resampled: Float64Array;
  readonly acceleration: number;
}

/** The shares of the replicates at which Efron's (1987) BCa interval ends; NaN where it is undefined. */
function acceleratedShares(z: number, { estimate, resampled, acceleration }: Replicates): number[] {
  // Ties count half, or a statistic with few values, such as a median, would seem biased.
  const under = resampled.reduce(
    (total, value) => total + (1 + Math.sign(estimate - value)) / 2,
    0,
  );
  const shift = normalQuantile(under / resampled.length);
  return [shift - z, shift + z].map((end) =>
    acceleration * end < 1 ? normalCdf(shift + end / (1 - acceleration * end)) : NaN,
  );
}

/** An interval from the replicates of a statistic, and the method that gave it. */
export function bootstrapInterval(
  asked: BootstrapIntervalMethod,
  level: number,
  replicates: Replicates,
): ConfidenceInterval & { readonly method: BootstrapIntervalMethod; readonly warnings: string[] } {
  const { estimate, corrected, standardError, resampled } = replicates;
  const z = normalQuantile((1 + level) / 2);
  const warnings =
    standardError > 0
      ? []
      : ["Every resample has the same statistic, so the interval has no width."];
  if (asked === "normal") {
    const reach = z * standardError;
    return { lower: corrected - reach, upper: corrected + reach, method: asked, warnings };
  }
  let method = asked;
  let shares = [(1 - level) / 2, (1 + level) / 2];
  if (asked === "bca") {
    const moved = acceleratedShares(z, replicates);
    if (moved.some(Number.isNaN)) {
      method = "percentile";
      warnings.push(
        "The BCa interval is undefined for these data, so this is the percentile interval.",
      );
    } else shares = moved;
  }
  // The k-th of B ordered replicates has, on average, a share k / (B + 1) of their law under it.
  const sorted = resampled.toSorted();
  const places = shares.map((share) => (share * (sorted.length + 1) - 1) / (sorted.length - 1));
  if (places[0] <= 0 || places[1] >= 1) {
    warnings.push(
      "The interval ends at the most extreme resample, and may be too short. Use more replicates.",
    );
  }
  const [low, high] = places.map((place) =>
    sortedQuantile(sorted, Math.min(1, Math.max(0, place))),
  );
  if (standardError > 0 && (estimate === sorted[0] || estimate === sorted.at(-1))) {
    warnings.push(
      "No resample lies on one side of the estimate, as with a maximum. The bootstrap is unreliable there.",
    );
  }
  return method === "basic"
    ? { lower: 2 * estimate - high, upper: 2 * estimate - low, method, warnings }
    : { lower: low, upper: high, method, warnings };
}
