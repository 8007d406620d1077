import type { PValueMethod, RandomStream } from "@gyrestat/core";
import { ascending, rejectArgument } from "@gyrestat/core/internal";
import type { LinearDistribution } from "@gyrestat/distributions";
import type { Alternative } from "../hypothesis/alternative.ts";
import { asymptotic, exact, smallSampleWarnings } from "../hypothesis/report.ts";
import { kolmogorovTails } from "../laws/kolmogorov-laws.ts";
import { sortedUniformsOf } from "../resampling/experiments.ts";
import { replicate } from "../resampling/replicate.ts";
import { byResamples } from "../resampling/resampled-test.ts";
import {
  byKolmogorovLimit,
  type Gaps,
  gapsFrom,
  type Measured,
  QUADRATIC_LAWS,
  type QuadraticKind,
  sidedGap,
} from "./distances.ts";
import {
  readRounding,
  type RoundingOptions,
  roundTo,
  SIMULATED_UP_TO,
  TIES_IGNORED,
} from "./rounding.ts";
import { type LinearTestOptions, takeRoute, type Verdict } from "../hypothesis/routes.ts";
import {
  DISTANCES,
  SORTED_COST,
  type TailFunctions,
  type Transforms,
  transformsOf,
} from "./transforms.ts";

/** A continuous law, of which only the distribution function need be known. */
export type ContinuousNull = TailFunctions & Partial<Pick<LinearDistribution, "sample">>;

type Options = LinearTestOptions<PValueMethod> & RoundingOptions;

/** The exact law of D takes at most about 30 ms at this size. */
const EXACT_UP_TO = 5000;
const LIMIT_FROM = 100;
const CORRECTED_FROM = 8;

/** What the three tests share: the transforms, and how rounding bears on each route to a p-value. */
function prepare(sorted: Float64Array, law: ContinuousNull, options: Options) {
  const n = sorted.length;
  const { tied, lattice } = readRounding(sorted, options);
  const { sample } = law;
  const transforms = transformsOf(sorted, law, lattice?.width);

  function simulate(statisticOf: (transforms: Transforms) => number): Verdict {
    const draw =
      lattice && sample
        ? (seed: RandomStream) => {
            const drawn = sample(n, { seed }).map((x) => roundTo(lattice, x));
            return statisticOf(transformsOf(ascending(drawn), law, lattice.width));
          }
        : sortedUniformsOf(n, 1, (u) => statisticOf(transformsOf(u, { cdf: (p) => p }))).draw;
    const resampled = replicate({ cost: SORTED_COST * n, draw }, options);
    return byResamples("simulation", statisticOf(transforms), resampled, options);
  }

  function complete(verdict: Verdict) {
    const warnings = [...(verdict.warnings ?? [])];
    if (tied && !lattice) warnings.push(TIES_IGNORED);
    if (lattice && !(sample && verdict.method === "simulation")) {
      warnings.push(
        `The values are rounded to steps of ${lattice.width}. The statistic allows for that, but the p-value is too large unless it is by simulation from a distribution.`,
      );
    }
    return { ...verdict, ...(lattice && { classWidth: lattice.width }), warnings };
  }

  const simulatesRounding = lattice !== undefined && sample !== undefined && n <= SIMULATED_UP_TO;
  return { n, transforms, simulate, complete, simulatesRounding };
}

export function continuousKolmogorov(
  sorted: Float64Array,
  law: ContinuousNull,
  alternative: Alternative,
  options: Options,
): Gaps & Measured {
  const { n, transforms, simulate, complete, simulatesRounding } = prepare(sorted, law, options);
  const gaps = gapsFrom(sorted, transforms.uniform());
  const statistic = sidedGap(gaps, alternative);
  const usual = n <= EXACT_UP_TO ? "exact" : "asymptotic";
  const verdict = takeRoute(options, simulatesRounding ? "simulation" : usual, {
    exact() {
      // A distance of 1 is most often a rounded one, whose tail is tiny but not 0.
      const d = Math.min(statistic, 1 - Number.EPSILON);
      return exact(kolmogorovTails(d, n, alternative === "two-sided" ? 2 : 1).upper);
    },
    asymptotic() {
      const found = byKolmogorovLimit(statistic, n, alternative);
      return { ...found, warnings: smallSampleWarnings(found, n, LIMIT_FROM) };
    },
    simulation: () => simulate(({ uniform }) => sidedGap(gapsFrom(sorted, uniform()), alternative)),
  });
  return { statistic, ...gaps, ...complete(verdict) };
}

export function continuousQuadratic(
  sorted: Float64Array,
  law: ContinuousNull,
  kind: QuadraticKind,
  options: Options,
): Measured {
  const { n, transforms, simulate, complete, simulatesRounding } = prepare(sorted, law, options);
  const statistic = DISTANCES[kind](transforms);
  const simulates = simulatesRounding || n < CORRECTED_FROM;
  const verdict = takeRoute(options, simulates ? "simulation" : "asymptotic", {
    asymptotic() {
      const { upperTail, support } = QUADRATIC_LAWS[kind]({ n });
      const found = asymptotic(upperTail(Math.min(statistic, support[1])));
      return { ...found, warnings: smallSampleWarnings(found, n, CORRECTED_FROM) };
    },
    simulation: () => simulate(DISTANCES[kind]),
  });
  const completed = complete(verdict);
  if (statistic === Infinity) {
    completed.warnings.push(
      "The law leaves no probability beyond one of the values, so A² is infinite.",
    );
  }
  return { statistic, ...completed };
}

/** A caller's distribution function, which is tried on the ascending data. */
export function checkedCdf(cdf: (x: number) => number, sorted: Float64Array): ContinuousNull {
  /** A numerical integral may fall back by this much. */
  const SLACK = 1e-9;
  let before = 0;
  for (const x of sorted) {
    const p = cdf(x);
    if (typeof p !== "number" || !(p >= Math.max(0, before - SLACK) && p <= 1)) {
      rejectArgument(`The distribution function at ${x}`, `a number from ${before} to 1`, p);
    }
    before = p;
  }
  return { cdf };
}
