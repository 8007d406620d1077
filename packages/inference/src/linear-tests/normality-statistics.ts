import { normalCdf, normalLogCdf, normalPdf, normalQuantile } from "@gyrestat/core";
import { polynomialValue } from "@gyrestat/core/internal";
import type { DistanceName } from "./distances.ts";
import { DISTANCES, transformsOf } from "./transforms.ts";

export type NormalityMethod =
  "shapiro-wilk" | "shapiro-francia" | "anderson-darling" | "cramer-von-mises" | "lilliefors";

/** A statistic of normality, and the published fit to its null law. */
export interface NormalityStatistic {
  readonly title: string;
  /** Which of its values speak against normality. */
  readonly side: "less" | "greater";
  /** The sample sizes that the fit covers. */
  readonly sizes: readonly [least: number, most: number];
  /** For a sample size, the statistic of ascending values with mean 0 and deviation 1. */
  readonly prepare: (n: number) => (scores: Float64Array) => number;
  readonly pValue: (statistic: number, n: number) => number;
  /** The least p-value that the fit can give, if it has one. */
  readonly floor?: number;
}

const STANDARD_NORMAL = {
  cdf: normalCdf,
  logCdf: normalLogCdf,
  logSurvival: (z: number) => normalLogCdf(-z),
};

const distance = (name: DistanceName) => () => (scores: Float64Array) =>
  DISTANCES[name](transformsOf(scores, STANDARD_NORMAL));

/** A Taylor step of Φ⁻¹ with s (1 + |z|) under this errs by less than 1e-13. */
const SHORT_STEP = 0.01;

/**
 * Blom's approximation to the expected normal order statistics. Where they lie close, each follows
 * from an earlier one by the Taylor series of Φ⁻¹ in s = Δp / φ(z).
 */
function blomScores(n: number): Float64Array {
  const scores = new Float64Array(n);
  for (let i = 0; 2 * i + 1 < n;) {
    const z = normalQuantile((i + 5 / 8) / (n + 1 / 4));
    const step = 1 / ((n + 1 / 4) * normalPdf(z));
    const z2 = z * z;
    const third = (1 + 2 * z2) / 6;
    const fourth = (z * (7 + 6 * z2)) / 24;
    const fifth = (7 + z2 * (46 + 24 * z2)) / 120;
    for (let s = 0; s * (1 - z) < SHORT_STEP && 2 * i + 1 < n; s += step, i++) {
      scores[i] = z + s * (1 + s * (z / 2 + s * (third + s * (fourth + s * fifth))));
      scores[n - 1 - i] = -scores[i];
    }
  }
  return scores;
}

function squaresOf(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i] * values[i];
  return total;
}

function squaredCorrelationWith(weights: Float64Array): (scores: Float64Array) => number {
  const scale = squaresOf(weights) * (weights.length - 1);
  return (scores) => {
    let product = 0;
    for (let i = 0; i < scores.length; i++) product += weights[i] * scores[i];
    return Math.min(1, (product * product) / scale);
  };
}

/** Royston's (1992) corrections to the outermost two weights, as polynomials in 1/√n. */
const END_CORRECTIONS = [
  [0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056],
  [0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633],
];

function shapiroWilkWeights(n: number): Float64Array {
  const scores = blomScores(n);
  if (n === 3) return scores;
  const length = Math.sqrt(squaresOf(scores));
  const ends = Float64Array.from(
    END_CORRECTIONS.slice(0, n > 5 ? 2 : 1),
    (correction, k) => scores[n - 1 - k] / length + polynomialValue(correction, n ** -0.5),
  );
  const inner = squaresOf(scores.subarray(ends.length, n - ends.length));
  const scale = Math.sqrt((1 - 2 * squaresOf(ends)) / inner);
  for (let i = 0; i < n; i++) scores[i] *= scale;
  ends.forEach((end, k) => ([scores[k], scores[n - 1 - k]] = [-end, end]));
  return scores;
}

/** Royston's (1992) normalising transforms of W; for n = 3 the law is known. */
function shapiroWilkPValue(w: number, n: number): number {
  if (n === 3) return (6 / Math.PI) * (Math.asin(Math.sqrt(w)) - Math.PI / 3);
  const misfit = Math.log1p(-w);
  if (n < 12) {
    const mean = polynomialValue([0.544, -0.39978, 0.025054, -0.0006714], n);
    const deviation = Math.exp(polynomialValue([1.3822, -0.77857, 0.062767, -0.0020322], n));
    return normalCdf((mean + Math.log(0.459 * n - 2.273 - misfit)) / deviation);
  }
  const mean = polynomialValue([-1.5861, -0.31082, -0.083751, 0.0038915], Math.log(n));
  const deviation = Math.exp(polynomialValue([-0.4803, -0.082676, 0.0030302], Math.log(n)));
  return normalCdf((mean - misfit) / deviation);
}

