import { GyrestatError, type HypothesisTest } from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkOptions,
  chiSquareTail,
  orderOf,
} from "@gyrestat/core/internal";
import {
  readSurvival,
  SURVIVAL_OPTIONS,
  type SurvivalInput,
  type SurvivalOptions,
  type SurvivalSample,
} from "./sample.ts";

export interface QuasiIndependenceOptions extends SurvivalOptions {
  /**
   * `correct` (default) takes the exact variance of each term, given its risk set. `ignore` takes
   * (r² - 1) / 3 for each event, as the thesis does, which ties make too large.
   */
  readonly ties?: "correct" | "ignore";
}

export interface QuasiIndependenceTest extends HypothesisTest {
  /** Concordant less discordant pairs, among those whose order of exit and of entry can be compared. */
  readonly concordance: number;
  /** That over the number of such pairs: positive when those who enter later live longer. */
  readonly tau: number;
  readonly events: number;
}

/** Fewer events than this make the normal law rough. */
const FEW_EVENTS = 10;

/** The subjects at risk by their rank of entry, as a Fenwick tree. */
function riskSet(ranks: number) {
  const tree = new Int32Array(ranks + 1);
  const tied = new Int32Array(ranks);
  const set = {
    size: 0,
    /** The sum of the cubed sizes of the groups that entered together. */
    cubes: 0,
    change(rank: number, by: 1 | -1) {
      const before = tied[rank];
      const after = (tied[rank] += by);
      set.size += by;
      set.cubes += by * (3 * before * after + 1);
      for (let i = rank + 1; i <= ranks; i += i & -i) tree[i] += by;
    },
    /** Those who entered later less those who entered earlier. */
    score(rank: number) {
      let earlier = 0;
      for (let i = rank; i > 0; i -= i & -i) earlier += tree[i];
      return set.size - tied[rank] - 2 * earlier;
    },
  };
  return set;
}

function sweep({ exit, event, riskInterval }: SurvivalSample, entry: Float64Array) {
  const n = exit.length;
  const [byEntry, byExit] = [orderOf(entry), orderOf(exit)];
  const rank = new Int32Array(n);
  for (let i = 1; i < n; i++) {
    rank[byEntry[i]] = rank[byEntry[i - 1]] + Number(entry[byEntry[i]] > entry[byEntry[i - 1]]);
  }
  const set = riskSet(rank[byEntry[n - 1]] + 1);
  const totals = { concordance: 0, pairs: 0, correct: 0, ignore: 0 };
  const hasEntered = (row: number, time: number) =>
    riskInterval === "open" ? entry[row] < time : entry[row] <= time;
  for (let from = 0, to = 0, next = 0; from < n; from = to) {
    const time = exit[byExit[from]];
    while (next < n && hasEntered(byEntry[next], time)) set.change(rank[byEntry[next++]], 1);
    let deaths = 0;
    for (; to < n && exit[byExit[to]] === time; to++) {
      if (!event[byExit[to]]) continue;
      deaths++;
      totals.concordance += set.score(rank[byExit[to]]);
    }
    const r = set.size;
    const pairs = deaths * (r - deaths);
    totals.pairs += pairs;
    totals.ignore += (deaths * (r * r - 1)) / 3;
    // The tied events are a draw without replacement from scores of variance (r³ - Σ t³) / 3r.
    if (pairs > 0) totals.correct += (pairs / (r - 1)) * ((r * r * r - set.cubes) / (3 * r));
    for (let i = from; i < to; i++) set.change(rank[byExit[i]], -1);
  }
  return { ...totals, varies: rank[byEntry[n - 1]] > 0 };
}

/**
 * Tsai's (1990) test that entry and lifetime are independent where both can be seen, which every
 * estimate from late entries assumes. It is Kendall's tau within risk sets: each event scores those
 * at risk who entered later, less those who entered earlier. The statistic is standard normal, and
 * the p-value two-sided. O(n log n). Molanes López (2007), section 5.2.
 *
 * @example
 * quasiIndependenceTest({ entry: ageAtEntry, exit: age, event: died }).pValue;
 */
export function quasiIndependenceTest(
  data: SurvivalInput,
  options: QuasiIndependenceOptions = {},
): QuasiIndependenceTest {
  checkOptions(options, [...SURVIVAL_OPTIONS, "ties"]);
  const ties = checkChoice("ties", options.ties ?? "correct", ["correct", "ignore"]);
  const sample = readSurvival("data", data, options);
  const { entry, n, missing, events } = sample;
  if (!entry) {
    throw new GyrestatError("invalid-argument", "The test is about entry times: give data.entry.");
  }
  const totals = sweep(sample, entry);
  if (!totals.varies || !(totals.correct > 0)) {
    throw new GyrestatError(
      "degenerate-sample",
      "No event has a survivor at risk with another entry time, so there is nothing to compare.",
    );
  }
  const statistic = totals.concordance / Math.sqrt(totals[ties]);
  return asResult({
    kind: "hypothesis-test",
    test: "Tsai",
    nullHypothesis: "Entry time and lifetime are quasi-independent.",
    statistic,
    pValue: chiSquareTail(statistic * statistic, 1),
    method: "asymptotic",
    concordance: totals.concordance,
    tau: totals.concordance / totals.pairs,
    n,
    events,
    missing,
    warnings:
      events < FEW_EVENTS
        ? [
            `The p-value is rough: its law needs about ${FEW_EVENTS} events, and there are ${events}.`,
          ]
        : [],
  });
}
