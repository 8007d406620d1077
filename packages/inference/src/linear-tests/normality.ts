import { GyrestatError, type NumericInput } from "@gyrestat/core";
import { ascending, checkOptions, choose, readValues, requireSize } from "@gyrestat/core/internal";
import { normal } from "@gyrestat/distributions";
import { asymptotic, type GroupedTest, testResult } from "../hypothesis/report.ts";
import { resampleModel } from "../resampling/null-model.ts";
import { byResamples, type ResampledTest } from "../resampling/resampled-test.ts";
import { NORMALITY_STATISTICS, type NormalityMethod } from "./normality-statistics.ts";
import { readRounding, type RoundingOptions, SIMULATED_UP_TO, TIES_IGNORED } from "./rounding.ts";
import { LINEAR_TEST_OPTIONS, type LinearTestOptions, takeRoute } from "../hypothesis/routes.ts";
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
  const [n, least] = [sorted.length, sorted[0]];
  const scores = new Float64Array(n);
  let [total, squares] = [0, 0];
  for (let i = 0; i < n; i++) total += scores[i] = (sorted[i] - least) / range;
  const mean = total / n;
  for (let i = 0; i < n; i++) squares += (scores[i] - mean) * (scores[i] - mean);
  const deviation = Math.sqrt(squares / (n - 1));
  for (let i = 0; i < n; i++) scores[i] = (scores[i] - mean) / deviation;
  return { scores, mu: sorted[0] + range * mean, sigma: range * deviation };
}

const MATCHING_STEPS = 4;

/**
 * Rounds a normal sample to whole numbers, like data with this mean and deviation. The statistic of
 * rounded values depends on both, so each sample is moved and stretched until, once rounded, it has
 * about those of the data. The first try allows for the 1/12 that rounding adds to a variance.
 */
function rounderOf(mean: number, deviation: number): (drawn: Float64Array) => Float64Array {
  const first = Math.sqrt(Math.max(deviation ** 2 - 1 / 12, deviation ** 2 / 2));
  return (drawn) => {
    const { scores } = standardize(ascending(drawn));
    const n = scores.length;
    const rounded = new Float64Array(n);
    let [centre, spread] = [mean, first];
    for (let step = 0; step < MATCHING_STEPS; step++) {
      let [total, squares] = [0, 0];
      for (let i = 0; i < n; i++) {
        const gap = (rounded[i] = Math.round(centre + spread * scores[i])) - mean;
        total += gap;
        squares += gap * gap;
      }
      const found = Math.sqrt(Math.max(0, squares - total ** 2 / n) / (n - 1));
      centre -= total / n;
      spread *= deviation / Math.max(found, deviation / 2);
    }
    return rounded;
  };
}

/** With wider classes than this many deviations, the simulated p-value is too large. */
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
  const sorted = ascending(values);
  const { scores, mu, sigma } = standardize(sorted);
  const { tied, lattice } = readRounding(sorted, options);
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
        estimate: (drawn: Float64Array) => standardize(ascending(drawn)).scores,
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
          "The values fall in so few classes that the p-value is too large, and says little of their shape.",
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