/** Royston (1993). */
function shapiroFranciaPValue(w: number, n: number): number {
  const [u, v] = [Math.log(n), Math.log(Math.log(n))];
  const mean = -1.2725 + 1.0521 * (v - u);
  return normalCdf((mean - Math.log1p(-w)) / (1.0308 - 0.26758 * (v + 2 / u)));
}

/** Polynomials, each with the value up to which it holds. */
type Pieces = readonly (readonly [upTo: number, coefficients: readonly number[]])[];

const LILLIEFORS_PIECES: Pieces = [
  [0.302, [1]],
  [0.5, [2.76773, -19.828315, 80.709644, -138.55152, 81.218052]],
  [0.9, [-4.901232, 40.662806, -97.490286, 94.029866, -32.355711]],
  [Infinity, [6.198765, -19.558097, 23.186922, -12.234627, 2.423045]],
];

/** Dallal and Wilkinson (1986) under 0.1, and a fit in Stephens's (1974) modified statistic above. */
function lillieforsPValue(statistic: number, n: number): number {
  const m = Math.min(n, 100);
  const d = statistic * (n / m) ** 0.49 * Math.sqrt(m + 2.78019);
  const level = polynomialValue([-0.122119, 0.974598, 1.67997], m ** -0.5);
  const small = Math.exp(polynomialValue([level, 2.99587, -7.01256], d));
  if (small <= 0.1) return small;
  const modified = statistic * (Math.sqrt(n) - 0.01 + 0.85 / Math.sqrt(n));
  const piece = LILLIEFORS_PIECES.findIndex(([upTo]) => modified <= upTo);
  return polynomialValue(LILLIEFORS_PIECES[piece][1], modified);
}

/** D'Agostino and Stephens (1986), table 4.9: two pieces of ln (1 - p), and then two of ln p. */
function stephensFit(modifier: readonly number[], pieces: Pieces, floor: number) {
  return {
    floor,
    pValue(statistic: number, n: number) {
      const modified = statistic * polynomialValue(modifier, 1 / n);
      const piece = pieces.findIndex(([upTo]) => modified < upTo);
      if (piece < 0) return floor;
      const log = polynomialValue(pieces[piece][1], modified);
      return piece < 2 ? -Math.expm1(log) : Math.exp(log);
    },
  };
}

export const NORMALITY_STATISTICS: Readonly<Record<NormalityMethod, NormalityStatistic>> = {
  "shapiro-wilk": {
    title: "Shapiro-Wilk",
    side: "less",
    sizes: [3, 5000],
    prepare: (n) => squaredCorrelationWith(shapiroWilkWeights(n)),
    pValue: shapiroWilkPValue,
  },
  "shapiro-francia": {
    title: "Shapiro-Francia",
    side: "less",
    sizes: [5, 5000],
    prepare: (n) => squaredCorrelationWith(blomScores(n)),
    pValue: shapiroFranciaPValue,
  },
  "anderson-darling": {
    title: "Anderson-Darling",
    side: "greater",
    sizes: [8, Infinity],
    prepare: distance("anderson-darling"),
    ...stephensFit(
      [1, 0.75, 2.25],
      [
        [0.2, [-13.436, 101.14, -223.73]],
        [0.34, [-8.318, 42.796, -59.938]],
        [0.6, [0.9177, -4.279, -1.38]],
        [10, [1.2937, -5.709, 0.0186]],
      ],
      3.7e-24,
    ),
  },
  "cramer-von-mises": {
    title: "Cramér-von Mises",
    side: "greater",
    sizes: [8, Infinity],
    prepare: distance("cramer-von-mises"),
    ...stephensFit(
      [1, 0.5],
      [
        [0.0275, [-13.953, 775.5, -12542.61]],
        [0.051, [-5.903, 179.546, -1515.29]],
        [0.092, [0.886, -31.62, 10.897]],
        [1.1, [1.111, -34.242, 12.832]],
      ],
      7.37e-10,
    ),
  },
  lilliefors: {
    title: "Lilliefors",
    side: "greater",
    sizes: [5, Infinity],
    prepare: distance("kolmogorov-smirnov"),
    pValue: lillieforsPValue,
  },
};
