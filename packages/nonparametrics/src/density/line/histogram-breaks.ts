import { GyrestatError, linearSpace, type NumericInput } from "@gyrestat/core";
import {
  checkCount,
  checkNumber,
  choose,
  readNumbers,
  rejectArgument,
} from "@gyrestat/core/internal";
import { referenceSpread, stagedFunctional } from "./functionals.ts";
import type { LineSample } from "./line-sample.ts";
import { pairSums } from "./pair-sums.ts";
import { roundingStep } from "./ties.ts";

/**
 * A rule for the width of the classes. `auto` is the lesser of Sturges's and Freedman and Diaconis's,
 * but no less than the step of rounded data. `plug-in` is Wand's (1997), in two stages.
 */
export type WidthRule = "auto" | "sturges" | "scott" | "freedman-diaconis" | "plug-in";

/** Give at most one of `width`, `bins` and `breaks`. */
export interface ClassOptions {
  /** A width, or a rule whose width is rounded to 1, 2 or 5 times a power of 10. Default `auto`. */
  readonly width?: number | WidthRule;
  /** With `width`: a point at which two classes meet, t₀ of eq. 2.1. Default 0. */
  readonly origin?: number;
  /** This many equal classes, from the least value to the greatest. */
  readonly bins?: number;
  /** The ends of the classes, in ascending order. They need not be even. */
  readonly breaks?: NumericInput;
  /** The end that belongs to a class. Default `left`, as in eq. 2.1; R's `hist` has `right`. */
  readonly closed?: "left" | "right";
}

/** A value within this share of a class's width from a break is on it: 0.3 is 3 × 0.1. */
const BREAK_SLACK = 1e-9;
/** Far from 0, rounding error calls for a greater share, up to this. */
const GREATEST_SLACK = 1e-3;
/** A rule is widened so as to give about this many classes at most. */
const MOST_BY_RULE = 1000;
const MOST_CLASSES = 1e7;
/** Decimal digits that survive arithmetic on doubles. */
const SURE_DIGITS = 15;
/** Those that survive in the difference of two neighbouring values. */
const STEP_DIGITS = 6;

/** How near a value must be to a break, between classes of this width, to be on it. */
export function breakSlack(end: number, width: number): number {
  const rounding = Math.min(GREATEST_SLACK * width, 2 * Number.EPSILON * Math.abs(end));
  return Math.max(BREAK_SLACK * width, rounding);
}

const sturges = ({ extent, size }: LineSample) =>
  (extent[1] - extent[0]) / Math.ceil(Math.log2(size) + 1);

function freedmanDiaconis(sample: LineSample): number {
  const [lower, upper] = sample.quartiles();
  return (2 * (upper - lower)) / Math.cbrt(sample.size);
}

/** The width of least AMISE, ∛(6 / (n R(f′))). */
function plugIn(sample: LineSample, stages: number, spread: "robust" | "standard-deviation") {
  const { sigma } = referenceSpread(sample, spread);
  const pairs = pairSums(sample);
  const { value } = stagedFunctional({ sample, sigma, pairs: () => pairs }, 2, stages);
  return sigma * Math.cbrt(-6 / (value * sample.size));
}

const WIDTH_RULES: Readonly<Record<WidthRule, (sample: LineSample) => number>> = {
  auto: (sample) => Math.min(sturges(sample), freedmanDiaconis(sample) || Infinity),
  sturges,
  scott: (sample) => plugIn(sample, 0, "standard-deviation"),
  "freedman-diaconis": freedmanDiaconis,
  "plug-in": (sample) => plugIn(sample, 2, "robust"),
};

/** The nearest in ratio of 1, 2 and 5 times a power of 10. */
function roundWidth(width: number): number {
  const exponent = Math.floor(Math.log10(width));
  const square = (width / 10 ** exponent) ** 2;
  return Number(`${square < 2 ? 1 : square < 10 ? 2 : square < 50 ? 5 : 10}e${exponent}`);
}

function widthByRule(sample: LineSample, name: WidthRule, warnings: string[]): number {
  const rule = choose("width", name, WIDTH_RULES);
  const [min, max] = sample.extent;
  if (min === max) {
    warnings.push("The sample has no spread, so the width of its one class is arbitrary.");
    return roundWidth(Math.max(1, Math.abs(min) / MOST_BY_RULE));
  }
  const width = rule(sample);
  if (!(width > 0)) {
    warnings.push("The interquartile range is 0, so Sturges's rule stands in.");
    return roundWidth(sturges(sample));
  }
  // Classes narrower than the rounding of the data would leave a comb of empty ones.
  const least = name === "auto" ? Number(roundingStep(sample).toPrecision(STEP_DIGITS)) : 0;
  if (max - min <= MOST_BY_RULE * Math.max(least, width)) return Math.max(least, roundWidth(width));
  warnings.push(
    `The sample spreads so far that the ${name} rule gives over ${MOST_BY_RULE} classes, so they were widened. Give breaks to look at the bulk of it.`,
  );
  return roundWidth((max - min) / MOST_BY_RULE);
}

function evenBreaks({ extent }: LineSample, width: number, options: ClassOptions): Float64Array {
  const origin = checkNumber("origin", options.origin ?? 0);
  const [first, last] = extent.map((value) => {
    const position = (value - origin) / width;
    // Half, so that an extreme value is surely within the slack of its outer break.
    const slack = breakSlack(value, width) / (2 * width);
    return options.closed === "right"
      ? Math.ceil(position - slack) - 1
      : Math.floor(position + slack);
  });
  if (!(last - first < MOST_CLASSES))
    rejectArgument("width", `wide enough for at most ${MOST_CLASSES} classes`, width);
  return new Float64Array(last - first + 2).map((_, k) => {
    const end = origin + (first + k) * width;
    const decimal = Number(end.toPrecision(SURE_DIGITS));
    return Math.abs(decimal - end) < breakSlack(end, width) / 2 ? decimal : end;
  });
}

/** The ends of the classes that the options ask for. */
export function histogramBreaks(
  sample: LineSample,
  options: ClassOptions,
): { readonly breaks: Float64Array; readonly warnings: readonly string[] } {
  const { width = "auto", bins } = options;
  const given = [options.width ?? options.origin, bins, options.breaks];
  if (given.filter((option) => option !== undefined).length > 1) {
    throw new GyrestatError(
      "invalid-argument",
      "Give only one of width (with origin), bins and breaks.",
    );
  }
  const warnings: string[] = [];
  let breaks: Float64Array;
  if (options.breaks !== undefined) {
    breaks = readNumbers("breaks", options.breaks);
  } else if (bins !== undefined) {
    checkNumber("bins", checkCount("bins", bins), { max: MOST_CLASSES });
    breaks = linearSpace(...sample.extent, bins + 1);
  } else {
    const step = typeof width === "string" ? widthByRule(sample, width, warnings) : width;
    breaks = evenBreaks(sample, checkNumber("width", step, { above: 0 }), options);
  }
  if (breaks.length >= 2 && breaks.every((end, k) => k === 0 || end > breaks[k - 1])) {
    return { breaks, warnings };
  }
  if (options.breaks !== undefined)
    rejectArgument("breaks", "two or more ascending numbers", breaks);
  throw new GyrestatError(
    "degenerate-sample",
    `The sample spans only ${sample.extent.join(" to ")}, which is too little for such narrow classes. Give a larger width.`,
  );
}
