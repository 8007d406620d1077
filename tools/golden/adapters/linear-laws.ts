import {
  matrixColumn,
  matrixRows,
  type RandomStream,
  rStream,
  sampleIndices,
  sum,
} from "@gyrestat/core";
import { multinomialSampler } from "@gyrestat/core/internal";
import {
  beta,
  binomial,
  exponential,
  gamma,
  multivariateNormalMixture,
  normal,
  poisson,
  studentT,
  uniform,
} from "@gyrestat/distributions";
import { type Adapter, type GoldenCase, mapValues } from "../case.ts";

type Draws = (numbers: readonly number[], seed: RandomStream) => ArrayLike<number>;

const fromOne = (indices: Int32Array) => indices.map((index) => index + 1);

/** By the shape of an R call, what it draws, given the numbers in it. */
const CALLS: readonly (readonly [RegExp, Draws])[] = [
  [/^runif/, ([n], seed) => uniform({ lower: 0, upper: 1 }).sample(n, { seed })],
  [/^rnorm/, ([n], seed) => normal({ mu: 0, sigma: 1 }).sample(n, { seed })],
  [/^rexp/, ([n], seed) => exponential({ rate: 1 }).sample(n, { seed })],
  [/^rgamma/, ([n, shape], seed) => gamma({ shape, rate: 1 }).sample(n, { seed })],
  [/^rt/, ([n, degreesOfFreedom], seed) => studentT({ degreesOfFreedom }).sample(n, { seed })],
  [/^rbeta/, ([n, a, b], seed) => beta({ a, b }).sample(n, { seed })],
  [/^rpois/, ([n, lambda], seed) => poisson({ lambda }).sample(n, { seed })],
  [/^rbinom/, ([n, trials, p], seed) => binomial({ trials, p }).sample(n, { seed })],
  [/rmultinom/, ([, n, ...p], seed) => multinomialSampler(n, Float64Array.from(p))(seed)],
  [
    /^sample\(1:.*prob/,
    ([, count, size, ...weights], seed) =>
      fromOne(
        sampleIndices(count, { size, replace: true, weights: weights.slice(0, count), seed }),
      ),
  ],
  [
    /^sample.*replace=TRUE/,
    ([count, size], seed) => fromOne(sampleIndices(count, { size, replace: true, seed })),
  ],
  [/^sample/, ([count, size], seed) => fromOne(sampleIndices(count, { size, seed }))],
];

/** The keys of the case's value are the calls. */
function drawEach({ input, value }: GoldenCase<{ seed: number }, string, Record<string, unknown>>) {
  return mapValues(value, (_, call) => {
    const draw = CALLS.find(([shape]) => shape.test(call))?.[1];
    if (!draw) throw new Error(`No sampler answers to ${call}.`);
    const seed = rStream(input.seed);
    const draws = draw((call.match(/[\d.]+/g) ?? []).map(Number), seed);
    return { draws, nextUniform: seed.uniform() };
  });
}

interface MixtureInput {
  readonly seed: number;
  readonly n: number;
  readonly means: number[][];
  readonly covs: number[][];
  readonly weights: number[];
}

export const LINEAR_LAWS_ADAPTERS: Readonly<Record<string, Adapter>> = {
  "rng-continuous: R streams, each from a fresh seed, and the next uniform afterwards": drawEach,
  "rng-discrete: R streams, each from a fresh seed, and the next uniform afterwards": drawEach,
  "rng-mixture: bivariate mixture sample of claims 10-12 (L2717)"({
    input: { seed, n, means, covs, weights },
    value,
  }: GoldenCase<MixtureInput, string, { firstRows: unknown[] }>) {
    const law = multivariateNormalMixture(
      means.map((mean, m) => ({
        weight: weights[m],
        mean,
        covariance: { rows: mean.length, columns: mean.length, values: covs[m] },
      })),
    );
    const { points, labels } = law.labelledSample(n, { seed: rStream(seed) });
    return {
      counts: weights.map((_, m) => labels.filter((label) => label === m).length),
      firstRows: matrixRows(points).slice(0, value.firstRows.length),
      columnMeans: means[0].map((_, k) => sum(matrixColumn(points, k)) / n),
    };
  },
};
