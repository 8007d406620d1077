import type { PValueMethod } from "@gyrestat/core";
import type { Alternative } from "../hypothesis/alternative.ts";
import { asymptotic, exact, smallSampleWarnings } from "../hypothesis/report.ts";
import { cellLimitTail, MOST_LIMIT_CELLS } from "../laws/cell-law.ts";
import { pathCrossingChance } from "../laws/kolmogorov-laws.ts";
import {
  byKolmogorovLimit,
  type Gaps,
  type Measured,
  type QuadraticKind,
  QUADRATIC_LAWS,
  sidedGap,
  tiesMatter,
} from "./distances.ts";
import { PERMUTED_UP_TO } from "../resampling/rearrangements.ts";
import { byPermutation, informativeSize, type PooledSamples } from "./pooled.ts";
import { type LinearTestOptions, takeRoute } from "../hypothesis/routes.ts";

/** The exact law takes at most about 50 ms for this many pairs. */
const EXACT_PAIRS = 2.5e7;
/** The limit laws hold from this many observations in each sample. */
const LIMIT_FROM = 25;

function gapsOf({ n, m, values, sizes }: PooledSamples, counts: Int32Array): Gaps {
  let [above, below, aboveAt, belowAt] = [0, 0, values.length - 1, values.length - 1];
  for (let g = 0, difference = 0; g < sizes.length; g++) {
    difference += counts[g] * m - (sizes[g] - counts[g]) * n;
    if (difference > above) [above, aboveAt] = [difference, g];
    if (-difference > below) [below, belowAt] = [-difference, g];
  }
  return {
    dPlus: above / (n * m),
    dMinus: below / (n * m),
    dPlusAt: values[aboveAt],
    dMinusAt: values[belowAt],
  };
}

export function twoSampleKolmogorov(
  pooled: PooledSamples,
  alternative: Alternative,
  options: LinearTestOptions<PValueMethod>,
): Gaps & Measured {
  const { n, m, sizes, largestTie } = pooled;
  const gaps = gapsOf(pooled, pooled.counts);
  const statistic = sidedGap(gaps, alternative);
  const reached = Math.round(statistic * n * m);
  const crosses = (gap: number) => sidedGap({ dPlus: gap, dMinus: -gap }, alternative) >= reached;
  const verdict = takeRoute(options, n * m <= EXACT_PAIRS ? "exact" : "asymptotic", {
    exact: () => exact(reached === 0 ? 1 : pathCrossingChance(sizes, n, m, crosses)),
    asymptotic() {
      const found = byKolmogorovLimit(statistic, (n * m) / (n + m), alternative);
      const warnings = smallSampleWarnings(found, Math.min(n, m), LIMIT_FROM, "the smaller sample");
      if (tiesMatter(largestTie, n + m)) {
        warnings.push('Ties make this p-value too large. pValueMethod "exact" allows for them.');
      }
      return { ...found, warnings };
    },
    permutation: () =>
      byPermutation(pooled, (counts) => sidedGap(gapsOf(pooled, counts), alternative), options),
  });
  return { statistic, ...gaps, ...verdict };
}

export function twoSampleQuadratic(
  pooled: PooledSamples,
  kind: QuadraticKind,
  midRanks: boolean,
  options: LinearTestOptions<PValueMethod>,
): Measured {
  const { n, m, sizes, largestTie } = pooled;
  const total = n + m;
  // The two distribution functions meet at the last value, which so adds nothing.
  let passed = 0;
  const below = new Float64Array(sizes.length - 1).map((_, g) => (passed += sizes[g]) / total);
  const weights = below.map((share, g) => {
    const height = midRanks ? share - (sizes[g] - 1) / (2 * total) : share;
    return sizes[g] / total / (kind === "anderson-darling" ? height * (1 - height) : 1);
  });
  const statisticOf = (counts: Int32Array) => {
    let squares = 0;
    for (let g = 0, difference = 0; g < weights.length; g++) {
      difference += counts[g] * m - (sizes[g] - counts[g]) * n;
      squares += weights[g] * difference * difference;
    }
    return squares / (n * m * total);
  };
  const statistic = statisticOf(pooled.counts);
  const size = informativeSize(pooled);
  const inCells = largestTie > 1 && weights.length <= MOST_LIMIT_CELLS;
  const ignoresTies = !inCells && tiesMatter(largestTie, total);
  const permutes = total <= PERMUTED_UP_TO && (size < LIMIT_FROM || ignoresTies);
  const verdict = takeRoute(options, permutes ? "permutation" : "asymptotic", {
    asymptotic() {
      const found = asymptotic(
        inCells
          ? cellLimitTail(statistic, { below, above: below.map((p) => 1 - p) }, weights)
          : QUADRATIC_LAWS[kind]().upperTail(statistic),
      );
      const warnings = smallSampleWarnings(
        found,
        size,
        LIMIT_FROM,
        "the smaller sample, ties aside,",
      );
      if (ignoresTies) {
        warnings.push('This p-value ignores the ties. pValueMethod "permutation" allows for them.');
      }
      return { ...found, warnings };
    },
    permutation: () => byPermutation(pooled, statisticOf, options),
  });
  return { statistic, ...verdict };
}
