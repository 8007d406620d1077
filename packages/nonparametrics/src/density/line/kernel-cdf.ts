import type { NumericInput, Result } from "@gyrestat/core";
import { asResult, checkOptions } from "@gyrestat/core/internal";
import { type CdfSelector, selectCdfBandwidth } from "./cdf-bandwidth.ts";
import { curveGrid } from "./curve-grid.ts";
import {
  ESTIMATE_OPTIONS,
  estimateOf,
  type KernelEstimate,
  type KernelEstimateOptions,
  readSmoothing,
} from "./estimate.ts";

export type KernelCdfOptions = KernelEstimateOptions<CdfSelector>;

export interface KernelCdf extends Result<"kernel-cdf">, KernelEstimate {
  /** At each of `x`. */
  readonly probability: Float64Array;
}

/**
 * The smooth distribution function F̃(x) = Σ 𝕂((x - Xᵢ) / h) / n, where 𝕂 is the integral of the
 * kernel; Molanes López (2007), eq. 1.22. It is the integral of {@link kernelDensity}, with the
 * same options and cost, but its selectors choose the smaller bandwidth that suits a cdf.
 *
 * @example
 * const fit = kernelCdf(lifetimes, { bounds: [0, Infinity] });
 * fit.cdf(10);
 * fit.quantile([0.1, 0.5, 0.9]);
 */
export function kernelCdf(data: NumericInput, options: KernelCdfOptions = {}): KernelCdf {
  checkOptions(options, ESTIMATE_OPTIONS);
  const smoothing = readSmoothing(data, options, selectCdfBandwidth);
  const estimate = estimateOf(smoothing);
  const { x, warnings } = curveGrid(smoothing, options);
  return asResult({
    kind: "kernel-cdf",
    x,
    probability: estimate.cdf(x),
    ...estimate,
    warnings: [...smoothing.warnings, ...warnings],
  });
}
