import { minimizeScalar, TWO_PI, wrapSigned } from "@gyrestat/core";

/** Where a density has its local maxima and minima, as offsets from its location. */
export interface Extrema {
  readonly modes: readonly number[];
  readonly antimodes: readonly number[];
}

/** Log densities this close are level, but for rounding. */
const LEVEL = 1e-11;

/** This far under its peak, in logs, a density summed from a series is noise. */
const DEEPEST = 25;

/** The extrema of a law that falls from its location to the opposite side, unless it is flat. */
export function unimodalExtrema(concentration: number): Extrema {
  if (concentration === 0) return { modes: [], antimodes: [] };
  return concentration > 0
    ? { modes: [0], antimodes: [Math.PI] }
    : { modes: [Math.PI], antimodes: [0] };
}

/**
 * The points, ascending within one turn, that are above or below both their neighbours. Of a level
 * run only the first point counts. Each comes with those neighbours.
 */
function turningPoints(
  logPdf: (delta: number) => number,
  points: readonly number[],
  depth = Infinity,
) {
  const heights = points.map((at) => logPdf(at));
  const floor = Math.max(...heights.filter((height) => height < Infinity)) - depth;
  const all = points.map((at, i) => ({ at, height: Math.max(floor, heights[i]) }));
  const differ = (a: number, b: number) => Math.abs(a - b) > LEVEL;
  const kept = all.filter(({ height }, i) => differ(height, all.at(i - 1)?.height ?? height));
  return kept.flatMap(({ at, height }, i) => {
    const previous = kept[(i + kept.length - 1) % kept.length];
    const next = kept[(i + 1) % kept.length];
    const sign = Math.sign(height - previous.height);
    if (sign !== Math.sign(height - next.height)) return [];
    const lower = previous.at < at ? previous.at : previous.at - TWO_PI;
    return { at, height, sign, lower, upper: next.at > at ? next.at : next.at + TWO_PI };
  });
}

function ascending(points: Iterable<number>): number[] {
  return [...new Set(Array.from(points, wrapSigned))].sort((a, b) => a - b);
}

function bySign(found: readonly { at: number; sign: number }[]): Extrema {
  const withSign = (wanted: number) =>
    found.filter(({ sign }) => sign === wanted).map(({ at }) => at);
  return { modes: withSign(1), antimodes: withSign(-1) };
}

/** The extrema of a density whose slope is 0 at the given points alone. */
export function extremaAmong(logPdf: (delta: number) => number, points: Iterable<number>): Extrema {
  return bySign(turningPoints(logPdf, ascending(points)));
}

/** The extrema that show on a grid, each refined to about 1e-8 of the width of its peak. */
export function searchExtrema(logPdf: (delta: number) => number, grid: Iterable<number>): Extrema {
  return bySign(
    turningPoints(logPdf, ascending(grid), DEEPEST).map(({ at, height, sign, lower, upper }) => {
      const found = minimizeScalar((shift) => -sign * logPdf(wrapSigned(at + shift)), {
        lower: lower - at,
        upper: upper - at,
        tolerance: 1e-10 * (upper - lower),
      });
      return { sign, at: found.value < -sign * height ? wrapSigned(at + found.x) : at };
    }),
  );
}
