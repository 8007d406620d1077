import { GyrestatError, linearSpace, sum } from "@gyrestat/core";
import { checkChoice, floorIndex, formatNumber, once } from "@gyrestat/core/internal";
import { linearBins } from "../grid/bins.ts";
import { smoothingKernel } from "../kernel/kernels.ts";
import { gradeSteps } from "../relative/curves.ts";
import { type GradeTies, readTies } from "../relative/grades.ts";
import { type Grades, mergeGrades } from "../relative/reflection.ts";
import { placeEvents, type TieOptions } from "./places.ts";
import { type LifetimeLaw, RISK_OPTIONS, type RiskOptions, stepFunction } from "./risk-table.ts";
import type { SurvivalInput } from "./sample.ts";
import { both, type LifetimePair, type Pair, readLifetimePair } from "./two-samples.ts";

export interface PlacementOptions extends RiskOptions, TieOptions {
  /**
   * `follow-up` (default) ends the curve, and reflects it, at the proportion of the reference law
   * where either sample's follow-up ends. `unit` goes on to 1, as Molanes López (2007) does.
   */
  readonly support?: "follow-up" | "unit";
}

export const PLACEMENT_OPTIONS: readonly (keyof PlacementOptions)[] = [
  ...RISK_OPTIONS,
  "support",
  "ties",
];

/**
 * The comparison sample, placed in the reference law. Every place is a share u = t / end of the
 * curve's support, so that the smoothers for [0, 1] serve as they are.
 */
export interface Placement extends LifetimePair {
  /** The proportion of the reference law up to which both samples are followed. */
  readonly reach: number;
  /** `reach`, or 1 under `support: "unit"`. */
  readonly end: number;
  readonly ties: GradeTies;
  readonly grades: Grades;
  readonly mass: number;
  /** The step estimate of R, which sums the grades' weights. */
  readonly step: (u: number) => number;
}

/** The second law's jumps, or other `weights` on its times, at their places within the support. */
export function gradesOf(
  [zero, one]: Pair<LifetimeLaw>,
  { end, ties }: Pick<Placement, "end" | "ties">,
  weights: Float64Array = one.jumps,
): Grades {
  // An event after the reference's follow-up has no place unless the curve is made to go on to 1.
  const count = end < 1 ? floorIndex(one.times, zero.lastExit) + 1 : one.times.length;
  const placed = placeEvents(
    { times: zero.times, heights: zero.cdf },
    { times: one.times.subarray(0, count), events: one.events, weights },
    ties,
  );
  return mergeGrades({
    ...placed,
    values: placed.values.map((t) => t / end).filter((u) => u <= 1),
  });
}

function placementWarnings(
  [zero, one]: Pair<LifetimeLaw>,
  reach: number,
  end: number,
  ties: GradeTies,
): string[] {
  const warnings = [];
  const seen = floorIndex(one.times, zero.lastExit) + 1;
  const beyond = sum(one.jumps.subarray(seen));
  const limit = formatNumber(reach);
  if (beyond > 0 && zero.mass < 1) {
    const fate = end < 1 ? "is left out" : `piles up at t = ${limit}`;
    warnings.push(
      `The reference ends at ${formatNumber(zero.lastExit, 7)}, before the comparison does. The comparison's later mass, ${formatNumber(beyond)}, has no place in it and ${fate}.`,
    );
  }
  if (reach < 1) {
    const sequel = end < 1 ? "so the curve ends there" : "and the curve beyond rests on no data";
    warnings.push(`Both samples are followed only up to t = ${limit}, ${sequel}.`);
  }
  const tied = one.events.filter(
    (_, k) => zero.times[floorIndex(zero.times, one.times[k])] === one.times[k],
  );
  if (tied.length > 0) {
    const fate =
      ties === "spread"
        ? "spread over its jump. The curve shows no detail finer than the clock"
        : "placed after it. Coarse times therefore move the curve to the right";
    warnings.push(`Comparison events tied with a reference event (${sum(tied)}) are ${fate}.`);
  }
  return warnings;
}

/** Reads both samples, and places the comparison in the reference law. */
export function placeSamples(
  reference: SurvivalInput,
  comparison: SurvivalInput,
  options: PlacementOptions,
): Placement {
  const support = checkChoice("support", options.support ?? "follow-up", ["follow-up", "unit"]);
  const ties = readTies(options);
  const pair = readLifetimePair(reference, comparison, options);
  const [zero, one] = pair.laws;
  const reach = one.mass < 1 ? stepFunction(zero.times, zero.cdf)(one.lastExit) : zero.mass;
  const end = support === "unit" ? 1 : reach;
  const grades = end > 0 ? gradesOf(pair.laws, { end, ties }) : undefined;
  if (!grades?.values.length) {
    throw new GyrestatError(
      "degenerate-sample",
      "One sample's follow-up ends before the other's first event, so they cannot be compared.",
    );
  }
  return {
    ...pair,
    reach,
    end,
    ties,
    grades,
    mass: sum(grades.weights),
    step: gradeSteps(grades).cdf,
    warnings: [...pair.warnings, ...placementWarnings(pair.laws, reach, end, ties)],
  };
}

