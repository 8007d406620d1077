import type { AngleInput, PairedSample, RandomStream, Sample } from "@gyrestat/core";
import {
  checkOptions,
  choose,
  meanResultant,
  requireSize,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { uniformScores } from "../descriptive/ranks.ts";
import {
  byNormal,
  P_VALUE_OPTIONS,
  resamples,
  type Significance,
  smallSampleWarnings,
  testResult,
} from "../hypothesis/report.ts";
import {
  ON_DIAMETER,
  rejectSample,
  requireMean,
  requireSpread,
  WEAK_MEAN,
} from "../input/directions.ts";
import { pairsWithoutWeights, readAnglePairs } from "../input/rows.ts";
import { hasCounts, meanOf } from "../input/weights.ts";
import { permutationOf, rowNumbers } from "../resampling/experiments.ts";
import { monteCarlo, type ResamplingOptions } from "../resampling/replicate.ts";
import {
  ASYMPTOTIC_FROM,
  type CorrelationOptions,
  type CorrelationTest,
  meanProduct,
} from "./association.ts";

export type CircularCorrelationMethod = "jammalamadaka-sarma" | "fisher-lee" | "rank";

interface Coefficient {
  /** For the rows of y in a given order. */
  readonly correlation: (order: Int32Array) => number;
  readonly statistic: (correlation: number) => number;
  readonly limit: (statistic: number, options: ResamplingOptions) => Significance;
  readonly warnings: string[];
}

const NAME = "A circular correlation";
/** From this squared ratio of signal to noise, the Fisher-Lee numerator is as good as normal. */
const STRONG_MEAN = 200;

/** One variable's unit vectors, with the cosine along its mean direction. */
function marginOf(sample: Sample) {
  const { direction, length, variance } = meanResultant(sample);
  requireSpread(variance, NAME);
  const [cos, sin] = [Math.cos, Math.sin].map((f) =>
    sample.radians.map((theta) => f(theta - (direction ?? sample.radians[0]))),
  );
  const [cc, cs, ss] = [
    meanOf(sample, cos, cos),
    meanOf(sample, cos, sin),
    meanOf(sample, sin, sin),
  ];
  if (ss < ON_DIAMETER) rejectSample(NAME, "angles that do not all lie on one diameter");
  return { cos, sin, length, cc, cs, ss, strength: sample.n * length * length };
}

const marginsOf = (pairs: PairedSample) =>
  [pairs, { ...pairs, radians: pairs.response }].map(marginOf);

function jammalamadakaSarma(pairs: PairedSample): Coefficient {
  for (const radians of [pairs.radians, pairs.response]) {
    requireMean({ ...pairs, radians }, "The Jammalamadaka-Sarma coefficient");
  }
  const [x, y] = marginsOf(pairs);
  const products = x.sin.map((sine, i) => sine * y.sin[i]);
  const spread = meanOf(pairs, products, products);
  return {
    correlation: (order) => meanProduct(pairs, x.sin, y.sin, order) / Math.sqrt(x.ss * y.ss),
    statistic: (r) => (spread === 0 ? 0 : r * Math.sqrt((pairs.n * x.ss * y.ss) / spread)),
    limit: byNormal,
    warnings:
      Math.min(x.strength, y.strength) < WEAK_MEAN
        ? [
            'A variable has no clear mean direction, which this coefficient needs. Pass { method: "fisher-lee" }.',
          ]
        : [],
  };
}

/** The sum over pairs is the determinant of the mean of (cos x, sin x)ᵀ(cos y, sin y). */
function fisherLee(pairs: PairedSample): Coefficient {
  const { n } = pairs;
  const [x, y] = marginsOf(pairs);
  const scale = Math.sqrt((x.cc * x.ss - x.cs ** 2) * (y.cc * y.ss - y.cs ** 2));
  // Under independence that matrix is R̄ₓR̄ᵧ in one corner, plus Gaussian noise whose covariance is the
  // product of the margins' own. Their triangular factors, sine first, reduce it to this form.
  const rest = ({ cc, cs, ss, length }: typeof x) => Math.max(0, cc - length ** 2 - (cs * cs) / ss);
  const signal = Math.sqrt(n) * x.length * y.length;
  const noise = Math.sqrt(rest(x) * rest(y));
  const unit = Math.sqrt(x.ss * y.ss) / scale;
  const draw = (random: RandomStream) => {
    const corner = signal + noise * random.normal();
    return unit * Math.abs(corner * random.normal() - noise * random.normal() * random.normal());
  };
  return {
    correlation(order) {
      const mean = (a: Float64Array, b: Float64Array) => meanProduct(pairs, a, b, order);
      return (
        (mean(x.cos, y.cos) * mean(x.sin, y.sin) - mean(x.cos, y.sin) * mean(x.sin, y.cos)) / scale
      );
    },
    statistic: (r) => (n - 1) * r,
    limit: (statistic, options) =>
      signal ** 2 >= STRONG_MEAN * noise ** 2
        ? byNormal(statistic / (unit * Math.sqrt(signal ** 2 + 2 * noise ** 2)))
        : monteCarlo("simulation", Math.abs(statistic), { cost: 1, draw }, options),
    warnings: [],
  };
}

function rank(pairs: PairedSample): Coefficient {
  const [radians, response] = [pairs.radians, pairs.response].map((column) =>
    uniformScores(column, pairs.weights, pairs.n),
  );
  return fisherLee({ ...pairs, radians, response });
}

const METHODS = {
  "jammalamadaka-sarma": { test: "Jammalamadaka-Sarma correlation", of: jammalamadakaSarma },
  "fisher-lee": { test: "Fisher-Lee correlation", of: fisherLee },
  rank: { test: "Fisher-Lee rank correlation", of: rank },
};

/**
 * The correlation of two angles, from -1 to 1, with a two-sided test of independence. It is positive
 * when both increase together, each in the sense of its own frame.
 *
 * - `jammalamadaka-sarma` (the default): that of sin(x - x̄) and sin(y - ȳ); the statistic is a z score.
 * - `fisher-lee`: that of sin(xᵢ - xⱼ) and sin(yᵢ - yⱼ) over all pairs, which needs no mean direction;
 *   the statistic is (n - 1) r. Its limit law is simulated, unless clear means make it normal.
 * - `rank`: Fisher and Lee's coefficient of the uniform scores.
 *
 * Under 50 pairs the default p-value is by permutation. O(n), or O(n log n) for ranks.
 *
 * @example
 * circularCorrelation(morningWind, noonWind, { method: "fisher-lee" }).correlation;
 */
export function circularCorrelation(
  x: AngleInput,
  y: AngleInput,
  options: CorrelationOptions<CircularCorrelationMethod> = {},
): CorrelationTest {
  checkOptions(options, [...SAMPLE_OPTIONS, ...P_VALUE_OPTIONS, "method"]);
  const { test, of } = choose("method", options.method ?? "jammalamadaka-sarma", METHODS);
  const given = readAnglePairs(x, y, options);
  requireSize(given, 3, NAME);
  const permuted = resamples(options, "permutation", given.n < ASYMPTOTIC_FROM && hasCounts(given));
  const pairs = permuted ? pairsWithoutWeights(given) : given;
  const coefficient = of(pairs);
  const order = rowNumbers(pairs.radians.length);
  const correlation = Math.max(-1, Math.min(1, coefficient.correlation(order)));
  const statistic = coefficient.statistic(correlation);
  const size = (moved: Int32Array) => Math.abs(coefficient.correlation(moved));
  const significance = permuted
    ? monteCarlo("permutation", size(order), permutationOf(order, size), options)
    : coefficient.limit(statistic, options);
  return testResult(pairs, {
    test,
    nullHypothesis: "The two angles are independent.",
    correlation,
    statistic,
    ...significance,
    warnings: [
      ...coefficient.warnings,
      ...smallSampleWarnings(significance, pairs.n, ASYMPTOTIC_FROM),
    ],
  });
}
