import type { NumericInput, Result } from "@gyrestat/core";
import {
  asResult,
  checkOptions,
  choose,
  deviationOf,
  rejectArgument,
} from "@gyrestat/core/internal";
import { type Bandwidth, givenBandwidth } from "../bandwidth/bandwidth.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { KernelInput, KernelName } from "../kernel/kernels.ts";
import type { BernsteinMixture } from "./bernstein.ts";
import {
  exactBootstrap,
  rankBootstrap,
  smoothBootstrap,
  uniformBootstrap,
} from "./bootstrap-selectors.ts";
import { readRelativeKernel } from "./curves.ts";
import { cwikMielniczuk, ruleOfThumb, sheatherJones } from "./equation-selectors.ts";
import {
  GRADE_OPTIONS,
  type GradedSamples,
  type GradeMethod,
  type GradeOptions,
  gradeSamples,
  readTwoSamples,
  type TwoSamples,
} from "./grades.ts";
import {
  bernsteinReference,
  type Selection,
  type Selector,
  SELECTOR_OPTIONS,
  type SelectorOptions,
} from "./selection.ts";

/**
 * In Molanes López (2007), `sheather-jones` is h_SJ2, or h_SJ1 with empirical grades, and
 * `cwik-mielniczuk` is b_3c. The bootstraps `exact-bootstrap`, `bootstrap`, `uniform-bootstrap` and
 * `smooth-bootstrap` are h_CE, h_MC, h_SUMC and h_SMC.
 */
export type RelativeSelector =
  | "sheather-jones"
  | "cwik-mielniczuk"
  | "rule-of-thumb"
  | "exact-bootstrap"
  | "bootstrap"
  | "uniform-bootstrap"
  | "smooth-bootstrap";

/** Each selector, with the kernel and the grades that it was made for. */
const SELECTORS: Record<RelativeSelector, readonly [Selector, KernelName, GradeMethod]> = {
  "sheather-jones": [sheatherJones, "epanechnikov", "smooth"],
  "cwik-mielniczuk": [cwikMielniczuk, "epanechnikov", "empirical"],
  "rule-of-thumb": [ruleOfThumb, "epanechnikov", "smooth"],
  "exact-bootstrap": [exactBootstrap, "gaussian", "empirical"],
  bootstrap: [rankBootstrap, "gaussian", "empirical"],
  "uniform-bootstrap": [uniformBootstrap, "gaussian", "smooth"],
  "smooth-bootstrap": [smoothBootstrap, "gaussian", "smooth"],
};

export interface RelativeSmoothingOptions extends GradeOptions, SelectorOptions {
  /** Default: `epanechnikov`, or `gaussian` with a bootstrap selector. */
  readonly kernel?: KernelInput;
}

export const SMOOTHING_OPTIONS: readonly (keyof RelativeSmoothingOptions)[] = [
  ...GRADE_OPTIONS,
  ...SELECTOR_OPTIONS,
  "kernel",
];

export interface RelativeBandwidthOptions extends RelativeSmoothingOptions {
  /** Default `sheather-jones`. */
  readonly method?: RelativeSelector;
}

/** A bandwidth on the scale of t, for one kernel and one way of grading. */
export interface RelativeBandwidth extends Selection {
  readonly kernel: string;
  readonly grades: GradeMethod;
  readonly referenceBandwidth?: number;
}

/** Under this size in either sample, a selector has next to nothing to go on. */
const SMALL_SAMPLE = 10;
/** Grades with a standard deviation under this fill only a sliver of [0, 1]. */
const BUNCHED = 0.05;

