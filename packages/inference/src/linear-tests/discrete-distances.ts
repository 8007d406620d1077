import type { PValueMethod } from "@gyrestat/core";
import { floorIndex, rejectArgument } from "@gyrestat/core/internal";
import type { DiscreteDistribution } from "@gyrestat/distributions";
import type { Alternative } from "../hypothesis/alternative.ts";
import { asymptotic, smallSampleWarnings } from "../hypothesis/report.ts";
import { cellLimitTail, MOST_LIMIT_CELLS } from "../laws/cell-law.ts";
import { classCountsOf } from "../resampling/experiments.ts";
import { replicate } from "../resampling/replicate.ts";
import { byResamples } from "../resampling/resampled-test.ts";
import {
  byKolmogorovLimit,
  type Gaps,
  gapsFrom,
  type Measured,
  type QuadraticKind,
  sidedGap,
} from "./distances.ts";
import { type LinearTestOptions, takeRoute, type Verdict } from "../hypothesis/routes.ts";

/** Values beyond this much of a law's tail share its outermost cell. */
const LUMPED_TAIL = 1e-13;
const LIMIT_FROM = 30;
/** A binomial draw takes about this many rows of a plain sum. */
const CELL_COST = 10;

/** The law's atoms as cells, with the probability on each side of all their ends but the last. */
function cellsOf(law: DiscreteDistribution) {
  const { values, masses } = law.atoms(LUMPED_TAIL);
  const ends = values.subarray(0, -1);
  return {
    values,
    masses,
    below: ends.map((x) => law.cdf(x)),
    above: ends.map((x) => law.survival(x)),
  };
}

function bySimulation(
  n: number,
  masses: Float64Array,
  statisticOf: (counts: Float64Array) => number,
  observed: number,
  options: LinearTestOptions<PValueMethod>,
): Verdict {
  const experiment = { ...classCountsOf(n, masses, statisticOf), cost: CELL_COST * masses.length };
  return byResamples("simulation", observed, replicate(experiment, options), options);
}

function withImpossible<Found extends Verdict>(
  sorted: Float64Array,
  law: DiscreteDistribution,
  found: Found,
) {
  const impossible = sorted.find((x, i) => x !== sorted[i - 1] && law.logPmf(x) === -Infinity);
  const remote = [sorted[0], sorted[sorted.length - 1]].find(
    (x) => Math.min(law.cdf(x), law.survival(x) + law.pmf(x)) < LUMPED_TAIL,
  );
  if ((impossible ?? remote) === undefined) return found;
  const how = impossible === undefined ? "all but impossible" : "impossible";
  const warning = `The value ${impossible ?? remote} is ${how} under this law, which refutes it whatever the p-value.`;
  return { ...found, warnings: [...(found.warnings ?? []), warning] };
}

export function discreteKolmogorov(
  sorted: Float64Array,
  law: DiscreteDistribution,
  alternative: Alternative,
  options: LinearTestOptions<PValueMethod>,
): Gaps & Measured {
  const n = sorted.length;
  const at = new Float64Array(n);
  const under = new Float64Array(n);
  sorted.forEach((x, i) => {
    const again = x === sorted[i - 1];
    at[i] = again ? at[i - 1] : law.cdf(x);
    under[i] = again ? under[i - 1] : at[i] - law.pmf(x);
  });
  const gaps = gapsFrom(sorted, at, under);
  const statistic = sidedGap(gaps, alternative);
  const verdict = takeRoute(options, "simulation", {
    asymptotic: () => ({
      ...byKolmogorovLimit(statistic, n, alternative),
      warnings: ["This p-value is that of a continuous law, and is too large for a discrete one."],
    }),
    simulation() {
      const { masses, below } = cellsOf(law);
      const statisticOf = (counts: Float64Array) => {
        let [dPlus, dMinus] = [0, 0];
        for (let j = 0, passed = 0; j < below.length; j++) {
          const gap = (passed += counts[j]) / n - below[j];
          dPlus = Math.max(dPlus, gap);
          dMinus = Math.max(dMinus, -gap);
        }
        return sidedGap({ dPlus, dMinus }, alternative);
      };
      return bySimulation(n, masses, statisticOf, statistic, options);
    },
  });
  return withImpossible(sorted, law, { statistic, ...gaps, ...verdict });
}

/** W² or A² of Choulakian, Lockhart and Stephens (1994), which weight an end by its two cells. */
export function discreteQuadratic(
  sorted: Float64Array,
  law: DiscreteDistribution,
  kind: QuadraticKind,
  options: LinearTestOptions<PValueMethod>,
): Measured {
  const n = sorted.length;
  const cells = cellsOf(law);
  const { values, masses, below, above } = cells;
  const weights = below.map((_, j) => {
    const variance = kind === "anderson-darling" ? below[j] * above[j] : 1;
    return variance > 0 ? (masses[j] + masses[j + 1]) / 2 / variance : 0;
  });
  const statisticOf = (counts: Float64Array) => {
    let squares = 0;
    for (let j = 0, passed = 0; j < weights.length; j++) {
      squares += weights[j] * ((passed += counts[j]) - n * below[j]) ** 2;
    }
    return squares / n;
  };
  const upTo = values.map((x, j) => (j < weights.length ? floorIndex(sorted, x) + 1 : n));
  const statistic = statisticOf(upTo.map((count, j) => count - (j > 0 ? upTo[j - 1] : 0)));
  const verdict = takeRoute(options, "simulation", {
    asymptotic() {
      if (weights.length > MOST_LIMIT_CELLS) {
        const need = `"simulation" for a law with over ${MOST_LIMIT_CELLS} likely values`;
        rejectArgument("pValueMethod", need, "asymptotic");
      }
      const found = asymptotic(cellLimitTail(statistic, cells, weights));
      return { ...found, warnings: smallSampleWarnings(found, n, LIMIT_FROM) };
    },
    simulation: () => bySimulation(n, masses, statisticOf, statistic, options),
  });
  return withImpossible(sorted, law, { statistic, ...verdict });
}
