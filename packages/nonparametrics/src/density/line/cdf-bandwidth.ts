import type { NumericInput } from "@gyrestat/core";
import { checkOptions, choose, rejectArgument, SAMPLE_OPTIONS } from "@gyrestat/core/internal";
import { stagedFunctional } from "./functionals.ts";
import { type LineSample, readLineSample } from "./line-sample.ts";
import {
  asymptoticRule,
  type LineBandwidth,
  type LineSelectorOptions,
  runSelector,
  type Selection,
  type SpreadRule,
  withinMirrors,
} from "./selection.ts";

export type CdfSelector = "plug-in" | "rule-of-thumb" | "normal-scale";

export interface CdfBandwidthOptions extends LineSelectorOptions {
  /** Default `plug-in`. */
  readonly method?: CdfSelector;
}

const CDF_SELECTORS: Readonly<Record<CdfSelector, SpreadRule & { readonly stages: number }>> = {
  "plug-in": { stages: 2 },
  "rule-of-thumb": { stages: 0 },
  "normal-scale": { stages: 0, spread: "standard-deviation" },
};

/** Minimises h⁴ μ₂² R(f′) / 4 - h D_K / n, the AMISE less that of the empirical distribution. */
function plugIn(data: Selection, stages: number): LineBandwidth {
  const { kernel, sigma, sample } = data;
  if (!kernel.symmetric) rejectArgument("kernel", "symmetric, for a cdf bandwidth", kernel.name);
  const { value, pilots } = stagedFunctional(data, 2, stages);
  const gain = kernel.cdfConstant() / sample.size;
  const bias = Math.abs(value) * kernel.secondMoment ** 2;
  const excess = (h: number) => h * ((bias * (h / sigma) ** 3) / 4 - gain);
  return asymptoticRule(
    data.method,
    withinMirrors(data, sigma * Math.cbrt(gain / bias)),
    excess,
    pilots,
  );
}

/** Runs a cdf selector on a prepared sample. */
export function selectCdfBandwidth(
  sample: LineSample,
  method: CdfSelector,
  options: LineSelectorOptions = {},
): LineBandwidth {
  const rule = choose("The bandwidth selector", method, CDF_SELECTORS);
  if (rule.stages === 0 && options.stages)
    rejectArgument("stages", `0 for ${method}`, options.stages);
  if (rule.stages === 0 && options.bounds)
    rejectArgument("bounds", `left out for ${method}`, options.bounds);
  const select = (selection: Selection) => plugIn(selection, options.stages ?? rule.stages);
  return runSelector(sample, method, options, { ...rule, select });
}

/**
 * Chooses the bandwidth of a smooth distribution function, which shrinks as n^(-1/3). `plug-in` is
 * Polansky and Baker's (2000) rule in any number of stages; Molanes López (2007), section 1.3.2.
 * Weights and cost are as for {@link densityBandwidth}.
 *
 * @example
 * cdfBandwidth(lifetimes, { kernel: "epanechnikov" }).value;
 */
export function cdfBandwidth(data: NumericInput, options: CdfBandwidthOptions = {}): LineBandwidth {
  checkOptions(options, [
    ...SAMPLE_OPTIONS,
    "method",
    "kernel",
    "spread",
    "stages",
    "bounds",
    "computation",
  ]);
  return selectCdfBandwidth(readLineSample(data, options), options.method ?? "plug-in", options);
}
