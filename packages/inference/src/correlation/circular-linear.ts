import { type AngleInput, extent, type NumericInput, type PairedSample, sum } from "@gyrestat/core";
import {
  checkChoice,
  checkOptions,
  readPairs,
  requireSize,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { uniformScores, valueRanks } from "../descriptive/ranks.ts";
import {
  byChiSquare,
  byF,
  P_VALUE_OPTIONS,
  resamples,
  smallSampleWarnings,
  testResult,
} from "../hypothesis/report.ts";
import { whiten, whitenAngles } from "../hypothesis/scores.ts";
import { rejectSample } from "../input/directions.ts";
import { pairsWithoutWeights } from "../input/rows.ts";
import { hasCounts } from "../input/weights.ts";
import { permutationOf, rowNumbers } from "../resampling/experiments.ts";
import { monteCarlo } from "../resampling/replicate.ts";
import {
  ASYMPTOTIC_FROM,
  type CorrelationOptions,
  type CorrelationTest,
  meanProduct,
} from "./association.ts";

const NAME = "A circular-linear correlation";

function ranked(pairs: PairedSample): PairedSample {
  const radians = uniformScores(pairs.radians, pairs.weights, pairs.n);
  return { ...pairs, radians, response: valueRanks(pairs.response, pairs.weights) };
}

/** The largest R² that n untied ranks can reach: a triangular wave is not a cosine. */
function largestRankFit(n: number): number {
  const angle = Math.PI / n;
  const cot2 = Math.tan(angle) ** -2;
  const squaredSums =
    n % 2 === 0
      ? 1 + 5 * cot2 + 4 * cot2 * cot2
      : (1 + Math.cos(angle)) ** 3 / (2 * Math.sin(angle) ** 4);
  return (24 * squaredSums) / (n * n * (n * n - 1));
}

/**
 * The correlation of an angle and a real variable, from 0 to 1, with a test of independence.
 *
 * - `mardia` (the default): the multiple correlation R of y with cos x and sin x. The statistic is
 *   F = (n - 3) R² / (2 (1 - R²)).
 * - `rank`: the same for ranks and uniform scores. The statistic is Mardia's U = (n - 1) R², which is
 *   χ²₂, and the correlation is the root of his D: R² as a share of its largest possible value.
 *
 * Under 50 pairs the default p-value is by permutation. O(n), or O(n log n) for ranks.
 *
 * @example
 * circularLinearCorrelation(windDirection, ozone, { method: "rank" }).pValue;
 */
export function circularLinearCorrelation(
  x: AngleInput,
  y: NumericInput,
  options: CorrelationOptions<"mardia" | "rank"> = {},
): CorrelationTest {
  checkOptions(options, [...SAMPLE_OPTIONS, ...P_VALUE_OPTIONS, "method"]);
  const byRank = checkChoice("method", options.method ?? "mardia", ["mardia", "rank"]) === "rank";
  const given = readPairs(x, y, options);
  const { n } = given;
  requireSize(given, 4, NAME);
  const permuted = resamples(options, "permutation", n < ASYMPTOTIC_FROM && hasCounts(given));
  const rows = permuted ? pairsWithoutWeights(given) : given;
  const pairs = byRank ? ranked(rows) : rows;
  const columns = whitenAngles(pairs, pairs.radians);
  // Whitening takes a column of tiny numbers for rounding error, whatever their unit.
  const size = Math.max(...extent(pairs.response).map(Math.abs)) || 1;
  const [response] = whiten(pairs, [pairs.response.map((value) => value / size)]);
  if (columns.length === 0 || !response) rejectSample(NAME, "both x and y to vary");
  const fitOf = (order: Int32Array) =>
    Math.min(1, sum(columns.map((column) => meanProduct(pairs, column, response, order) ** 2)));
  const order = rowNumbers(response.length);
  const fit = fitOf(order);
  const [between, residual] = [columns.length, n - 1 - columns.length];
  const statistic = byRank ? (n - 1) * fit : (residual * fit) / (between * (1 - fit));
  const limit = byRank ? byChiSquare(statistic, between) : byF(statistic, between, residual);
  const significance = permuted
    ? monteCarlo("permutation", fit, permutationOf(order, fitOf), options)
    : limit;
  return testResult(pairs, {
    test: byRank ? "Mardia rank correlation" : "Mardia correlation",
    nullHypothesis: "The angle and the real variable are independent.",
    correlation: Math.sqrt(byRank ? Math.min(1, fit / largestRankFit(n)) : fit),
    statistic,
    ...significance,
    warnings: smallSampleWarnings(significance, n, ASYMPTOTIC_FROM),
  });
}