/** Beyond this many rows, entries and exits are binned on the nodes, which errs by under 2e-3. */
const RISK_BINNING = { rows: 20_000, axis: { from: 0, to: 1, count: 257 } };

/**
 * Under this many subjects, a smoothed risk set is only the tail of somebody's ramp, and is held here
 * so that no variance is infinite. One subject would be too many: a lone one counts 1/2 at either end.
 */
const LEAST_AT_RISK = 0.1;

/** The distribution function of the biweight kernel, which serves as a smooth step. */
export const ramp = (x: number): number => biweight()(x);
const biweight = once(() => smoothingKernel("biweight").cdf);

/** The share of a sample that is at risk at each of `size` even places, with its steps smoothed by g. */
function smoothRisk({ laws, samples, end }: Placement, index: 0 | 1, g: number, size: number) {
  const cdf = stepFunction(laws[0].times, laws[0].cdf);
  const place = (time: number) => Math.min(1, cdf(time) / end);
  const { entry, exit, n } = samples[index];
  let [from, to] = [entry?.map(place) ?? new Float64Array(n), exit.map(place)];
  let counts: Float64Array | undefined;
  if (n > RISK_BINNING.rows) {
    const { axis } = RISK_BINNING;
    const nodes = linearSpace(0, 1, axis.count);
    counts = linearBins([from, to], [axis, axis]);
    from = counts.map((_, cell) => nodes[Math.floor(cell / axis.count)]);
    to = counts.map((_, cell) => nodes[cell % axis.count]);
  }
  const shares = new Float64Array(size);
  const cells = size - 1;
  const step = biweight();
  for (let i = 0; i < to.length; i++) {
    const share = (counts ? counts[i] : 1) / n;
    const last = share && Math.min(cells, (to[i] + g) * cells);
    for (let j = Math.max(0, Math.ceil((from[i] - g) * cells)); j <= last; j++) {
      const [since, until] = [(j / cells - from[i]) / g, (to[i] - j / cells) / g];
      shares[j] += share * (entry && since < 1 ? step(since) : 1) * (until < 1 ? step(until) : 1);
    }
  }
  return shares;
}

/** The places, evenly spread over the support, at which variances and integrals are taken. */
export const NODES = 257;

/** A coefficient under this is 0 but for rounding. */
const SPENT = 1e-6;

export interface VarianceCoefficients {
  readonly at: (u: number) => Pair<number>;
  /** Flags the first of these places at which a risk set is held at its floor. */
  readonly warnings: (places: Float64Array) => string[];
}

/**
 * The coefficients in σ² = a r + b r² of Corollary 3.1.5, at any place and for the density of places.
 * The risk functions are smoothed as in section 3.1.3, and interpolated between the nodes.
 */
export function varianceCoefficients(placement: Placement, g: number): VarianceCoefficients {
  const { end, step, facts, samples } = placement;
  const floors = both(samples, ({ n }) => LEAST_AT_RISK / n);
  const risks = both(floors, (least, index) =>
    smoothRisk(placement, index, g, NODES).map((share) => Math.max(share, least)),
  );
  const sizeRatio = facts.comparisonSize / facts.referenceSize;
  function at(u: number): Pair<number> {
    const left = Math.min(NODES - 2, Math.floor(u * (NODES - 1)));
    const share = u * (NODES - 1) - left;
    const [zero, one] = both(risks, (risk) => risk[left] + share * (risk[left + 1] - risk[left]));
    return [Math.max(0, 1 - step(u)) / one, (sizeRatio * (1 / end - u)) / zero];
  }
  // Once a law has spent its mass, its coefficient is 0 whatever the floor.
  const isFloored = (u: number) =>
    risks.some(
      (risk, k) => risk[Math.round(u * (NODES - 1))] === floors[k] && at(u)[1 - k] > SPENT,
    );
  return {
    at,
    warnings(places) {
      const found = places.find(isFloored);
      if (found === undefined) return [];
      return [
        `One sample has next to nobody at risk near t = ${formatNumber(found * end, 2)}, so the variance there is a guess. Consider a later start.`,
      ];
    },
  };
}
