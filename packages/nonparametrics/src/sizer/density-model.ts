import { extent, GyrestatError, type Sample, type SeriesEvaluator, TWO_PI } from "@gyrestat/core";
import { collapseTies, trigonometricSummer } from "@gyrestat/core/internal";
import {
  KernelSeries,
  longestUsefulSeries,
  RELIABLE_SHARE,
  seriesOrder,
} from "../kernel/series.ts";
import { KernelWindow } from "../kernel/window.ts";
import type { SizerModel } from "./model.ts";

/** Squared kernels fall twice as fast, and a deviation needs only a few digits. */
const RELIABLE_SQUARED_SHARE = 1e-3 * RELIABLE_SHARE;

/**
 * The slope of a density estimate is a mean of kernel derivatives, so its variance is their sample
 * variance over n; Oliveira (2013), section 3.3.2. A squared kernel is the kernel at 2ν, so both
 * come from the same trigonometric sums.
 */
export function densityModel(
  sample: Sample,
  bandwidths: Float64Array,
  grid: SeriesEvaluator,
): SizerModel {
  const { n } = sample;
  const { radians, weights } = collapseTies(sample);
  if (radians.length < 2) {
    throw new GyrestatError(
      "degenerate-sample",
      "All angles are equal, so a slope has no sampling error to test against.",
    );
  }
  const order = Math.min(
    seriesOrder(2 * extent(bandwidths)[1]),
    longestUsefulSeries(radians.length),
  );
  const summer = trigonometricSummer(radians, order);
  const window = new KernelWindow(radians);
  const rings = Array.from(bandwidths, (nu) => ({
    nu,
    kernel: new KernelSeries(nu),
    squared: new KernelSeries(2 * nu),
  }));
  const blank = () => new Float64Array(grid.radians.length);

  const ownSums = summer(weights);
  const effectiveSize = rings.map(({ nu, kernel }) => {
    const levels = kernel.order <= order ? grid.evaluate(kernel.sum(ownSums, 0))[0] : blank();
    return levels.map((level, i) =>
      level > RELIABLE_SHARE * n
        ? level
        : window.centre(grid.radians[i], nu, weights).sums(weights).level *
          Math.exp(window.logScale),
    );
  });

  return {
    counts: weights,
    effectiveSize,
    estimate: effectiveSize.map((sizes, r) =>
      sizes.map((size) => size / (n * TWO_PI * rings[r].kernel.mean)),
    ),
    slopes(counts) {
      const sums = summer(counts);
      const cells = rings.map(({ nu, kernel, squared }) => {
        const [tilts, squares] =
          squared.order <= order
            ? grid.evaluate(kernel.sum(sums, 1), squared.sum(sums, 2))
            : [blank(), blank()];
        const floor = (RELIABLE_SQUARED_SHARE * n) / (1 + nu);
        const gain = nu / (TWO_PI * kernel.mean);
        for (let i = 0; i < tilts.length; i++) {
          let tilt = tilts[i];
          let square = squares[i];
          let scale = gain;
          if (square < floor) {
            ({ tilt, squaredTilt: square } = window
              .centre(grid.radians[i], nu, counts)
              .sums(counts));
            scale *= Math.exp(window.logScale);
          }
          tilts[i] = (scale * tilt) / n;
          squares[i] = scale * Math.sqrt(Math.max(0, square - (tilt * tilt) / n) / (n * (n - 1)));
        }
        return [tilts, squares];
      });
      return {
        slope: cells.map(([slope]) => slope),
        deviation: cells.map(([, deviation]) => deviation),
      };
    },
  };
}
