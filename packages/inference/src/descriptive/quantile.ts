import {
  type AngleInput,
  cycleOf,
  extent,
  fromRadians,
  type NumericInput,
  type Result,
  type SampleFacts,
  type SampleOptions,
  toRadians,
  wrap,
} from "@gyrestat/core";
import {
  asResult,
  checkNumber,
  checkOptions,
  collapseTies,
  factsOf,
  floorIndex,
  readNumbers,
  readSample,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { rejectSample, SAME_ANGLE } from "../input/directions.ts";
import { medianOf } from "./median.ts";

function runningTotals(weights: Float64Array): Float64Array {
  let passed = 0;
  return weights.map((weight) => (passed += weight));
}

/**
 * Quantiles in the sample's frame. The circle is cut opposite the median, and order statistics are
 * interpolated as on the line (Hyndman and Fan's type 7). If some weight is under 1, the
 * smallest counts as one observation, so shares and counts agree. O(n log n).
 *
 * @example
 * circularQuantiles(angles([340, 350, 0, 10, 20], { unit: "degrees" }), { probabilities: [0.25, 0.75] }); // 350, 10
 */
export function circularQuantiles(
  data: AngleInput,
  options: SampleOptions & {
    /** Default: 0, 0.25, 0.5, 0.75 and 1. */
    readonly probabilities?: NumericInput;
  } = {},
): Float64Array {
  checkOptions(options, [...SAMPLE_OPTIONS, "probabilities"]);
  const probabilities = readNumbers(
    "probabilities",
    options.probabilities ?? [0, 0.25, 0.5, 0.75, 1],
  );
  const sample = readSample(data, options);
  const median =
    medianOf(sample).median ??
    rejectSample("A quantile", "a median, but opposed angles tie for it");
  const cut = median - Math.PI;
  const { radians, weights } = collapseTies({
    ...sample,
    radians: sample.radians.map((theta) => wrap(theta - cut)),
  });
  const passed = runningTotals(weights);
  const step = Math.min(1, extent(sample.weights ?? [1])[0]);
  return probabilities.map((p) => {
    const from = (sample.n - step) * checkNumber("Each probability", p, { min: 0, max: 1 });
    // No row weighs less than one step, so a step covers two distinct angles at most.
    const first = Math.min(radians.length - 1, floorIndex(passed, from) + 1);
    const next = Math.min(radians.length - 1, first + 1);
    const share = Math.max(0, 1 - (passed[first] - from) / step);
    const offset = radians[first] + share * (radians[next] - radians[first]);
    return fromRadians(cut + offset, sample.frame);
  });
}

export interface EmpiricalDistribution extends Result<"empirical-distribution">, SampleFacts {
  /** The distinct angles, ascending from the frame's zero. */
  readonly angles: Float64Array;
  /** The share of the sample at or before each. */
  readonly probabilities: Float64Array;
  /** The share on the arc from 0 to an angle of the frame, ends included. One whole cycle gives 1. */
  cdf(angle: number): number;
}

/**
 * The empirical distribution function, from the zero of the sample's frame. O(n log n).
 *
 * @example
 * empiricalDistribution(angles([10, 20, 200], { unit: "degrees" })).cdf(90); // 2/3
 */
export function empiricalDistribution(
  data: AngleInput,
  options: SampleOptions = {},
): EmpiricalDistribution {
  checkOptions(options, SAMPLE_OPTIONS);
  const sample = readSample(data, options);
  const { radians, weights } = collapseTies(sample);
  const passed = runningTotals(weights);
  const probabilities = passed.map((weight) => weight / passed[passed.length - 1]);
  return asResult({
    kind: "empirical-distribution",
    ...factsOf(sample),
    angles: radians.map((theta) => fromRadians(theta, sample.frame)),
    probabilities,
    cdf(angle) {
      if (checkNumber("angle", angle) === cycleOf(sample.frame)) return 1;
      return probabilities[floorIndex(radians, toRadians(angle, sample.frame) + SAME_ANGLE)] ?? 0;
    },
    warnings: [],
  });
}
