import type { NumericInput, Result } from "@gyrestat/core";
import { asResult, checkCount, checkOptions, rejectArgument } from "@gyrestat/core/internal";
import { curveGrid } from "./curve-grid.ts";
import { selectDensityBandwidth } from "./density-bandwidth.ts";
import {
  derivativeOf,
  ESTIMATE_OPTIONS,
  estimateOf,
  type KernelEstimate,
  type KernelEstimateOptions,
  readSmoothing,
} from "./estimate.ts";
import {
  type DensityIntervalOptions,
  type DensityIntervals,
  densityIntervals,
} from "./intervals.ts";
import type { LineDensitySelector } from "./selectors.ts";

export type KernelDensityOptions = KernelEstimateOptions<LineDensitySelector>;

export interface KernelDensity extends Result<"kernel-density">, KernelEstimate {
  /** At each of `x`. */
  readonly density: Float64Array;
  /** A derivative of the density, by default the first. The kernel must be smooth enough. */
  derivative(at: number, order?: number): number;
  derivative(at: NumericInput, order?: number): Float64Array;
  /** Pointwise confidence intervals. */
  intervals(options?: DensityIntervalOptions): DensityIntervals;
}

/**
 * The kernel density estimate f̂(x) = Σ K((x - Xᵢ) / h) / (nh) on the line; García-Portugués (2023),
 * eq. 2.7. With the `uniform` kernel it is the moving histogram of eq. 2.3. A large sample is binned
 * in one pass, at a step set by the bandwidth, so outliers cost no accuracy.
 *
 * @example
 * const fit = kernelDensity(durations);
 * fit.pdf([2, 4.5]);
 * kernelDensity(incomes, { transform: "log" }).quantile(0.9);
 * kernelDensity(shares, { bounds: [0, 1], kernel: "epanechnikov", bandwidth: 0.1 });
 */
export function kernelDensity(
  data: NumericInput,
  options: KernelDensityOptions = {},
): KernelDensity {
  checkOptions(options, ESTIMATE_OPTIONS);
  const smoothing = readSmoothing(data, options, selectDensityBandwidth);
  const estimate = estimateOf(smoothing);
  const { x, warnings } = curveGrid(smoothing, options);
  const { name, smoothness } = smoothing.kernel;
  function derivative(at: NumericInput, order = 1) {
    if (checkCount("order", order, 0) > smoothness) {
      rejectArgument("order", `at most ${smoothness} for the ${name} kernel`, order);
    }
    return derivativeOf(smoothing, order)(at);
  }
  return asResult({
    kind: "kernel-density",
    x,
    density: estimate.pdf(x),
    ...estimate,
    warnings: [...smoothing.warnings, ...warnings],
    derivative: derivative as KernelDensity["derivative"],
    intervals: (wanted = {}) => densityIntervals(smoothing, x, wanted),
  });
}
