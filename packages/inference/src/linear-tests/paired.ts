import { GyrestatError, type MissingOptions, type NumericInput, sum } from "@gyrestat/core";
import {
  betaCdf,
  checkChoice,
  checkNumber,
  checkOptions,
  orderOf,
  readColumns,
} from "@gyrestat/core/internal";
import {
  type AlternativeOptions,
  readAlternative,
  sidedPValue,
} from "../hypothesis/alternative.ts";
import { exact, smallSampleWarnings, testResult } from "../hypothesis/report.ts";
import { signedSumLaw } from "../laws/rank-laws.ts";
import { signFlipsOf } from "../resampling/experiments.ts";
import { replicate } from "../resampling/replicate.ts";
import { byResamples } from "../resampling/resampled-test.ts";
import {
  byExactLaw,
  byNormalLaw,
  RANK_TEST_OPTIONS,
  type RankTestOptions,
} from "./rank-p-value.ts";
import { type SidedTest, takeRoute } from "../hypothesis/routes.ts";

interface DifferenceOptions extends MissingOptions {
  /** The median of x, or of x - y, under the null hypothesis. Default 0. */
  readonly median?: number;
}

export interface SignedRankOptions extends RankTestOptions, DifferenceOptions {
  /** Differences of 0 are dropped before ranking (the default), or after it, as Pratt (1959) does. */
  readonly zeros?: "drop" | "pratt";
}

export interface SignTestOptions extends DifferenceOptions, AlternativeOptions {
  /** Default `exact`. */
  readonly pValueMethod?: "exact" | "asymptotic";
  /** Of the normal approximation. Default true. */
  readonly continuityCorrection?: boolean;
}

/** A test of one sample, or of the differences within pairs. */
export interface PairedTest extends SidedTest {
  /** How many differences are 0, and so have no sign. */
  readonly zeros: number;
}

type Arguments<Options> = [options?: Options] | [y: NumericInput, options?: Options];

const EXACT_UP_TO = 200;
const NORMAL_FROM = 20;

function splitArguments<Options extends object>(rest: Arguments<Options>) {
  const [first] = rest;
  const isColumn =
    typeof first === "object" && first !== null && ("length" in first || "values" in first);
  const paired = isColumn || rest.length > 1;
  return {
    y: paired ? ((first ?? null) as NumericInput) : undefined,
    options: ((paired ? rest[1] : first) ?? {}) as Options,
  };
}

/** The differences, and how far rounding may have moved each: 0.3 - 0.1 must tie with 0.5 - 0.3. */
function readDifferences(x: NumericInput, y: NumericInput | undefined, options: DifferenceOptions) {
  const median = checkNumber("median", options.median ?? 0);
  const inputs: Record<string, NumericInput> = y === undefined ? { x } : { x, y };
  const { columns, ...facts } = readColumns(inputs, options);
  const second = (i: number) => (y === undefined ? 0 : columns.y[i]);
  const errors = columns.x.map(
    (value, i) =>
      (Number.EPSILON / 2) *
      (Math.abs(value) + Math.abs(second(i)) + Math.abs(median) + Math.abs(value - second(i))),
  );
  const differences = columns.x.map((value, i) => {
    const difference = value - second(i) - median;
    return Math.abs(difference) <= errors[i] ? 0 : difference;
  });
  const subject = y === undefined ? "x" : "x - y";
  const zeros = differences.filter((difference) => difference === 0).length;
  if (zeros === facts.n) {
    throw new GyrestatError(
      "degenerate-sample",
      `${subject} is ${median} in every complete row, so there is no sign to test.`,
    );
  }
  const sides = {
    "two-sided": `${subject} tends to lie on one side of ${median}.`,
    less: `${subject} tends to be under ${median}.`,
    greater: `${subject} tends to be over ${median}.`,
  };
  return { facts, differences, errors, zeros, subject, median, sides };
}

/** The mid-ranks of the sizes of the differences that are not 0, ascending, with their signs. */
function signedRanks(differences: Float64Array, errors: Float64Array, zeros: number): Float64Array {
  const sizes = differences.map(Math.abs);
  const order = orderOf(sizes).subarray(zeros);
  const ranks = new Float64Array(order.length);
  const tied = (i: number, j: number) => sizes[j] - sizes[i] <= errors[i] + errors[j];
  for (let from = 0, to = 1; from < order.length; from = to++) {
    while (to < order.length && tied(order[from], order[to])) to++;
    for (let k = from; k < to; k++)
      ranks[k] = (Math.sign(differences[order[k]]) * (from + to + 1)) / 2;
  }
  return ranks;
}

