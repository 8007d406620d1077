import { type BoxOptions, type Minimum, type Objective, readBox } from "./box.ts";

export interface SimplexOptions extends BoxOptions {
  /** The size of the first simplex along each variable. Default 0.1. */
  readonly step?: number;
  /** Stop when the values at its corners differ by this, relative to 1 + |f|. Default 1e-12. */
  readonly tolerance?: number;
  /** Default 2,000. */
  readonly maxIterations?: number;
}

/** Of the size of the first simplex. */
const NEAR_BOUND = 1e-6;

/**
 * A local minimum within box bounds by Nelder and Mead's (1965) simplex, for a function of a few
 * variables that has kinks, or is Infinity or NaN past some edge. A simplex can flatten and stall, so
 * it is built afresh until that gains nothing. It can still stop short of a minimum that lies on a
 * curved edge. For a smooth function, `minimize` is much faster.
 *
 * @example
 * minimizeSimplex(([a, b]) => Math.abs(a - 2) + (b - a) ** 2, { start: [0, 0] }).x; // 2, 2
 */
export function minimizeSimplex(f: Objective, options: SimplexOptions): Minimum {
  const { step = 0.1, tolerance = 1e-12, maxIterations = 2000 } = options;
  const box = readBox(f, options);
  const size = box.start.x.length;
  const corner = (at: Float64Array) => {
    const x = at.map(box.clamp);
    const value = f(x);
    return { x, value: Number.isNaN(value) ? Infinity : value };
  };
  const isLevel = (low: number, high: number) => high - low <= tolerance * (1 + Math.abs(low));
  const around = (centre: typeof box.start) => [
    centre,
    ...Array.from(centre.x, (at, i) =>
      corner(centre.x.with(i, at + step > box.upper[i] ? at - step : at + step)),
    ),
  ];

  // Contractions close in on a bound without ever reaching it.
  const ontoBounds = (best: typeof box.start) => {
    const near = (at: number, i: number) =>
      [box.lower[i], box.upper[i]].find((bound) => Math.abs(at - bound) < NEAR_BOUND * step);
    const moved = corner(best.x.map((at, i) => near(at, i) ?? at));
    return isLevel(best.value, moved.value) ? moved : best;
  };

  let settled = box.start;
  let simplex = around(settled);
  for (let iterations = 0; ; iterations++) {
    simplex.sort((a, b) => (a.value === b.value ? 0 : a.value - b.value));
    const [best, worst] = [simplex[0], simplex[size]];
    const level = isLevel(best.value, worst.value);
    const converged = level && isLevel(best.value, settled.value);
    if (converged || iterations >= maxIterations) {
      const end = ontoBounds(best);
      return { ...end, iterations, converged, atBound: box.atBound(end.x) };
    }
    if (level) {
      simplex = around((settled = best));
      continue;
    }
    const centroid = new Float64Array(size);
    for (let c = 0; c < size; c++) {
      for (let i = 0; i < size; i++) centroid[i] += simplex[c].x[i] / size;
    }
    const beyond = (reach: number) => corner(centroid.map((c, i) => c + reach * (c - worst.x[i])));
    const reflected = beyond(1);
    if (reflected.value < simplex[size - 1].value) {
      const expanded = reflected.value < best.value ? beyond(2) : reflected;
      simplex[size] = expanded.value < reflected.value ? expanded : reflected;
      continue;
    }
    const contracted = beyond(reflected.value < worst.value ? 0.5 : -0.5);
    if (contracted.value < Math.min(worst.value, reflected.value)) simplex[size] = contracted;
    else {
      const halfway = ({ x }: typeof best) => corner(x.map((at, i) => (at + best.x[i]) / 2));
      simplex = [best, ...simplex.slice(1).map(halfway)];
    }
  }
}
