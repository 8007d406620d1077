import {
  minimize,
  type MinimizeOptions,
  minimizeSimplex,
  type Objective,
  sum,
} from "@gyrestat/core";
import { indexOfMin } from "@gyrestat/core/internal";
import { type Coordinates, coordinatesAround, upperBound } from "./coordinates.ts";
import type { Point, StartingMoments } from "./family.ts";
import { momentsAtPeaks } from "./peaks.ts";
import { freeNames, ifValid, likelihoodAt, type Problem } from "./problem.ts";
import { type Scored, scoreLikelihood } from "./score.ts";

/** A local maximum of the likelihood. */
export interface Summit {
  readonly point: Point;
  readonly logLikelihood: number;
  readonly converged: boolean;
  readonly iterations: number;
  /** Whether the law is a spike on one observation, where the likelihood has no bound. */
  readonly collapsed: boolean;
}

const MOST_CLIMBS = 9;
const CLIMBS_AT_PEAK = 2;
/** On the gradient of the mean log-likelihood: enough to tell maxima apart, and then to rounding. */
const TOLERANCE = { rough: 1e-5, fine: 1e-9 };
const MAX_ITERATIONS = 200;
/** A rough maximum this far under the best is not worth refining. */
const CONTENDING = 5;
/** Log-likelihoods this close belong to one maximum. */
const SAME_SUMMIT = 1e-3;
/** A log-likelihood that falls by less than this is level. */
const PLATEAU = 1e-7;
/** Each costs about this much log-likelihood at its optimum. */
const BARRIERS = [1, 0.1, 0.01, 0.001];
/** A law this many times denser at one observation than at both its neighbours is a spike. */
const SPIKE = 100;
/** Relative to the bound. */
const BOUND_TOLERANCE = 1e-12;

function isCollapsed({ family, observations, moments }: Problem, point: Point): boolean {
  if (!family.unbounded || observations.grouped) return false;
  const law = family.distribution(point);
  const depths = moments.angles.radians.map((theta) => -law.logPdf(theta));
  const top = indexOfMin(depths);
  const beside = [top + depths.length - 1, top + 1].map((i) => depths[i % depths.length]);
  return Math.min(...beside) - depths[top] > Math.log(SPIKE);
}

/** The free parameters that lie on a bound. */
export function namesAtBound(problem: Problem, point: Point): string[] {
  const isAt = (value: number, bound: number) =>
    Number.isFinite(bound) && Math.abs(value - bound) <= BOUND_TOLERANCE * Math.abs(bound);
  return freeNames(problem).filter(
    (name) =>
      isAt(point[name], problem.ranges[name].lower) ||
      isAt(point[name], upperBound(problem, name, point)),
  );
}

/**
 * Moves a parameter to a bound if the likelihood is level all the way there. The search would stop
 * anywhere on such a plateau, as Jones and Pewsey's κ does on its way to Cartwright's law.
 */
function crossPlateaus(problem: Problem, summit: Summit): Summit {
  for (const name of summit.collapsed ? [] : freeNames(problem)) {
    const level = [problem.ranges[name].lower, upperBound(problem, name, summit.point)]
      .filter(Number.isFinite)
      .map((bound) => ({ ...summit.point, [name]: bound }))
      .map((point) => ({ ...summit, point, logLikelihood: likelihoodAt(problem, point) }))
      .filter(({ logLikelihood }) => logLikelihood > summit.logLikelihood - PLATEAU);
    // Level both ways, the parameter has no effect at all.
    if (level.length === 1) summit = level[0];
  }
  return summit;
}

/** Minus the mean log-likelihood, with its gradient if the family gives one. */
function costOf(
  problem: Problem,
  coordinates: Coordinates,
): Pick<MinimizeOptions, "gradient"> & { objective: Objective } {
  const { family, observations, ranges } = problem;
  const { n } = observations.sample;
  if (!family.kernel || Object.values(ranges).some(({ ceiling }) => ceiling)) {
    return { objective: (x) => -likelihoodAt(problem, coordinates.pointAt(x)) / n };
  }
  // The optimiser asks for a gradient only where it has just asked for the value.
  let latest: Scored | undefined;
  return {
    objective(x) {
      const kernel = ifValid(() => family.kernel?.(coordinates.pointAt(x)));
      latest = kernel && scoreLikelihood(problem, kernel);
      return latest && Number.isFinite(latest.value) ? -latest.value / n : Infinity;
    },
    gradient: (x) => coordinates.chain(x, (latest as Scored).gradient()).map((slope) => -slope / n),
  };
}

/**
 * A held parameter's ceiling is a curved edge for the others, on which both methods stall. A
 * logarithmic barrier that is lowered step by step leads along it.
 */
