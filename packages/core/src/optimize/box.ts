import { GyrestatError } from "../errors.ts";
import { readNumbers } from "../input/numbers.ts";

/** A function to minimise. It must not keep or change its argument. */
export type Objective = (x: Float64Array) => number;

/** A search over several variables. */
export interface BoxOptions {
  readonly start: ArrayLike<number>;
  /** One bound a variable; -Infinity, the default, for none. */
  readonly lower?: ArrayLike<number>;
  /** One bound a variable; Infinity, the default, for none. */
  readonly upper?: ArrayLike<number>;
}

/** Where a search over several variables ended. */
export interface Minimum {
  readonly x: Float64Array;
  readonly value: number;
  readonly iterations: number;
  readonly converged: boolean;
  /** Indices of the variables that ended on a bound. */
  readonly atBound: readonly number[];
}

/** Checked bounds, and a start within them. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly start: { readonly x: Float64Array; readonly value: number };
  /** The nearest value that variable `i` may take. */
  readonly clamp: (value: number, i: number) => number;
  readonly atBound: (x: Float64Array) => number[];
}

/** Checks the bounds of a search, and that `f` is finite at its start. */
export function readBox(f: Objective, options: BoxOptions): Box {
  const given = readNumbers("start", options.start);
  const lower = Float64Array.from(options.lower ?? given.map(() => -Infinity));
  const upper = Float64Array.from(options.upper ?? given.map(() => Infinity));
  if (lower.length !== given.length || upper.length !== given.length) {
    throw new GyrestatError("length-mismatch", "lower and upper need one entry for each of start.");
  }
  if (!lower.every((bound, i) => bound <= upper[i])) {
    throw new GyrestatError("invalid-argument", "Each entry of lower must be at most its upper.");
  }
  const clamp = (value: number, i: number) => Math.min(upper[i], Math.max(lower[i], value));
  const x = given.map(clamp);
  const value = f(x);
  if (!Number.isFinite(value)) {
    throw new GyrestatError("invalid-argument", `f(start) is ${value}. Start where f is finite.`);
  }
  return {
    lower,
    upper,
    start: { x, value },
    clamp,
    atBound: (at) => [...at.keys()].filter((i) => at[i] === lower[i] || at[i] === upper[i]),
  };
}
