import { findRoot, linearSpace, logSumExp } from "@gyrestat/core";
import { asResult, checkCount, normalDerivative } from "@gyrestat/core/internal";
import { checkPoint } from "../law.ts";
import { readComponentWeights } from "../mixing.ts";
import { type MixtureSampleOptions, sampleMixture } from "../mixture-sample.ts";
import type { LinearDistribution } from "./distribution.ts";
import { linearMixture } from "./mixture.ts";
import { normal, type NormalParameters } from "./normal.ts";

export interface NormalComponent extends NormalParameters {
  /** Positive. */
  readonly weight: number;
}

export interface NormalMixtureParameters {
  /** In the order given, with weights that sum to 1. */
  readonly components: readonly NormalComponent[];
}

/** A mixture of normal laws on the line. */
export interface NormalMixture extends LinearDistribution<NormalMixtureParameters> {
  readonly mean: number;
  readonly variance: number;
  /** A derivative of the density, by default the first. Order 0 is the density. */
  readonly derivative: (x: number, order?: number) => number;
  /** The local maxima of the density, from left to right. */
  readonly modes: () => Float64Array;
  readonly sample: (n: number, options: MixtureSampleOptions) => Float64Array;
  /** The same sample, with the component that each value came from, counted from 0. */
  readonly labelledSample: (
    n: number,
    options: MixtureSampleOptions,
  ) => { readonly values: Float64Array; readonly labels: Int32Array };
}

/** A mode lies where some component is concave, so within σ of its mean. This grid covers that. */
const MODE_SCAN = { reach: 1.05, points: 211 };

function findModes(components: readonly NormalComponent[]): Float64Array {
  // The slope of ln f, which keeps its sign where f underflows.
  function slope(x: number): number {
    const logs = components.map(
      ({ weight, mu, sigma }) => Math.log(weight / sigma) - ((x - mu) / sigma) ** 2 / 2,
    );
    const total = logSumExp(logs);
    return components.reduce(
      (value, { mu, sigma }, m) => value + (Math.exp(logs[m] - total) * (mu - x)) / sigma / sigma,
      0,
    );
  }
  const steps = [...linearSpace(-MODE_SCAN.reach, MODE_SCAN.reach, MODE_SCAN.points)];
  const grid = Float64Array.from(
    components.flatMap(({ mu, sigma }) => steps.map((z) => mu + sigma * z)),
  ).sort();
  const slopes = grid.map(slope);
  const modes: number[] = [];
  for (let i = 1; i < grid.length; i++) {
    if (slopes[i - 1] > 0 && slopes[i] <= 0) {
      modes.push(findRoot(slope, { lower: grid[i - 1], upper: grid[i] }).x);
    }
  }
  return Float64Array.from(modes);
}

/**
 * The mixture Σ wₘ N(μₘ, σₘ²). The weights are scaled to sum to 1, and are equal if all are left
 * out. García-Portugués (2023), section 2.4.3. A value costs O(components).
 *
 * @example
 * const law = normalMixture([
 *   { weight: 0.7, mu: 0, sigma: 1 },
 *   { weight: 0.3, mu: 3, sigma: 0.5 },
 * ]);
 * law.modes();
 * law.derivative(1.5, 2);
 */
export function normalMixture(
  components: readonly (NormalParameters & { readonly weight?: number })[],
): NormalMixture {
  const weights = readComponentWeights(components, ["mu", "sigma"]);
  const law = linearMixture(components.map(normal), { weights });
  const parts = components.map(({ mu, sigma }, m) => ({ weight: weights[m], mu, sigma }));
  const labelledSample = (n: number, options: MixtureSampleOptions) =>
    sampleMixture(n, options, {
      weights,
      width: 1,
      sizes: "multinomial",
      drawRow: (random, m, into, at) => (into[at] = parts[m].mu + parts[m].sigma * random.normal()),
    });
  return asResult({
    ...law,
    family: "normal mixture",
    parameters: { components: parts },
    mean: law.mean as number,
    variance: law.variance as number,
    derivative(x, order = 1) {
      checkPoint(x);
      checkCount("order", order, 0);
      let total = 0;
      for (const { weight, mu, sigma } of parts) {
        total += (weight * normalDerivative(order, (x - mu) / sigma)) / sigma ** (order + 1);
      }
      return total;
    },
    modes: () => findModes(parts),
    sample: (n, options) => labelledSample(n, options).values,
    labelledSample,
  });
}
