import { GyrestatError } from "../errors.ts";
import { readNumbers } from "../input/numbers.ts";

export interface MinimizeOptions {
  readonly start: ArrayLike<number>;
  /** One bound a variable; -Infinity, the default, for none. */
  readonly lower?: ArrayLike<number>;
  /** One bound a variable; Infinity, the default, for none. */
  readonly upper?: ArrayLike<number>;
  /** Default: central differences that stay within the bounds. */
  readonly gradient?: (x: Float64Array) => ArrayLike<number>;
  /** Stop when the free gradient is this small, relative to 1 + |f|. Default 1e-9. */
  readonly tolerance?: number;
  /** Default 500. */
  readonly maxIterations?: number;
}

export interface Minimum {
  readonly x: Float64Array;
  readonly value: number;
  readonly iterations: number;
  readonly converged: boolean;
  /** Indices of the variables that ended on a bound. */
  readonly atBound: readonly number[];
}

type Objective = (x: Float64Array) => number;

/** Step and gradient-change pairs kept for the curvature estimate. */
const MEMORY = 10;
const SUFFICIENT_DECREASE = 1e-4;
const MAX_HALVINGS = 50;
/** Balances truncation and rounding in a central difference. */
const DIFFERENCE_STEP = Math.cbrt(Number.EPSILON);

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

function differenceGradient(
  f: Objective,
  x: Float64Array,
  lower: Float64Array,
  upper: Float64Array,
) {
  return x.map((centre, i) => {
    const step = DIFFERENCE_STEP * Math.max(1, Math.abs(centre));
    const side = (to: number) => {
      const value = f(x.with(i, to));
      return Number.isFinite(value) ? { to, value } : { to: centre, value: f(x) };
    };
    const left = side(Math.max(lower[i], centre - step));
    const right = side(Math.min(upper[i], centre + step));
    return right.to === left.to ? 0 : (right.value - left.value) / (right.to - left.to);
  });
}

/** The L-BFGS two-loop recursion, on the variables that `mask` leaves free. */
function descentDirection(
  gradient: Float64Array,
  history: readonly { step: Float64Array; change: Float64Array }[],
  mask: (vector: Float64Array) => Float64Array,
): Float64Array {
  const pairs = history
    .map(({ step, change }) => ({ s: mask(step), y: mask(change), weight: 0 }))
    .filter(({ s, y }) => dot(s, y) > Number.EPSILON * dot(y, y));
  let direction: Float64Array = gradient.map((slope) => -slope);
  for (const pair of pairs.toReversed()) {
    pair.weight = dot(pair.s, direction) / dot(pair.s, pair.y);
    direction = direction.map((value, i) => value - pair.weight * pair.y[i]);
  }
  const last = pairs.at(-1);
  const scale = last
    ? dot(last.s, last.y) / dot(last.y, last.y)
    : 1 / Math.sqrt(dot(gradient, gradient));
  direction = direction.map((value) => value * scale);
  for (const { s, y, weight } of pairs) {
    const correction = weight - dot(y, direction) / dot(s, y);
    direction = direction.map((value, i) => value + correction * s[i]);
  }
  return direction;
}

/**
 * A local minimum of a smooth function within box bounds, by projected L-BFGS. The function is
 * never evaluated outside the bounds, and may return Infinity or NaN where it is undefined.
 *
 * @example
 * minimize(([a, b]) => (a - 2) ** 2 + (b - a) ** 2, { start: [0, 0], upper: [1, 5] }).x; // 1, 1
 */
export function minimize(f: Objective, options: MinimizeOptions): Minimum {
  const { tolerance = 1e-9, maxIterations = 500 } = options;
  const start = readNumbers("start", options.start);
  const lower = Float64Array.from(options.lower ?? start.map(() => -Infinity));
  const upper = Float64Array.from(options.upper ?? start.map(() => Infinity));
  if (lower.length !== start.length || upper.length !== start.length) {
    throw new GyrestatError("length-mismatch", "lower and upper need one entry for each of start.");
  }
  if (!lower.every((bound, i) => bound <= upper[i])) {
    throw new GyrestatError("invalid-argument", "Each entry of lower must be at most its upper.");
  }
  const clamp = (value: number, i: number) => Math.min(upper[i], Math.max(lower[i], value));
  const gradientAt = (at: Float64Array): Float64Array =>
    Float64Array.from(options.gradient?.(at) ?? differenceGradient(f, at, lower, upper));

  let x: Float64Array = start.map(clamp);
  let value = f(x);
  if (!Number.isFinite(value)) {
    throw new GyrestatError("invalid-argument", `f(start) is ${value}. Start where f is finite.`);
  }
  let gradient = gradientAt(x);
  let history: { step: Float64Array; change: Float64Array }[] = [];
  const finish = (iterations: number, converged: boolean): Minimum => {
    const atBound = [...x.keys()].filter((i) => x[i] === lower[i] || x[i] === upper[i]);
    return { x, value, iterations, converged, atBound };
  };

  for (let iterations = 0; iterations < maxIterations; iterations++) {
    const held = (i: number) => x[i] === (gradient[i] > 0 ? lower[i] : upper[i]);
    const mask = (vector: Float64Array) => vector.map((entry, i) => (held(i) ? 0 : entry));
    const free = mask(gradient);
    const steepness = Math.sqrt(dot(free, free)) / (1 + Math.abs(value));
    if (steepness <= tolerance) return finish(iterations, true);

    const direction = descentDirection(free, history, mask);
    let accepted = false;
    for (let halving = 0, length = 1; halving < MAX_HALVINGS && !accepted; halving++, length /= 2) {
      const next = x.map((entry, i) => clamp(entry + length * direction[i], i));
      const step = next.map((entry, i) => entry - x[i]);
      const nextValue = f(next);
      accepted = nextValue < value + SUFFICIENT_DECREASE * Math.min(0, dot(gradient, step));
      if (!accepted) continue;
      const nextGradient = gradientAt(next);
      const change = nextGradient.map((entry, i) => entry - gradient[i]);
      // A step without positive curvature says that the remembered curvature no longer applies.
      history = dot(step, change) > 0 ? [...history.slice(1 - MEMORY), { step, change }] : [];
      [x, value, gradient] = [next, nextValue, nextGradient];
    }
    if (accepted) continue;
    // Even steepest descent gains nothing: this is a minimum if the slope is down to rounding noise.
    if (history.length === 0) return finish(iterations, steepness <= Math.sqrt(tolerance));
    history = [];
  }
  return finish(maxIterations, false);
}
