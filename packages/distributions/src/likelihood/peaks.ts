import {
  besselRatio,
  besselRatios,
  gridEvaluator,
  trigonometricSums,
  arcDistance,
} from "@gyrestat/core";
import type { StartingMoments } from "./family.ts";

/** A kernel that tells apart peaks about 45° from each other, and the harmonics that it needs. */
const KERNEL = { kappa: 12, order: 16 };
const GRID = 72;
/** A peak counts if it has this share of the height of the highest, and is this far from the mean. */
const LEAST = { height: 0.4, distance: 0.5 };
const MOST_PEAKS = 3;
/** The concentration with which a search starts at a peak. */
const PEAK_KAPPA = 2;

/**
 * The sample as seen from each peak that lies away from its mean. A unimodal family may fit best by
 * settling on one of several peaks, which no start at the mean would find.
 */
export function momentsAtPeaks(moments: StartingMoments): StartingMoments[] {
  const { radians, weights } = moments.angles;
  const sums = trigonometricSums(radians, KERNEL.order, weights);
  const taper = besselRatios(KERNEL.kappa, KERNEL.order).with(0, 0.5);
  const grid = gridEvaluator(GRID);
  const [heights] = grid.evaluate({
    cos: sums.cos.map((c, k) => c * taper[k]),
    sin: sums.sin.map((s, k) => s * taper[k]),
  });
  const top = Math.max(...heights);
  const length = besselRatio(PEAK_KAPPA);
  return [...heights.keys()]
    .filter(
      (j) => heights[j] > heights[(j + GRID - 1) % GRID] && heights[j] >= heights[(j + 1) % GRID],
    )
    .filter(
      (j) =>
        heights[j] > LEAST.height * top &&
        arcDistance(grid.radians[j], moments.mu) > LEAST.distance,
    )
    .sort((a, b) => heights[b] - heights[a])
    .slice(0, MOST_PEAKS)
    .map((j) => ({
      ...moments,
      mu: grid.radians[j],
      kappa: PEAK_KAPPA,
      length,
      variance: 1 - length,
      second: { cos: length * length, sin: 0 },
    }));
}
