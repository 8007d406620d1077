import { type NumericInput, type RowFacts, sum } from "@gyrestat/core";
import {
  checkOptions,
  logGamma,
  readColumns,
  rejectArgument,
  reportProgress,
} from "@gyrestat/core/internal";
import {
  type AlternativeOptions,
  readAlternative,
  sidedPValue,
} from "../hypothesis/alternative.ts";
import { exact, testResult } from "../hypothesis/report.ts";
import { permutationOf, rowNumbers, signFlipsOf } from "../resampling/experiments.ts";
import { type Experiment, replicate } from "../resampling/replicate.ts";
import { byResamples, tailCounts } from "../resampling/resampled-test.ts";
import { readTwoSamples, SAME_LAW } from "./pooled.ts";
import {
  LINEAR_TEST_OPTIONS,
  type LinearTestOptions,
  type SidedTest,
  takeRoute,
} from "./routes.ts";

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

/** The rearrangements that a null hypothesis makes equally likely. */
interface Design {
  readonly facts: RowFacts;
  readonly observed: number;
  /** How many there are, perhaps infinitely many to a double. */
  readonly count: number;
  readonly random: Experiment;
  /** The statistic of each in turn. */
  readonly all: () => Iterable<number>;
}

/** All rearrangements are listed by default if that costs no more than drawing some. */
const LISTED_UP_TO = 10_000;
const MOST_LISTED = 1e7;
const LISTED_PER_REPORT = 1000;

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
  const checked: Statistic = (first, second) => {
    const value = statistic
      ? statistic(first, second)
      : sum(first) / first.length - sum(second) / second.length;
    if (typeof value === "number" && !Number.isNaN(value)) return value;
    return rejectArgument("The statistic", "a number for every rearrangement", value);
  };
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

const SIDES = {
  "two-sided": "The statistic is too small or too large for chance.",
  less: "The statistic is too small for chance.",
  greater: "The statistic is too large for chance.",
};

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
  const { facts, observed, count, random, all } = readDesign(x, y, options);
  const lists = count <= LISTED_UP_TO && options.replicates === undefined;
  const verdict = takeRoute(options, lists ? "exact" : "permutation", {
    exact() {
      if (count > MOST_LISTED) {
        rejectArgument(
          "The number of rearrangements",
          `at most ${MOST_LISTED} for an exact p-value`,
          count,
        );
      }
      const resampled = new Float64Array(count);
      let done = 0;
      for (const value of all()) {
        resampled[done++] = value;
        if (done % LISTED_PER_REPORT === 0 || done === count) reportProgress(options, done, count);
      }
      const { lower, upper } = tailCounts(observed, resampled);
      const tails = { lower: lower / count, upper: upper / count };
      return { ...exact(sidedPValue(tails, alternative)), resampled };
    },
    permutation: () =>
      byResamples("permutation", observed, replicate(random, options), options, alternative),
  });
  return testResult(facts, {
    test: options.paired ? "Paired permutation" : "Two-sample permutation",
    nullHypothesis: options.paired ? "The two values of a pair are exchangeable." : SAME_LAW,
    alternative,
    alternativeHypothesis: SIDES[alternative],
    statistic: observed,
    ...verdict,
    warnings: verdict.resampled?.every((value) => value === observed)
      ? ["Every rearrangement has the same statistic, so the test can find nothing."]
      : [],
  });
}
