import { logSpace, type SampleOptions } from "@gyrestat/core";
import { asResult, checkChoice, once, rejectArgument } from "@gyrestat/core/internal";
import type { Bandwidth } from "../../bandwidth/bandwidth.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { type KernelInput, smoothingKernel } from "../../kernel/kernels.ts";
import { type Reference, referenceSpread, type ReferenceSpread } from "./functionals.ts";
import { LINE_COMPUTATIONS, type LineComputation, type LineSample } from "./line-sample.ts";
import { reflectedPairSums } from "./pair-sums.ts";
import { type Bounds, readBounds } from "./reflection.ts";
import { tieWarnings } from "./ties.ts";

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
  /**
   * For `plug-in`: the support of an estimate that is reflected at its finite ends. The pilots are
   * then reflected too, so that an edge does not count as curvature.
   */
  readonly bounds?: Bounds;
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

/** A Gaussian kernel this share of the way from one mirror to the other leaves little but a level. */
const WIDEST_SHARE = 0.5;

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
      ...tieWarnings(sample, chosen.value * Math.sqrt(kernel.secondMoment)),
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
  const bounds = readBounds(options.bounds, sample);
  const pairs = once(() => reflectedPairSums(sample, bounds, computation));
  const widest = (WIDEST_SHARE * (bounds[1] - bounds[0])) / sigma;
  return {
    selection: { sample, method, kernel, sigma, pairs, widest },
    warnings: kernel.symmetric ? warnings : [...warnings, lopsided],
  };
}

/** Holds a plug-in bandwidth to the widest that is of any use between two mirrors. */
export function withinMirrors({ kernel, sigma, widest = Infinity }: Selection, h: number): number {
  return Math.min(h, (sigma * widest) / Math.sqrt(kernel.secondMoment));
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
