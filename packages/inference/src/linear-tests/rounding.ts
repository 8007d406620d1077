import { checkNumber, rejectArgument } from "@gyrestat/core/internal";
import { tiesMatter } from "./distances.ts";

export interface RoundingOptions {
  /**
   * The step to whose nearest multiple the values were rounded; 0 says that they are exact. Default:
   * the step of the lattice that they lie on, if they have enough ties to matter.
   */
  readonly classWidth?: number;
}

/** The values origin + k × width, for whole k. */
export interface Lattice {
  readonly origin: number;
  readonly width: number;
}

export interface Rounding {
  /** Whether there are enough ties to move a p-value that ignores them. */
  readonly tied: boolean;
  readonly lattice?: Lattice;
}

/** Rounded samples are simulated by default up to this size. */
export const SIMULATED_UP_TO = 5000;

export const TIES_IGNORED =
  "The values have ties, which this p-value ignores, so it may be far too small.";

/** How far, in steps, a value may lie from its lattice: single precision is not exact. */
const LATTICE_SLACK = 0.01;
/** The least gap between two values is tried as up to this many steps. */
const MOST_STEPS = 10;
/** Under this share of the step, gaps are the noise of arithmetic and not a finer lattice. */
const NOISE = 1e-12;

function liesOn(sorted: Float64Array, width: number): boolean {
  return sorted.every((value) => {
    const steps = (value - sorted[0]) / width;
    return Math.abs(steps - Math.round(steps)) <= LATTICE_SLACK;
  });
}

/** Finds the ties in ascending values, and the lattice that explains them. O(n). */
export function readRounding(sorted: Float64Array, { classWidth }: RoundingOptions): Rounding {
  const [origin] = sorted;
  const range = sorted[sorted.length - 1] - origin;
  let [largestTie, leastGap] = [1, Infinity];
  for (let i = 1, tie = 1; i < sorted.length; i++) {
    const gap = sorted[i] - sorted[i - 1];
    const equal = gap <= NOISE * Math.min(range, Math.abs(sorted[i]));
    tie = equal ? tie + 1 : 1;
    if (tie > largestTie) largestTie = tie;
    if (!equal && gap < leastGap) leastGap = gap;
  }
  const tied = tiesMatter(largestTie, sorted.length);
  if (classWidth !== undefined) {
    if (checkNumber("classWidth", classWidth, { min: 0 }) === 0) return { tied };
    if (!liesOn(sorted, classWidth)) {
      rejectArgument(
        "classWidth",
        "a step of which all gaps in the data are multiples",
        classWidth,
      );
    }
    return { tied, lattice: { origin, width: classWidth } };
  }
  for (let steps = 1; tied && range > 0 && steps <= MOST_STEPS; steps++) {
    const width = Number((range / Math.round((range * steps) / leastGap)).toPrecision(12));
    if (liesOn(sorted, width)) return { tied, lattice: { origin, width } };
  }
  return { tied };
}

/** The nearest point of a lattice. */
export function roundTo({ origin, width }: Lattice, value: number): number {
  return origin + width * Math.round((value - origin) / width);
}
