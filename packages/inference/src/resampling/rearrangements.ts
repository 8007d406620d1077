import type { PValueMethod } from "@gyrestat/core";
import { logGamma, rejectArgument, reportProgress } from "@gyrestat/core/internal";
import { type Alternative, sidedPValue } from "../hypothesis/alternative.ts";
import { exact } from "../hypothesis/report.ts";
import type { LinearTestOptions, Verdict } from "../hypothesis/routes.ts";
import { permutationOf, rowNumbers } from "./experiments.ts";
import { type Experiment, replicate } from "./replicate.ts";
import { byResamples, tailCounts } from "./resampled-test.ts";

/** The rearrangements of the data that a null hypothesis makes equally likely. */
export interface Rearrangements {
  /** The statistic of the data as they are. */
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

/** A larger sample is not permuted unless the caller asks. */
export const PERMUTED_UP_TO = 20_000;

/** What `alternative` means for a statistic of the caller's own. */
export const STATISTIC_SIDES = {
  "two-sided": "The statistic is too small or too large for chance.",
  less: "The statistic is too small for chance.",
  greater: "The statistic is too large for chance.",
};

export function checkStatistic(value: unknown): number {
  if (typeof value === "number" && !Number.isNaN(value)) return value;
  return rejectArgument("The statistic", "a number for every rearrangement", value);
}

/** The n! ways to pair row i of one variable with row `order[i]` of another. */
export function pairingsOf(n: number, statistic: (order: Int32Array) => number): Rearrangements {
  return {
    observed: statistic(rowNumbers(n)),
    count: Math.round(Math.exp(logGamma(n + 1))),
    random: permutationOf(rowNumbers(n), statistic),
    *all() {
      // Heap's (1963) algorithm reaches each order by one swap.
      const [order, swaps] = [rowNumbers(n), new Int32Array(n)];
      yield statistic(order);
      for (let i = 1; i < n;) {
        if (swaps[i] === i) {
          swaps[i++] = 0;
          continue;
        }
        const j = i % 2 === 0 ? 0 : swaps[i];
        [order[i], order[j]] = [order[j], order[i]];
        yield statistic(order);
        swaps[i]++;
        i = 1;
      }
    },
  };
}

type Route = "exact" | "permutation";

/** The two routes to a permutation p-value, and the one to take by default. */
export function rearrangementRoutes(
  { observed, count, random, all }: Rearrangements,
  options: LinearTestOptions<PValueMethod>,
  side: Alternative,
): { routes: Record<Route, () => Verdict>; preferred: Route } {
  const warned = (verdict: Verdict): Verdict => ({
    ...verdict,
    warnings: verdict.resampled?.every((value) => value === observed)
      ? ["Every rearrangement has the same statistic, so the test can find nothing."]
      : [],
  });
  const routes = {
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
      return warned({ ...exact(sidedPValue(tails, side)), resampled });
    },
    permutation: () =>
      warned(byResamples("permutation", observed, replicate(random, options), options, side)),
  };
  const lists = count <= LISTED_UP_TO && options.replicates === undefined;
  return { routes, preferred: lists ? "exact" : "permutation" };
}
