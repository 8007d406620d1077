import { GyrestatError, type NumericInput } from "@gyrestat/core";
import {
  checkOptions,
  choose,
  deviationOf,
  meanOf,
  readValues,
  requireSize,
} from "@gyrestat/core/internal";
import { normal } from "@gyrestat/distributions";
import { asymptotic, type GroupedTest, testResult } from "../hypothesis/report.ts";
import { resampleModel } from "../resampling/null-model.ts";
import { byResamples, type ResampledTest } from "../resampling/resampled-test.ts";
import { NORMALITY_STATISTICS, type NormalityMethod } from "./normality-statistics.ts";
import { readRounding, type RoundingOptions, SIMULATED_UP_TO, TIES_IGNORED } from "./rounding.ts";
import { LINEAR_TEST_OPTIONS, type LinearTestOptions, takeRoute } from "./routes.ts";
import { SORTED_COST } from "./transforms.ts";

export interface NormalityTestOptions
  extends LinearTestOptions<"asymptotic" | "simulation">, RoundingOptions {
  /** Default: `shapiro-wilk`, or `anderson-darling` for more than 5,000 values. */
  readonly method?: NormalityMethod;
}

export interface NormalityTest extends ResampledTest, GroupedTest {
  /** The mean, and the standard deviation with divisor n - 1. */
  readonly parameters: { readonly mu: number; readonly sigma: number };
}

/** Ascending values, moved to mean 0 and deviation 1. */
function standardize(sorted: Float64Array) {
  const range = sorted[sorted.length - 1] - sorted[0];
  if (range === 0) {
    throw new GyrestatError(
      "degenerate-sample",
      `Every value is ${sorted[0]}, so x has no shape to test.`,
    );
  }
  // On the unit interval no square overflows or vanishes.
  const scores = new Float64Array(sorted.length);
  for (let i = 0; i < scores.length; i++) scores[i] = (sorted[i] - sorted[0]) / range;
  const [mean, deviation] = [meanOf(scores), deviationOf(scores)];
  for (let i = 0; i < scores.length; i++) scores[i] = (scores[i] - mean) / deviation;
  return { scores, mu: sorted[0] + range * mean, sigma: range * deviation };
}

/**
 * Rounds a normal sample to whole numbers, like data with this mean and deviation. The statistic of
 * rounded values depends on their spread, so each sample is first given exactly that of the data, less
 * the 1/12 that rounding adds to a variance.
 */
function rounderOf(mean: number, deviation: number): (drawn: Float64Array) => Float64Array {
  const spread = Math.sqrt(Math.max(deviation ** 2 - 1 / 12, deviation ** 2 / 2));
  return (drawn) => standardize(drawn.sort()).scores.map((z) => Math.round(mean + spread * z));
}

/** With wider classes than this many deviations, Sheppard's correction starts to fail. */
const COARSE_WIDTH = 1.25;

/**
 * Tests whether a sample comes from any normal law, by the statistic of Shapiro and Wilk, Shapiro and
 * Francia, Anderson and Darling, Cramér and von Mises, or Lilliefors. O(n log n).
 * García-Portugués (2023), section 6.1.2.
 *
 * The `asymptotic` p-values are the published fits, as in R. They reject rounded normal data far too
 * often, so up to 5,000 rounded values the default is a `simulation` of normal samples that are rounded
 * alike. So it is for a sample too small for the fit.
 *
 * @example
 * normalityTest(residuals).pValue;
 * normalityTest(heights, { method: "anderson-darling", classWidth: 0.5 });
 */
export function normalityTest(x: NumericInput, options: NormalityTestOptions = {}): NormalityTest {
  checkOptions(options, [...LINEAR_TEST_OPTIONS, "method", "classWidth"]);
  const { values, ...facts } = readValues("x", x, options);
  const { n } = facts;
  requireSize(facts, 3, "A test of normality");
  const usual =
    n <= NORMALITY_STATISTICS["shapiro-wilk"].sizes[1] ? "shapiro-wilk" : "anderson-darling";
  const chosen = choose("method", options.method ?? usual, NORMALITY_STATISTICS);
  const { scores, mu, sigma } = standardize(values.sort());
  const { tied, lattice } = readRounding(values, options);
  const statisticOf = chosen.prepare(n);
  const statistic = statisticOf(scores);
  const [least, most] = chosen.sizes;

  const simulates = n < least || (lattice !== undefined && n <= SIMULATED_UP_TO);
  const verdict = takeRoute(options, simulates ? "simulation" : "asymptotic", {
    asymptotic() {
      const pValue = chosen.pValue(statistic, n);
      const warnings = [];
      if (tied)
        warnings.push(
          TIES_IGNORED + (lattice ? ' pValueMethod "simulation" allows for their rounding.' : ""),
        );
      if (n < least || n > most) {
        const covered = n < least ? `at least ${least}` : `at most ${most}`;
        warnings.push(
          `The p-value is rough: its formula was fitted to samples of ${covered} values.`,
        );
      }
      if (pValue === chosen.floor)
        warnings.push("The p-value is an upper bound: its formula ends here.");
      return { ...asymptotic(pValue), warnings };
    },
    simulation() {
      const model = {
        estimate: (drawn: Float64Array) => standardize(drawn.sort()).scores,
        statistics: (_: Float64Array, drawn: Float64Array) => ({ statistic: statisticOf(drawn) }),
      };
      const record =
        lattice && rounderOf((mu - lattice.origin) / lattice.width, sigma / lattice.width);
      const [resampled] = resampleModel(
        model,
        normal({ mu: 0, sigma: 1 }),
        { n, record, cost: SORTED_COST * n },
        ["statistic"],
        options,
      );
      const warnings = tied && !lattice ? [TIES_IGNORED] : [];
      if (lattice && lattice.width > COARSE_WIDTH * sigma) {
        warnings.push(
          "The values fall in so few classes that the p-value is rough, and says little of their shape.",
        );
      }
      return {
        ...byResamples("simulation", statistic, resampled, options, chosen.side),
        ...(lattice && { classWidth: lattice.width }),
        warnings,
      };
    },
  });
  return testResult(facts, {
    test: `${chosen.title} normality`,
    nullHypothesis: `The distribution${"classWidth" in verdict ? ", before rounding," : ""} is normal.`,
    statistic,
    ...verdict,
    parameters: { mu, sigma },
  });
}