function approachEdge(
  problem: Problem,
  coordinates: Coordinates,
  objective: Objective,
): ArrayLike<number> {
  const held = Object.keys(problem.fixed).filter((name) => problem.ranges[name].ceiling);
  const barrier = (x: ArrayLike<number>) => {
    const point = coordinates.pointAt(x);
    return -sum(held.map((name) => Math.log(upperBound(problem, name, point) - point[name])));
  };
  let start: ArrayLike<number> = coordinates.start;
  if (held.length === 0 || !Number.isFinite(barrier(start))) return start;
  for (const height of BARRIERS) {
    const weight = height / problem.observations.sample.n;
    start = minimize((x) => objective(x) + weight * barrier(x), { ...coordinates, start }).x;
  }
  return start;
}

/** The local maximum that `from` leads to. The likelihood there must be finite. */
function climb(problem: Problem, from: Point, precision: keyof typeof TOLERANCE): Summit {
  const { n } = problem.observations.sample;
  const coordinates = coordinatesAround(problem, from);
  const { objective, gradient } = costOf(problem, coordinates);
  const tolerance = TOLERANCE[precision];
  // On the very edge of what the family allows, rounding or a stricter kernel may refuse the start.
  if (objective(Float64Array.from(coordinates.start)) === Infinity) {
    const collapsed = isCollapsed(problem, from);
    return {
      point: from,
      logLikelihood: likelihoodAt(problem, from),
      converged: precision === "fine",
      iterations: 0,
      collapsed,
    };
  }
  const start = approachEdge(problem, coordinates, objective);
  let found = minimize(objective, {
    ...coordinates,
    start,
    gradient,
    tolerance,
    maxIterations: MAX_ITERATIONS,
  });
  let { iterations } = found;
  // Kinks, edges and curved valleys stop a gradient method short, and a simplex can go on from there.
  const stuck = problem.family.rough || (precision === "fine" && !found.converged);
  if (stuck && found.x.length > 0 && !isCollapsed(problem, coordinates.pointAt(found.x))) {
    found = minimizeSimplex(objective, {
      ...coordinates,
      start: found.x,
      tolerance: tolerance / 1e4,
    });
    iterations += found.iterations;
  }
  const point = coordinates.pointAt(found.x);
  const collapsed = isCollapsed(problem, point);
  return {
    point,
    logLikelihood: -found.value * n,
    converged: found.converged,
    iterations,
    collapsed,
  };
}

/** The distinct starts with a finite likelihood, within the bounds and best first. */
function screen(problem: Problem, starts: readonly Point[]): Point[] {
  const distinct = new Map<string, Point>();
  for (const start of starts) {
    const coordinates = coordinatesAround(problem, start);
    const point = coordinates.pointAt(coordinates.start);
    distinct.set(
      Object.keys(problem.ranges)
        .map((name) => point[name])
        .join(),
      point,
    );
  }
  return [...distinct.values()]
    .map((point) => ({ point, height: likelihoodAt(problem, point) }))
    .filter(({ height }) => height > -Infinity)
    .sort((a, b) => b.height - a.height)
    .map(({ point }) => point);
}

function ranked(summits: readonly Summit[]): Summit[] {
  return summits
    .toSorted((a, b) => +a.collapsed - +b.collapsed || b.logLikelihood - a.logLikelihood)
    .filter(
      ({ logLikelihood }, i, all) =>
        i === 0 || Math.abs(all[i - 1].logLikelihood - logLikelihood) > SAME_SUMMIT,
    );
}

/**
 * The local maxima that are reached from the best of the family's starts and from all of `hints`.
 * The highest comes first, and collapsed ones last. There are none if no start has a likelihood.
 */
export function findSummits(problem: Problem, hints: readonly Point[] = []): Summit[] {
  const { family, moments, fixed, ranges } = problem;
  const best = (from: StartingMoments, count: number) =>
    screen(problem, family.starts(from, fixed)).slice(0, count);
  // With only a location and a concentration, a family has no way to settle on one peak.
  const shaped = Object.keys(ranges).length > 2;
  const own = [
    ...best(moments, MOST_CLIMBS),
    ...(shaped ? momentsAtPeaks(moments).flatMap((peak) => best(peak, CLIMBS_AT_PEAK)) : []),
  ];
  const starts = hints.length > 0 ? screen(problem, [...hints, ...own]) : own;
  if (starts.length === 1) return [crossPlateaus(problem, climb(problem, starts[0], "fine"))];
  const rough = ranked(starts.map((start) => climb(problem, start, "rough")));
  const fine = rough
    .filter(({ collapsed }) => collapsed === rough[0].collapsed)
    .filter(({ logLikelihood }) => logLikelihood > rough[0].logLikelihood - CONTENDING)
    .map(({ point, iterations }) => {
      const summit = crossPlateaus(problem, climb(problem, point, "fine"));
      return { ...summit, iterations: iterations + summit.iterations };
    });
  const spike = rough.find(({ collapsed }) => collapsed);
  return ranked(spike && spike !== rough[0] ? [...fine, spike] : fine);
}
