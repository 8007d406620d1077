import { type IntervalOptions, type IntervalSolution, readInterval } from "./interval.ts";

const GOLDEN_FRACTION = (3 - Math.sqrt(5)) / 2;
/** A minimum is flat, so rounding hides its position beyond half the digits. */
const RELATIVE_PRECISION = Math.sqrt(Number.EPSILON);

/**
 * A local minimum of `f` inside an interval, by Brent's (1973) method: parabolic steps, guarded by
 * golden sections. The ends are approached but never evaluated, and NaN counts as Infinity.
 *
 * @example
 * minimizeScalar(Math.cos, { lower: 0, upper: 6 }).x; // π
 */
export function minimizeScalar(
  f: (x: number) => number,
  options: IntervalOptions,
): IntervalSolution {
  const { tolerance, maxIterations, ...bracket } = readInterval(options, 1e-10);
  let { lower, upper } = bracket;
  const probe = (x: number) => {
    const value = f(x);
    return { x, value: Number.isNaN(value) ? Infinity : value };
  };
  let best = probe(lower + GOLDEN_FRACTION * (upper - lower));
  let second = best;
  let third = best;
  let step = 0;
  let earlierStep = 0;

  for (let iterations = 0; ; iterations++) {
    const middle = (lower + upper) / 2;
    const least = RELATIVE_PRECISION * Math.abs(best.x) + tolerance / 3;
    const converged = Math.abs(best.x - middle) <= 2 * least - (upper - lower) / 2;
    if (converged || iterations === maxIterations) return { ...best, iterations, converged };

    const r = (best.x - second.x) * (best.value - third.value);
    const q = (best.x - third.x) * (best.value - second.value);
    const toVertex = ((best.x - second.x) * r - (best.x - third.x) * q) / (2 * (q - r));
    const vertex = best.x + toVertex;
    const shrinking =
      Math.abs(earlierStep) > least && Math.abs(toVertex) < Math.abs(earlierStep) / 2;
    if (shrinking && vertex > lower && vertex < upper) {
      earlierStep = step;
      const nearEnd = Math.min(vertex - lower, upper - vertex) < 2 * least;
      step = nearEnd ? (best.x < middle ? least : -least) : toVertex;
    } else {
      earlierStep = (best.x < middle ? upper : lower) - best.x;
      step = GOLDEN_FRACTION * earlierStep;
    }

    const trial = probe(best.x + (Math.abs(step) >= least ? step : step > 0 ? least : -least));
    if (trial.value <= best.value) {
      if (trial.x < best.x) upper = best.x;
      else lower = best.x;
      [best, second, third] = [trial, best, second];
      continue;
    }
    if (trial.x < best.x) lower = trial.x;
    else upper = trial.x;
    if (trial.value <= second.value || second === best) [second, third] = [trial, second];
    else if (trial.value <= third.value || third === best || third === second) third = trial;
  }
}
