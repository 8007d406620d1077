import { type NumericInput, type RowFacts, sum } from "@gyrestat/core";
import { checkOptions, logGamma, readColumns, rejectArgument } from "@gyrestat/core/internal";
import { type AlternativeOptions, readAlternative } from "../hypothesis/alternative.ts";
import { testResult } from "../hypothesis/report.ts";
import { permutationOf, rowNumbers, signFlipsOf } from "../resampling/experiments.ts";
import {
  checkStatistic,
  rearrangementRoutes,
  type Rearrangements,
  STATISTIC_SIDES,
} from "../resampling/rearrangements.ts";
import { readTwoSamples, SAME_LAW } from "./pooled.ts";
import {
  LINEAR_TEST_OPTIONS,
  type LinearTestOptions,
  type SidedTest,
  takeRoute,
} from "../hypothesis/routes.ts";

type Statistic = (x: Float64Array, y: Float64Array) => number;

export interface PermutationTestOptions
  extends LinearTestOptions<"exact" | "permutation">, AlternativeOptions {
  /**
   * Any function of the two samples that ignores the order of their rows. It may change the arrays,
   * but must not keep them. Default: the mean of x less that of y.
   */
  readonly statistic?: Statistic;
  /** Whether row i of x belongs with row i of y, so that only those two may swap. Default false. */
  readonly paired?: boolean;
}

interface Design extends Rearrangements {
  readonly facts: RowFacts;
}

function pooledDesign(
  { x, y, n, m, facts }: ReturnType<typeof readTwoSamples>,
  statistic: Statistic,
): Design {
  const pooled = Float64Array.from([...x, ...y]);
  const moved = pooled.slice();
  const [first, second] = [moved.subarray(0, n), moved.subarray(n)];
  const inOrder = (order: Int32Array) => {
    for (let i = 0; i < moved.length; i++) moved[i] = pooled[order[i]];
    return statistic(first, second);
  };
  return {
    facts,
    observed: inOrder(rowNumbers(n + m)),
    count: Math.round(Math.exp(logGamma(n + m + 1) - logGamma(n + 1) - logGamma(m + 1))),
    random: permutationOf(rowNumbers(n + m), inOrder),
    *all() {
      // The first n places run through the ascending choices of rows, like an odometer.
      for (const order = rowNumbers(n + m); ;) {
        for (let row = 0, chosen = 0, rest = n; row < n + m; row++) {
          if (chosen < n && order[chosen] === row) chosen++;
          else order[rest++] = row;
        }
        yield inOrder(order);
        let place = n - 1;
        while (place >= 0 && order[place] === m + place) place--;
        if (place < 0) return;
        for (let row = order[place] + 1; place < n;) order[place++] = row++;
      }
    },
  };
}

function pairedDesign(
  x: Float64Array,
  y: Float64Array,
  facts: RowFacts,
  statistic: Statistic,
): Design {
  const { n } = facts;
  const [first, second] = [x.slice(), y.slice()];
  const swapped = (signs: Int32Array) => {
    for (let i = 0; i < n; i++) {
      first[i] = signs[i] > 0 ? x[i] : y[i];
      second[i] = signs[i] > 0 ? y[i] : x[i];
    }
    return statistic(first, second);
  };
  const unswapped = new Int32Array(n).fill(1);
  return {
    facts,
    observed: swapped(unswapped),
    count: 2 ** n,
    random: signFlipsOf(n, swapped),
    *all() {
      for (let bits = 0; bits < 2 ** n; bits++) {
        yield swapped(unswapped.map((_, i) => 1 - 2 * ((bits >> i) & 1)));
      }
    },
  };
}

function readDesign(x: NumericInput, y: NumericInput, options: PermutationTestOptions): Design {
  const { paired = false, statistic } = options;
  if (typeof paired !== "boolean") rejectArgument("paired", "true or false", paired);
  if (statistic !== undefined && typeof statistic !== "function") {
    rejectArgument("statistic", "a function of two samples", statistic);
  }
  const checked: Statistic = (first, second) =>
    checkStatistic(
      statistic
        ? statistic(first, second)
        : sum(first) / first.length - sum(second) / second.length,
    );
  // A common offset leaves a difference of means alone, but its rounding would hide the ties.
  const near = (origin: number, values: Float64Array) =>
    statistic ? values : values.map((value) => value - origin);
  if (paired) {
    const { columns, ...facts } = readColumns({ x, y }, options);
    return pairedDesign(
      near(columns.x[0], columns.x),
      near(columns.x[0], columns.y),
      facts,
      checked,
    );
  }
  const samples = readTwoSamples(x, y, options);
  const [origin] = samples.x;
  return pooledDesign(
    { ...samples, x: near(origin, samples.x), y: near(origin, samples.y) },
    checked,
  );
}

/**
 * A permutation test of two samples with any statistic. Independent samples are pooled and split
 * afresh; `paired` ones swap within pairs. With at most 10,000 rearrangements, and no `replicates`
 * asked for, all are listed and the p-value is exact. The two-sided p-value is twice the smaller tail:
 * for a distance, which is large under any alternative, pass `alternative: "greater"`.
 * García-Portugués (2023), section 6.2.3.
 *
 * @example
 * permutationTest(treated, control).pValue; // of the difference in means
 * permutationTest(after, before, { paired: true, statistic: (x, y) => variance(x) / variance(y) });
 */
export function permutationTest(
  x: NumericInput,
  y: NumericInput,
  options: PermutationTestOptions = {},
): SidedTest {
  checkOptions(options, [...LINEAR_TEST_OPTIONS, "alternative", "statistic", "paired"]);
  const alternative = readAlternative(options);
  const { facts, ...design } = readDesign(x, y, options);
  const { routes, preferred } = rearrangementRoutes(design, options, alternative);
  return testResult(facts, {
    test: options.paired ? "Paired permutation" : "Two-sample permutation",
    nullHypothesis: options.paired ? "The two values of a pair are exchangeable." : SAME_LAW,
    alternative,
    alternativeHypothesis: STATISTIC_SIDES[alternative],
    statistic: design.observed,
    ...takeRoute(options, preferred, routes),
  });
}
