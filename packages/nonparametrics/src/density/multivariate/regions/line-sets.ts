import { findRoot, GyrestatError, linearSpace, minimizeScalar } from "@gyrestat/core";
import { formatNumber } from "@gyrestat/core/internal";

/** A density on the line. */
export interface LineDensity {
  readonly pdf: (x: number) => number;
  readonly cdf: (x: number) => number;
  readonly quantile: (p: number) => number;
  readonly support: readonly [number, number];
  /** Its integral. */
  readonly mass: number;
  /** Further points at which to look, if it is known to need them. */
  readonly nodes?: ArrayLike<number>;
}

export type Interval = [from: number, to: number];

export interface LineSets {
  /** The density at the points that were scanned. */
  readonly curve: { readonly x: Float64Array; readonly density: Float64Array };
  readonly intervals: (level: number) => Interval[];
  /** As a share of the whole mass. */
  probability(intervals: readonly Interval[]): number;
  /** The greatest level whose set holds this probability. */
  readonly levelFor: (probability: number) => number;
}

const TAILS = [1e-8, 1e-6, 1e-4, 1e-3, 1e-2];
const QUANTILES = 32;
const NODES_BETWEEN = 24;
/** Of a turning point, as a share of the gap in which it lies. */
const TURN_TOLERANCE = 1e-6;
/** A level is lowered by this share if it came to rest just above a flat stretch. */
const PLATEAU_STEP = 1e-11;
const PROBABILITY_SLACK = 1e-9;
const LEAST_LEVEL = 1e-300;

/** Nodes that follow the mass, and every turning point among them, so that f is monotone between. */
function scan({ pdf, quantile, support, mass, nodes = [] }: LineDensity) {
  const inner = linearSpace(0, 1, QUANTILES + 1).subarray(1, -1);
  const shares = [...TAILS, ...inner, ...TAILS.map((tail) => 1 - tail).reverse()];
  const marks = shares.map((share) => quantile(share * mass));
  const filled = marks
    .slice(1)
    .flatMap((to, m) => [...linearSpace(marks[m], to, NODES_BETWEEN + 1)]);
  const ascending = (points: Iterable<number>) => Float64Array.from(points).sort();
  const first = ascending(
    new Set([...support, ...filled, ...Array.from(nodes)].filter(Number.isFinite)),
  );
  const heights = new Map(Array.from(first, (x) => [x, pdf(x)]));
  const f = first.map((x) => heights.get(x) ?? NaN);
  for (let m = 1; m + 1 < first.length; m++) {
    const rise = Math.sign(f[m] - f[m - 1]);
    if (rise === 0 || rise !== Math.sign(f[m] - f[m + 1])) continue;
    const at = (t: number) => first[m - 1] + t * (first[m + 1] - first[m - 1]);
    const turn = minimizeScalar((t) => -rise * pdf(at(t)), {
      lower: 0,
      upper: 1,
      tolerance: TURN_TOLERANCE,
    });
    heights.set(at(turn.x), -rise * turn.value);
  }
  const x = ascending(heights.keys());
  return { x, density: x.map((node) => heights.get(node) ?? NaN) };
}

/** The level sets of a density on the line, with their ends found to rounding error. */
export function lineSets(line: LineDensity): LineSets {
  const { pdf, cdf, support, mass } = line;
  const curve = scan(line);
  const { x, density } = curve;
  const last = x.length - 1;

  function intervals(level: number): Interval[] {
    // Never 0, so that a stretch exactly at the level is inside.
    const excess = (t: number) => pdf(t) - level || Number.MIN_VALUE;
    const crossing = (a: number, b: number) =>
      findRoot(excess, {
        lower: Math.min(a, b),
        upper: Math.max(a, b),
        tolerance: Number.EPSILON * Math.abs(b - a),
      }).x;
    function beyond(side: 0 | 1): number {
      const end = x[side * last];
      if (Number.isFinite(support[side])) return support[side];
      let distance = (2 * side - 1) * (x[last] - x[0]);
      while (excess(end + distance) > 0) distance *= 2;
      return crossing(end, end + distance);
    }
    const found: Interval[] = [];
    for (let m = 0; m <= last; m++) {
      if (!(density[m] >= level)) continue;
      const from = m === 0 ? beyond(0) : crossing(x[m - 1], x[m]);
      while (density[m + 1] >= level) m++;
      found.push([from, m === last ? beyond(1) : crossing(x[m], x[m + 1])]);
    }
    return found;
  }
  const probability = (pieces: readonly Interval[]) =>
    pieces.reduce((total, [from, to]) => total + cdf(to) - cdf(from), 0) / mass;

  function levelFor(wanted: number): number {
    const surplus = (log: number) => probability(intervals(Math.exp(log))) - wanted;
    const top = density.reduce((most, f) => (Number.isFinite(f) && f > most ? f : most), 0);
    const upper = Math.log(2 * top);
    let lower = upper - 2;
    while (surplus(lower) < 0 && lower > Math.log(LEAST_LEVEL)) lower -= upper - lower;
    if (surplus(lower) < 0 || surplus(upper) > 0) {
      const message = `No level holds a probability of ${formatNumber(wanted, 17)}. Take one further from 0 and 1.`;
      throw new GyrestatError("invalid-argument", message);
    }
    const { x: log, value } = findRoot(surplus, { lower, upper, tolerance: PLATEAU_STEP / 100 });
    return Math.exp(value < -PROBABILITY_SLACK ? log - PLATEAU_STEP : log);
  }
  return { curve, intervals, probability, levelFor };
}