/**
 * Wilcoxon's signed-rank test that x, or the difference x - y within pairs, is symmetric about
 * `median`. Its statistic V is the sum of the ranks, by size, of the positive differences. Up to 200
 * differences the p-value is exact, given any ties and zeros; beyond, it is from the normal law.
 * Differences that are equal but for floating-point rounding count as ties. O(n log n).
 *
 * @example
 * signedRankTest(after, before, { alternative: "greater" }).pValue;
 * signedRankTest(weights, { median: 500 }).pValue;
 */
export function signedRankTest(x: NumericInput, ...rest: Arguments<SignedRankOptions>): PairedTest {
  const { y, options } = splitArguments(rest);
  checkOptions(options, [...RANK_TEST_OPTIONS, "median", "zeros"]);
  const alternative = readAlternative(options);
  const pratt = checkChoice("zeros", options.zeros ?? "drop", ["drop", "pratt"]) === "pratt";
  const { facts, differences, errors, zeros, ...words } = readDifferences(x, y, options);
  const signed = signedRanks(differences, errors, zeros);
  const ranks = signed.map((rank) => Math.abs(rank) + (pratt ? zeros : 0));
  const statisticOf = (signs: ArrayLike<number>) => {
    let total = 0;
    for (let k = 0; k < ranks.length; k++) if (signs[k] > 0) total += ranks[k];
    return total;
  };
  const statistic = statisticOf(signed);
  const affordable = (pratt ? facts.n : ranks.length) <= EXACT_UP_TO;
  const approximate = ranks.length < NORMAL_FROM ? "permutation" : "asymptotic";
  const verdict = takeRoute(options, affordable ? "exact" : approximate, {
    exact: () => byExactLaw(signedSumLaw(ranks), statistic, alternative),
    asymptotic() {
      const variance = sum(ranks.map((rank) => rank * rank)) / 4;
      return byNormalLaw(statistic - sum(ranks) / 2, variance, alternative, options);
    },
    permutation() {
      const resampled = replicate(signFlipsOf(ranks.length, statisticOf), options);
      return byResamples("permutation", statistic, resampled, options, alternative);
    },
  });
  return testResult(facts, {
    test: "Wilcoxon signed-rank",
    nullHypothesis: `${words.subject} is symmetric about ${words.median}.`,
    alternative,
    alternativeHypothesis: words.sides[alternative],
    statistic,
    ...verdict,
    zeros,
    warnings: smallSampleWarnings(verdict, ranks.length, NORMAL_FROM, "the sample, zeros aside,"),
  });
}

/**
 * The sign test that x, or the difference x - y within pairs, is as often over `median` as under it.
 * It needs no symmetry. Its statistic counts the positive differences, and is binomial once the zeros
 * are dropped. O(n). García-Portugués (2023), eq. 6.25.
 *
 * @example
 * signTest(after, before).pValue;
 */
export function signTest(x: NumericInput, ...rest: Arguments<SignTestOptions>): PairedTest {
  const { y, options } = splitArguments(rest);
  checkOptions(options, [
    "missing",
    "median",
    "alternative",
    "pValueMethod",
    "continuityCorrection",
  ]);
  const alternative = readAlternative(options);
  const { facts, differences, zeros, ...words } = readDifferences(x, y, options);
  const signs = facts.n - zeros;
  const statistic = differences.filter((difference) => difference > 0).length;
  const atLeast = (count: number) => (count === 0 ? 1 : betaCdf(0.5, count, signs - count + 1));
  const verdict = takeRoute(options, "exact", {
    exact: () =>
      exact(
        sidedPValue({ lower: atLeast(signs - statistic), upper: atLeast(statistic) }, alternative),
      ),
    asymptotic: () => byNormalLaw(statistic - signs / 2, signs / 4, alternative, options),
  });
  return testResult(facts, {
    test: "Sign",
    nullHypothesis: `${words.subject} is as likely to be over ${words.median} as under it.`,
    alternative,
    alternativeHypothesis: words.sides[alternative],
    statistic,
    ...verdict,
    zeros,
    warnings: smallSampleWarnings(verdict, signs, NORMAL_FROM, "the sample, zeros aside,"),
  });
}