/** Warns if a selector had little to go on, or chose a kernel wider than the grades. */
export function doubtsAbout({ facts, grades }: GradedSamples, kernel: Kernel, h: number): string[] {
  const least = Math.min(facts.referenceSize, facts.comparisonSize);
  if (least < SMALL_SAMPLE) return [`A sample of ${least} is too small for a reliable bandwidth.`];
  const blurred =
    deviationOf(grades.values) < Math.min(BUNCHED, h * Math.sqrt(kernel.secondMoment));
  const warning =
    "The grades are bunched more tightly than the kernel, so the curve is sharper than it is drawn. Try a smaller bandwidth, or swap the samples.";
  return blurred ? [warning] : [];
}

/** Grades two samples and settles the kernel and bandwidth, from a number, a name or a selection. */
export function settleSmoothing(
  samples: TwoSamples,
  wanted: number | RelativeSelector | Bandwidth,
  options: RelativeSmoothingOptions,
): { data: GradedSamples; kernel: Kernel; bandwidth: RelativeBandwidth } {
  const earlier: Partial<RelativeBandwidth> = typeof wanted === "object" ? (wanted ?? {}) : {};
  const [select, usualKernel, usualGrades] =
    typeof wanted === "string"
      ? choose("The selector", wanted, SELECTORS)
      : [() => givenBandwidth(wanted, "h"), earlier.kernel, earlier.grades];
  const kernel = readRelativeKernel(
    options.kernel ?? (usualKernel as KernelName | undefined) ?? "epanechnikov",
  );
  if (earlier.kernel !== undefined && earlier.kernel !== kernel.name) {
    rejectArgument("kernel", `"${earlier.kernel}", which the bandwidth is for`, kernel.name);
  }
  const data = gradeSamples(samples, options, usualGrades ?? "smooth");
  const selection = select(data, kernel, options);
  const doubts = typeof wanted === "string" ? doubtsAbout(data, kernel, selection.value) : [];
  const bandwidth = asResult({
    ...selection,
    kernel: kernel.name,
    grades: data.method,
    referenceBandwidth: data.referenceBandwidth,
    warnings: [...new Set([...data.warnings, ...selection.warnings, ...doubts])],
  });
  return { data, kernel, bandwidth };
}

/**
 * Chooses the bandwidth of {@link relativeDensity}; Molanes López (2007), sections 2.3 and 2.4. The
 * equations are solved on a logarithmic grid, and the largest root is taken. With none, the status
 * is `fallback`. After sorting, their cost hardly depends on the sample sizes.
 *
 * @example
 * relativeDensityBandwidth(controls, cases, { method: "smooth-bootstrap", seed: 1 }).value;
 */
export function relativeDensityBandwidth(
  reference: NumericInput,
  comparison: NumericInput,
  options: RelativeBandwidthOptions = {},
): RelativeBandwidth {
  checkOptions(options, [...SMOOTHING_OPTIONS, "method"]);
  const { method = "sheather-jones" } = options;
  if (typeof method !== "string") rejectArgument("method", "a selector's name", method);
  return settleSmoothing(readTwoSamples(reference, comparison, options), method, options).bandwidth;
}

export interface BernsteinOptions extends GradeOptions, Pick<SelectorOptions, "components"> {}

export interface BernsteinRelativeDensity
  extends Result<"bernstein-relative-density">, BernsteinMixture {
  /** Of the estimate of R whose increments are the masses. */
  readonly cdfBandwidth: number;
}

/**
 * The relative density as a mixture of N beta densities, which is the selectors' reference; Molanes
 * López (2007), eq. 2.33. It has derivatives of every order and needs no boundary correction.
 *
 * @example
 * bernsteinRelativeDensity(controls, cases, { components: 30 }).derivative(1)(0.5);
 */
export function bernsteinRelativeDensity(
  reference: NumericInput,
  comparison: NumericInput,
  options: BernsteinOptions = {},
): BernsteinRelativeDensity {
  checkOptions(options, [...GRADE_OPTIONS, "components"]);
  const data = gradeSamples(readTwoSamples(reference, comparison, options), options, "smooth");
  return asResult({
    kind: "bernstein-relative-density",
    ...bernsteinReference(data, options.components),
    warnings: data.warnings,
  });
}
