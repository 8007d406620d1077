import type { NumericInput, RandomStream, RowFacts, SampleOptions } from "@gyrestat/core";
import {
  asResult,
  checkNumber,
  checkOptions,
  floorIndex,
  meanOf,
  once,
  orderOf,
  readValues,
  type RealSample,
  SAMPLE_OPTIONS,
  weightedSampler,
} from "@gyrestat/core/internal";
import { checkPoint, sampler } from "../law.ts";
import { type Atoms, type DiscreteDistribution, STEP_TOLERANCE } from "./distribution.ts";

export interface FiniteParameters {
  /** In any order. The weights of equal values add up. */
  readonly values: NumericInput;
  /** One for each value; they are scaled to sum to 1. Default: equal. */
  readonly weights?: NumericInput;
}

/** The law that puts equal mass on each observation. Its `cdf` is the empirical one. */
export interface EmpiricalDistribution extends DiscreteDistribution<Atoms>, RowFacts {}

/** The distinct values in ascending order, and the weight of each. */
function tabulate({ values, weights }: RealSample): { points: Float64Array; counts: Float64Array } {
  const order = weights && orderOf(values);
  const sorted = order ? Float64Array.from(order, (row) => values[row]) : values.toSorted();
  const counts = new Float64Array(sorted.length);
  let size = 0;
  for (let i = 0; i < sorted.length; i++) {
    if (size === 0 || sorted[i] !== sorted[size - 1]) sorted[size++] = sorted[i];
    counts[size - 1] += order ? weights[order[i]] : 1;
  }
  return { points: sorted.slice(0, size), counts: counts.slice(0, size) };
}

function lawOf(family: string, sample: RealSample): DiscreteDistribution<Atoms> {
  const { points, counts } = tabulate(sample);
  const size = points.length;
  // Entry i is the weight before point i, or from it on. Each is summed from its own small end.
  const before = new Float64Array(size + 1);
  const onwards = new Float64Array(size + 1);
  for (let i = 0; i < size; i++) before[i + 1] = before[i] + counts[i];
  for (let i = size - 1; i >= 0; i--) onwards[i] = onwards[i + 1] + counts[i];
  const total = before[size];
  const mean = meanOf(points, counts);
  const atoms = () => ({ values: points.slice(), masses: counts.map((count) => count / total) });
  const place = (x: number) => floorIndex(points, checkPoint(x));
  const pmf = (x: number) => (points[place(x)] === x ? counts[place(x)] / total : 0);
  const pick = once(() => {
    const { values, weights } = sample;
    return weights
      ? weightedSampler(weights)
      : (random: RandomStream) => random.integer(values.length);
  });
  const draw = (random: RandomStream) => sample.values[pick()(random)];
  return {
    kind: "discrete-distribution",
    family,
    parameters: atoms(),
    support: [points[0], points[size - 1]],
    mean,
    variance: meanOf(
      points.map((x) => (x - mean) ** 2),
      counts,
    ),
    pmf,
    logPmf: (x) => Math.log(pmf(x)),
    cdf: (x) => before[place(x) + 1] / total,
    survival: (x) => onwards[place(x) + 1] / onwards[0],
    quantile(p) {
      if (checkNumber("p", p, { min: 0, max: 1 }) === 1) return points[size - 1];
      return points[floorIndex(before, p * total * (1 - STEP_TOLERANCE))];
    },
    atoms,
    draw,
    sample: sampler(draw),
  };
}

/**
 * The law given by a table of values and their weights. O(k log k) for k values, and then O(log k)
 * for a probability, a quantile or a draw.
 *
 * @example
 * finiteDistribution({ values: [1, 2, 5], weights: [0.5, 0.3, 0.2] }).cdf(2); // 0.8
 */
export function finiteDistribution(parameters: FiniteParameters): DiscreteDistribution<Atoms> {
  checkOptions(parameters, ["values", "weights"]);
  const { values, weights } = parameters;
  return asResult(lawOf("finite", readValues("values", values, { weights })));
}

/**
 * The empirical law of a sample. Its `cdf` is Fₙ(x) = #{Xᵢ ≤ x} / n, its `variance` has divisor n,
 * and its `sample` is a bootstrap resample. García-Portugués (2023), eq. 1.1. O(n log n), and then
 * O(log n) a value.
 *
 * @example
 * empiricalDistribution([3, 1, 4, 1, 5]).cdf(3); // 0.6
 */
export function empiricalDistribution(
  data: NumericInput,
  options: SampleOptions = {},
): EmpiricalDistribution {
  checkOptions(options, SAMPLE_OPTIONS);
  const sample = readValues("data", data, options);
  return asResult({ ...lawOf("empirical", sample), n: sample.n, missing: sample.missing });
}
