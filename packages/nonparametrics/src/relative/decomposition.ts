import type { NumericInput, Result } from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkOptions,
  choose,
  deviationOf,
  meanOf,
  rejectArgument,
  sortedQuantile,
} from "@gyrestat/core/internal";
import type { TwoSampleFacts } from "./curves.ts";
import { readTwoSamples } from "./grades.ts";
import {
  type CompleteRelativeDensity,
  RELATIVE_DENSITY_OPTIONS,
  relativeDensity,
  type RelativeDensityOptions,
} from "./relative-density.ts";

export interface DecompositionOptions extends RelativeDensityOptions {
  /** What the reference is moved to match. Default `median`. */
  readonly location?: "median" | "mean";
  /** Whether it is moved by adding or, for positive data, by multiplying. Default `additive`. */
  readonly shift?: "additive" | "multiplicative";
  /** What it is then stretched to match, about that location. Default `none`. */
  readonly scale?: "none" | "interquartile-range" | "standard-deviation";
}

export interface RelativeDecomposition extends Result<"relative-decomposition">, TwoSampleFacts {
  /** What was added to the reference, or the factor that it was multiplied by. */
  readonly shift: number;
  /** The factor by which it was then stretched; 1 if no scale was asked for. */
  readonly stretch: number;
  readonly overall: CompleteRelativeDensity;
  /** The moved reference against the reference. */
  readonly location: CompleteRelativeDensity;
  /** The stretched reference against the moved one. */
  readonly scale?: CompleteRelativeDensity;
  /** The comparison against the adjusted reference: all that is left. */
  readonly shape: CompleteRelativeDensity;
}

const LOCATIONS = { median: (sorted: Float64Array) => sortedQuantile(sorted, 0.5), mean: meanOf };
const SCALES = {
  none: undefined,
  "interquartile-range": (sorted: Float64Array) =>
    sortedQuantile(sorted, 0.75) - sortedQuantile(sorted, 0.25),
  "standard-deviation": deviationOf,
};

function ratio(name: string, top: number, bottom: number): number {
  const wrong = [top, bottom].find((value) => !(value > 0));
  if (wrong !== undefined) rejectArgument(`The ${name} of each sample`, "above 0", wrong);
  return top / bottom;
}

/**
 * Splits a relative density into what a change of location explains, what a change of scale does,
 * and a change of shape: r(t) = r_L(t) r_S(R_L(t)), after Handcock and Morris (1999); Molanes López
 * (2007), section 1.4.3. Each part is estimated alone, so the estimates multiply only roughly. Only
 * the overall curve has a band, as the adjusted samples are not independent.
 *
 * @example
 * relativeDecomposition(wages1980, wages2020, { shift: "multiplicative" }).shape;
 */
export function relativeDecomposition(
  reference: NumericInput,
  comparison: NumericInput,
  options: DecompositionOptions = {},
): RelativeDecomposition {
  checkOptions(options, [...RELATIVE_DENSITY_OPTIONS, "location", "shift", "scale"]);
  const { location = "median", shift: how = "additive", scale = "none", ...smoothing } = options;
  const samples = readTwoSamples(reference, comparison, options);
  const { reference: x, comparison: y } = samples;
  const [from, to] = [x, y].map((sorted) => choose("location", location, LOCATIONS)(sorted));
  const adds = checkChoice("shift", how, ["additive", "multiplicative"]) === "additive";
  const shift = adds ? to - from : ratio(location, to, from);
  const moved = x.map((value) => (adds ? value + shift : value * shift));
  const spreadOf = choose("scale", scale, SCALES);
  const stretch = spreadOf ? ratio(scale, spreadOf(y), spreadOf(moved)) : 1;
  const adjusted = spreadOf ? moved.map((value) => to + stretch * (value - to)) : moved;

  const part = (first: Float64Array, second: Float64Array) =>
    relativeDensity(first, second, { ...smoothing, level: null });
  const parts = {
    overall: relativeDensity(x, y, smoothing),
    location: part(x, moved),
    scale: spreadOf && part(moved, adjusted),
    shape: part(adjusted, y),
  };
  return asResult({
    kind: "relative-decomposition",
    shift,
    stretch,
    ...parts,
    ...samples.facts,
    warnings: Object.entries(parts).flatMap(
      ([name, fit]) => fit?.warnings.map((warning) => `In the ${name} curve: ${warning}`) ?? [],
    ),
  });
}
