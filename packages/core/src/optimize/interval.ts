import { checkNumber } from "../input/check.ts";

/** A search over one variable. */
export interface IntervalOptions {
  readonly lower: number;
  readonly upper: number;
  /** The absolute precision wanted in x, on top of what rounding allows. */
  readonly tolerance?: number;
  /** Default 500. */
  readonly maxIterations?: number;
}

/** Where a search over one variable ended. */
export interface IntervalSolution {
  readonly x: number;
  /** The function at `x`. */
  readonly value: number;
  readonly iterations: number;
  readonly converged: boolean;
}

/** Checks the options of a search and fills in its defaults. */
export function readInterval(
  options: IntervalOptions,
  defaultTolerance: number,
): Required<IntervalOptions> {
  const lower = checkNumber("lower", options.lower);
  return {
    lower,
    upper: checkNumber("upper", options.upper, { min: lower }),
    tolerance: checkNumber("tolerance", options.tolerance ?? defaultTolerance, { min: 0 }),
    maxIterations: options.maxIterations ?? 500,
  };
}
