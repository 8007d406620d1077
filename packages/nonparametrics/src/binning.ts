import {
  type AngleInput,
  circleGrid,
  cycleOf,
  type NumericInput,
  type Result,
  type Sample,
  type SampleFacts,
  type SampleOptions,
  TWO_PI,
} from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkCount,
  checkOptions,
  factsOf,
  readPairs,
  readSample,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";

/** `simple` gives each angle to the nearest centre; `linear` shares it between the nearest two. */
export type BinningMethod = "simple" | "linear";

export interface BinningOptions extends SampleOptions {
  readonly bins: number;
  /** Default: `linear`. */
  readonly method?: BinningMethod;
  /** A real value for each angle, to be averaged in each bin. */
  readonly response?: NumericInput;
}

export interface BinnedAngles extends Result<"binned-angles">, SampleFacts {
  /** Evenly spaced in the sample's frame; the first bin is centred on 0. */
  readonly centres: Float64Array;
  readonly counts: Float64Array;
  /** The mean response in each bin; NaN where the count is 0. */
  readonly means?: Float64Array;
}

/** In bin widths. An angle on an edge goes up, even if converting its unit left it just short. */
const EDGE_SLACK = 1e-9;

/** The weight and the weighted response that each bin gets from a checked sample. */
export function binSample(
  { radians, weights, response }: Sample & { readonly response?: Float64Array },
  bins: number,
  method: BinningMethod = "linear",
): { counts: Float64Array; means: Float64Array } {
  checkChoice("The binning method", method, ["simple", "linear"]);
  const counts = new Float64Array(checkCount("bins", bins));
  const totals = new Float64Array(bins);
  const add = (bin: number, share: number, row: number) => {
    const weight = weights ? share * weights[row] : share;
    counts[bin % bins] += weight;
    if (response) totals[bin % bins] += weight * response[row];
  };
  for (let row = 0; row < radians.length; row++) {
    const position = (radians[row] * bins) / TWO_PI;
    const bin = Math.floor(position + EDGE_SLACK + (method === "simple" ? 0.5 : 0));
    const spill = method === "simple" || position - bin < EDGE_SLACK ? 0 : position - bin;
    add(bin, 1 - spill, row);
    add(bin + 1, spill, row);
  }
  return { counts, means: totals.map((total, bin) => total / counts[bin]) };
}

/**
 * Gathers angles into equal bins round the circle, conserving the total weight and the total
 * response. Oliveira (2013), section 2.3.2. O(n).
 *
 * @example
 * binAngles(direction, { bins: 16, method: "simple", response: speed });
 */
export function binAngles(data: AngleInput, options: BinningOptions): BinnedAngles {
  checkOptions(options, [...SAMPLE_OPTIONS, "bins", "method", "response"]);
  const { bins, method, response } = options;
  const sample = response ? readPairs(data, response, options) : readSample(data, options);
  const { counts, means } = binSample(sample, bins, method);
  const empty = counts.filter((count) => count === 0).length;
  return asResult({
    kind: "binned-angles",
    centres: circleGrid(bins, cycleOf(sample.frame)),
    counts,
    ...(response && { means }),
    ...factsOf(sample),
    warnings: response && empty > 0 ? [`${empty} bins are empty and have no mean.`] : [],
  });
}
