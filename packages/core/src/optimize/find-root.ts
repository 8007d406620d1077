import { GyrestatError } from "../errors.ts";
import { type IntervalOptions, type IntervalSolution, readInterval } from "./interval.ts";

/**
 * A zero of `f` between two points at which its signs differ, by Chandrupatla's (1997) method:
 * inverse quadratic interpolation where the function is seen to be smooth enough, and bisection
 * elsewhere. By default it runs to rounding level.
 *
 * @example
 * findRoot(Math.cos, { lower: 0, upper: 3 }).x; // π / 2
 */
export function findRoot(f: (x: number) => number, options: IntervalOptions): IntervalSolution {
  const { lower, upper, tolerance, maxIterations } = readInterval(options, 1e-100);
  // The root lies between `newest` and `opposite`; `dropped` is the point that left the bracket.
  let newest = { x: lower, value: f(lower) };
  let opposite = { x: upper, value: f(upper) };
  if (!(Math.sign(newest.value) * Math.sign(opposite.value) <= 0)) {
    throw new GyrestatError(
      "invalid-argument",
      `f must change sign between lower and upper, but f(${lower}) = ${newest.value} and f(${upper}) = ${opposite.value}.`,
    );
  }
  for (let iterations = 0, fraction = 0.5; ; iterations++) {
    const best = Math.abs(newest.value) <= Math.abs(opposite.value) ? newest : opposite;
    const width = opposite.x - newest.x;
    const least = (Number.EPSILON * Math.abs(best.x) + tolerance / 2) / Math.abs(width);
    const converged = best.value === 0 || least >= 0.5;
    if (converged || iterations === maxIterations) return { ...best, iterations, converged };

    const x = newest.x + Math.min(1 - least, Math.max(least, fraction)) * width;
    const trial = { x, value: f(x) };
    if (Number.isNaN(trial.value)) return { ...best, iterations, converged: false };
    const sameSide = Math.sign(trial.value) === Math.sign(newest.value);
    const dropped = sameSide ? newest : opposite;
    if (!sameSide) opposite = newest;
    newest = trial;

    const [a, b, c] = [newest.value, opposite.value, dropped.value];
    const position = (newest.x - opposite.x) / (dropped.x - opposite.x);
    const height = (a - b) / (c - b);
    const reach = (dropped.x - newest.x) / (opposite.x - newest.x);
    fraction =
      height * height < position && (1 - height) ** 2 < 1 - position
        ? (a / (b - a)) * (c / (b - c)) + reach * (a / (c - a)) * (b / (c - b))
        : 0.5;
  }
}
