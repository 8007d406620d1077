import { GyrestatError, type NumericInput } from "@gyrestat/core";
import {
  checkChoice,
  checkNumber,
  checkOptions,
  choose,
  quote,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { SEARCH_OPTIONS } from "../../bandwidth/search.ts";
import { type LineSample, readLineSample } from "./line-sample.ts";
import { type LineBandwidth, prepareSelection, runSelector } from "./selection.ts";
import {
  criterionOf,
  DENSITY_SELECTORS,
  type DensitySelectorOptions,
  LINE_CRITERIA,
  type LineDensityCriterion,
  type LineDensitySelector,
} from "./selectors.ts";

export interface LineDensityBandwidthOptions extends DensitySelectorOptions {
  /** Default `plug-in`. */
  readonly method?: LineDensitySelector;
}

export interface DensityCriterionOptions extends Pick<
  DensitySelectorOptions,
  "weights" | "missing" | "kernel" | "spread" | "computation" | "pilot"
> {
  readonly method: LineDensityCriterion;
}

const SHARED = [...SAMPLE_OPTIONS, "method", "kernel", "spread", "computation"] as const;
const PARTICULAR = [
  "stages",
  "derivative",
  "bounds",
  "pilot",
  "root",
  "range",
  "search",
  "tolerance",
] as const;

/** Looks a selector up, and refuses an option that it would ignore. */
function selectorFor(method: LineDensitySelector, options: DensitySelectorOptions) {
  const selector = choose("The bandwidth selector", method, DENSITY_SELECTORS);
  const idle = PARTICULAR.find(
    (key) => options[key] !== undefined && !selector.takes.includes(key),
  );
  if (idle === undefined) return selector;
  const takers = Object.entries(DENSITY_SELECTORS).filter(([, { takes }]) => takes.includes(idle));
  throw new GyrestatError(
    "invalid-argument",
    `The selector ${quote(method)} has no option ${quote(idle)}. It belongs to ${takers.map(([name]) => name).join(", ")}.`,
  );
}

/** Runs a density selector on a prepared sample. */
export function selectDensityBandwidth(
  sample: LineSample,
  method: LineDensitySelector,
  options: DensitySelectorOptions = {},
): LineBandwidth {
  const selector = selectorFor(method, options);
  return runSelector(sample, method, options, {
    ...selector,
    select: (selection) => selector.select(selection, options),
  });
}

/**
 * Chooses the bandwidth h of a kernel density estimate on the line; García-Portugués (2023), section
 * 2.4, and Molanes López (2007), section 1.3.1. The default is the two-stage direct plug-in.
 * Cross-validation and the bootstrap are worked out for the Gaussian kernel, and carried to another
 * by the ratio of their AMISE-optimal bandwidths. Large samples are binned, at a cost of O(n).
 *
 * Whole weights count repeated rows. Other weights give the sample the size (Σw)² / Σw². Check
 * `status` and `warnings`: ties can send cross-validation to the end of its range.
 *
 * @example
 * densityBandwidth(durations, { method: "least-squares-cv" }).value;
 * densityBandwidth(durations, { derivative: 1 }); // for the slope of the density
 */
export function densityBandwidth(
  data: NumericInput,
  options: LineDensityBandwidthOptions = {},
): LineBandwidth {
  checkOptions(options, [...SHARED, ...SEARCH_OPTIONS, ...PARTICULAR]);
  const { method = "plug-in" } = options;
  return selectDensityBandwidth(readLineSample(data, options), method, options);
}

/**
 * The function of h that a selector of {@link densityBandwidth} minimises. For `likelihood-cv` it is
 * minus the mean log of the leave-one-out densities.
 *
 * @example
 * logSpace(0.05, 2, 200).map(densityCriterion(durations, { method: "biased-cv" }));
 */
export function densityCriterion(
  data: NumericInput,
  options: DensityCriterionOptions,
): (h: number) => number {
  checkOptions(options, [...SHARED, "pilot"]);
  const method = checkChoice("method", options.method, LINE_CRITERIA);
  selectorFor(method, options);
  const { selection } = prepareSelection(readLineSample(data, options), method, options);
  const { criterion } = criterionOf(method, selection, options.pilot);
  return (h) => criterion(checkNumber("h", h, { above: 0 }));
}
