import {
  circleGrid,
  cycleOf,
  type JobOptions,
  type MissingOptions,
  type NumericInput,
  randomStream,
  type Result,
  type SampleFacts,
  type Seed,
} from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkNumber,
  choose,
  factsOf,
  readNumbers,
  rejectArgument,
  reportProgress,
} from "@gyrestat/core/internal";
import { resampler } from "@gyrestat/inference";
import { type Bandwidth, BANDWIDTH_LIMITS } from "../bandwidth/bandwidth.ts";
import type { RegressionMethod } from "../regression/circle/smoothers.ts";
import { findFeatures, type SlopeClass } from "./features.ts";
import {
  independentBlocks,
  INTERVALS,
  LEAST_EFFECTIVE_SIZE,
  type SizerInterval,
} from "./intervals.ts";
import type { SizerModel } from "./model.ts";

export interface SizerOptions extends MissingOptions, JobOptions {
  /** One ring for each: ν for kernels, λ for the spline. Default: ten, from smooth to rough. */
  readonly bandwidths?: NumericInput;
  readonly interval?: SizerInterval;
  /** The significance level. Default 0.05. */
  readonly alpha?: number;
  /** Bootstrap resamples. Default 500. */
  readonly replicates?: number;
  /** Default 1, so that a map is the same each time. */
  readonly seed?: Seed;
  /** Angles in a ring. Default: 250 for a density, 150 for regression, more for narrow kernels. */
  readonly gridSize?: number;
}

/** One level of smoothing. Each array has an entry for each angle of the map. */
export interface SizerRing {
  readonly bandwidth: number;
  readonly estimate: Float64Array;
  /** Per radian. */
  readonly slope: Float64Array;
  readonly standardDeviation: Float64Array;
  /** The confidence interval of the slope. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly effectiveSize: Float64Array;
  /** The number of independent windows that the simultaneous normal interval allows for. */
  readonly blocks: number;
  readonly classes: readonly SlopeClass[];
  /** Where the significant peaks are, in the sample's frame. */
  readonly modes: readonly number[];
  readonly troughs: readonly number[];
}

export interface CircSizer extends Result<"circsizer">, SampleFacts {
  readonly smoother: "density" | RegressionMethod;
  readonly parameter: Bandwidth["parameter"];
  readonly interval: SizerInterval;
  readonly alpha: number;
  /** An even grid from 0, in the sample's frame. */
  readonly angles: Float64Array;
  /** In the order of the bandwidths. */
  readonly rings: readonly SizerRing[];
  /** Rice's estimate, for regression on a fixed design. */
  readonly noiseVariance?: number;
}

/** Checks the bandwidths of a map. */
export function readRings(given: NumericInput, parameter: Bandwidth["parameter"]): Float64Array {
  const bandwidths = readNumbers("bandwidths", given);
  if (bandwidths.length === 0) rejectArgument("bandwidths", "one or more numbers", "empty");
  const limits = { above: 0, max: BANDWIDTH_LIMITS[parameter].max };
  return bandwidths.map((value, r) => checkNumber(`bandwidths[${r}]`, value, limits));
}

/** Builds the intervals of a model and classifies every cell. */
export function buildMap(
  model: SizerModel,
  subject: SampleFacts & Pick<CircSizer, "smoother" | "parameter" | "noiseVariance" | "warnings">,
  bandwidths: Float64Array,
  options: SizerOptions & { readonly interval: SizerInterval; readonly innerReplicates?: number },
): CircSizer {
  const { interval } = options;
  const rule = choose("interval", interval, INTERVALS);
  const alpha = checkNumber("alpha", options.alpha ?? 0.05, { above: 0, below: 1 });
  const replicates = checkCount("replicates", options.replicates ?? 500, 2);
  const innerReplicates = checkCount("innerReplicates", options.innerReplicates ?? 250, 2);
  const random = randomStream(options.seed ?? 1);
  const { slope, deviation } = model.slopes(model.counts, random.split("deviation"), replicates);

  // One resample serves every ring.
  const pivots = slope.map((): Float64Array[] => []);
  if (rule.resamples) {
    const resample = resampler(model.counts);
    const stream = random.split("pivots");
    for (let b = 0; b < replicates; b++) {
      const star = model.slopes(resample(stream), stream, innerReplicates);
      star.slope.forEach((ring, r) => {
        for (let i = 0; i < ring.length; i++)
          ring[i] = (ring[i] - slope[r][i]) / star.deviation[r][i];
        pivots[r].push(ring);
      });
      reportProgress(options, b + 1, replicates);
    }
  }

  const angles = circleGrid(slope[0].length, cycleOf(subject.frame));
  const rings = Array.from(bandwidths, (bandwidth, r): SizerRing => {
    const effectiveSize = model.effectiveSize[r];
    const blocks = independentBlocks(subject.n, effectiveSize);
    const quantilesAt = rule.quantiles({ alpha, effectiveSize, blocks, pivots: pivots[r] });
    const lower = new Float64Array(angles.length);
    const upper = new Float64Array(angles.length);
    const classes = Array.from(angles, (_, i): SlopeClass => {
      const [low, high] = quantilesAt(i);
      // Both quantiles are subtracted; eq. 3.1 of the thesis has the second sign wrong.
      const end = (quantile: number, unknown: number) => {
        const value = slope[r][i] - quantile * deviation[r][i];
        return Number.isNaN(value) ? unknown : value;
      };
      lower[i] = end(high, -Infinity);
      upper[i] = end(low, Infinity);
      if (effectiveSize[i] < LEAST_EFFECTIVE_SIZE) return "sparse";
      return lower[i] > 0 ? "increasing" : upper[i] < 0 ? "decreasing" : "flat";
    });
    const { modes, troughs } = findFeatures(classes, model.estimate[r]);
    return {
      bandwidth,
      estimate: model.estimate[r],
      slope: slope[r],
      standardDeviation: deviation[r],
      lower,
      upper,
      effectiveSize,
      blocks,
      classes,
      modes: modes.map((i) => angles[i]),
      troughs: troughs.map((i) => angles[i]),
    };
  });

  const { smoother, parameter, noiseVariance } = subject;
  const allSparse = rings.every(({ classes }) => classes.every((cell) => cell === "sparse"));
  return asResult({
    kind: "circsizer",
    smoother,
    parameter,
    interval,
    alpha,
    angles,
    rings,
    ...(noiseVariance !== undefined && { noiseVariance }),
    ...factsOf(subject),
    warnings: [...subject.warnings, ...(allSparse ? ["Every cell is too sparse to judge."] : [])],
  });
}
