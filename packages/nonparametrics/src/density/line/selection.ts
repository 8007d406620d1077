import { logSpace, type SampleOptions } from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  formatNumber,
  once,
  rejectArgument,
  sortedQuantile,
} from "@gyrestat/core/internal";
import type { Bandwidth } from "../../bandwidth/bandwidth.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { type KernelInput, smoothingKernel } from "../../kernel/kernels.ts";
import { type Reference, referenceSpread, type ReferenceSpread } from "./functionals.ts";
import { LINE_COMPUTATIONS, type LineComputation, type LineSample } from "./line-sample.ts";
import { pairSums } from "./pair-sums.ts";

/** What every bandwidth selector on the line takes. */
export interface LineSelectorOptions extends SampleOptions {
  /**
   * The kernel that the bandwidth is for, in its natural scale. Default `gaussian`. It needs a
   * finite second moment.
   */
  readonly kernel?: KernelInput;
  /** The σ of the normal reference. Default `robust`, but for the `normal-scale` density rule. */
  readonly spread?: ReferenceSpread;
  /** How many functionals a plug-in estimates before the normal reference takes over. Default 2. */
  readonly stages?: number;
  /** Default `auto`: exact up to 500 distinct values. Binning moves h by about 1e-6 of itself. */
  readonly computation?: LineComputation;
}

/** A bandwidth for a kernel on the line. */
export interface LineBandwidth extends Bandwidth {
  /** The name of the kernel that it was chosen for. */
  readonly kernel?: string;
  /** How its sums over pairs were taken, if it needs any. */
  readonly computation?: "exact" | "binned";
  /** The bandwidths of its Gaussian pilot estimates, in the order of use. */
  readonly pilots?: readonly number[];
  /** For `sheather-jones`, every root of its equation. */
  readonly roots?: readonly number[];
}

/** What a selector works from. */
export interface Selection extends Reference {
  readonly method: string;
  readonly kernel: Kernel;
}

/** How a selector reads the spread of a sample, unless told otherwise. */
export interface SpreadRule {
  readonly spread?: ReferenceSpread;
  /** What the interquartile range is divided by. */
  readonly quartileRange?: number;
}

/** This many rows are enough to see that a sample is rounded. */
const ROUNDING_ROWS = 1000;
/** A sample looks rounded if no more than this share of those rows are distinct. */
const ROUNDED_SHARE = 0.5;

/** A warning if the sample is rounded so coarsely that a kernel of this deviation shows it. */
function roundingWarnings(
  { values, counted, weights, n }: LineSample,
  deviation: number,
): string[] {
  const count = Math.min(values.length, ROUNDING_ROWS);
  const rows = new Float64Array(count).map(
    (_, i) => values[Math.floor((i * values.length) / count)],
  );
  const gaps = rows
    .sort()
    .map((value, i) => value - rows[i - 1])
    .filter((gap) => gap > 0);
  const observations = counted && weights ? (count * n) / values.length : count;
  if (gaps.length === 0 || gaps.length + 1 > ROUNDED_SHARE * observations) return [];
  const gap = sortedQuantile(gaps.sort(), 0.5);
  if (deviation >= gap / 2) return [];
  return [
    `The data are tied at values about ${formatNumber(gap)} apart, and the bandwidth is too small to smooth over them. If they are rounded, give a larger one.`,
  ];
}

/** Prepares a sample for a selector, runs it, and adds what every selection reports. */
export function runSelector(
  sample: LineSample,
  method: string,
  options: LineSelectorOptions,
  selector: SpreadRule & { readonly select: (selection: Selection) => LineBandwidth },
): LineBandwidth {
  const { selection, warnings } = prepareSelection(sample, method, options, selector);
  let computation: LineBandwidth["computation"];
  const pairs = () => ((computation = selection.pairs().computation), selection.pairs());
  const chosen = selector.select({ ...selection, pairs });
  const { kernel } = selection;
  return asResult({
    ...chosen,
    kernel: kernel.name,
    ...(computation && { computation }),
    warnings: [
      ...warnings,
      ...chosen.warnings,
      ...roundingWarnings(sample, chosen.value * Math.sqrt(kernel.secondMoment)),
    ],
  });
}

/** Checks the options that all selectors share. */
export function prepareSelection(
  sample: LineSample,
  method: string,
  options: LineSelectorOptions,
  rule: SpreadRule = {},
): { readonly selection: Selection; readonly warnings: readonly string[] } {
  const computation = checkChoice("computation", options.computation ?? "auto", LINE_COMPUTATIONS);
  const kernel = smoothingKernel(options.kernel ?? "gaussian");
  if (kernel.secondMoment === Infinity) {
    rejectArgument("kernel", "one with a finite second moment, to choose a bandwidth", kernel.name);
  }
  const spread = options.spread ?? rule.spread ?? "robust";
  const { sigma, warnings } = referenceSpread(sample, spread, rule.quartileRange);
  const lopsided = `The ${kernel.name} kernel is not symmetric, so it shifts the estimate, which no selector allows for.`;
  return {
    selection: { sample, method, kernel, sigma, pairs: once(() => pairSums(sample, computation)) },
    warnings: kernel.symmetric ? warnings : [...warnings, lopsided],
  };
}

/** The curve of a rule runs from its bandwidth over this factor to its bandwidth times it. */
const CURVE_SPAN = 4;
const CURVE_POINTS = 33;

/** A bandwidth from a formula, with the asymptotic error that it minimises as its curve. */
export function asymptoticRule(
  method: string,
  value: number,
  error: (h: number) => number,
  pilots: readonly number[],
): LineBandwidth {
  const bandwidths = logSpace(value / CURVE_SPAN, value * CURVE_SPAN, CURVE_POINTS);
  return {
    kind: "bandwidth",
    parameter: "h",
    method,
    value,
    status: "rule",
    curve: { bandwidths, criterion: bandwidths.map(error) },
    ...(pilots.length > 0 && { pilots }),
    warnings: [],
  };
}
