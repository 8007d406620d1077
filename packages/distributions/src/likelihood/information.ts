import type { Matrix } from "@gyrestat/core";
import { matrixOf } from "@gyrestat/core/internal";
import { axisOf, upperBound } from "./coordinates.ts";
import type { Point } from "./family.ts";
import { freeNames, likelihoodAt, type Problem } from "./problem.ts";

/**
 * The fall in log-likelihood over one difference step. A small one keeps to the curvature at the
 * maximum. Across kinks only the curvature over about a standard error means anything.
 */
const FALL = { smooth: 1e-4, rough: 1 };
const FIRST_STEP = 1e-3;
const STEP_ROUNDS = 6;
/** A step grows by at most this factor a round, lest it leave the region that is quadratic. */
const GROWTH = 30;

/** A step in one parameter that lowers the likelihood by about `fall`, within its bounds. */
function stepFor(problem: Problem, point: Point, name: string, top: number, fall: number) {
  const value = point[name];
  const axis = axisOf(problem, name, value);
  // Half the room on either side leaves some for the steps in two parameters at once.
  const room =
    Math.min(value - problem.ranges[name].lower, upperBound(problem, name, point) - value) / 2;
  const at = (step: number) => likelihoodAt(problem, { ...point, [name]: value + step });
  let step = Math.min(room, Math.abs(axis.from(axis.to(value) + FIRST_STEP) - value));
  for (let round = 1; ; round++) {
    const seen = top - (at(step) + at(-step)) / 2;
    const factor = seen > 0 ? Math.sqrt(fall / seen) : GROWTH;
    const next = Math.min(room, step * Math.max(1 / GROWTH, Math.min(GROWTH, factor)));
    if (round === STEP_ROUNDS || (next < 2 * step && next > step / 2)) return { step, seen };
    step = next;
  }
}

/** Minus the second derivatives of the log-likelihood in the free parameters, by central differences. */
export function observedInformation(problem: Problem, point: Point): Matrix {
  const names = freeNames(problem);
  const top = likelihoodAt(problem, point);
  // Rounding in a sum over many observations calls for a larger step.
  const fall = problem.family.rough ? FALL.rough : Math.max(FALL.smooth, 1e-8 * Math.abs(top));
  const steps = names.map((name) => stepFor(problem, point, name, top, fall));
  const information = matrixOf(names.length, names.length);
  names.forEach((first, i) => {
    information.values[i * names.length + i] = (2 * steps[i].seen) / steps[i].step ** 2;
    names.slice(0, i).forEach((second, j) => {
      const at = (a: number, b: number) =>
        likelihoodAt(problem, {
          ...point,
          [first]: point[first] + a * steps[i].step,
          [second]: point[second] + b * steps[j].step,
        });
      const twist = (at(1, -1) + at(-1, 1) - at(1, 1) - at(-1, -1)) / 4;
      const entry = twist / (steps[i].step * steps[j].step);
      information.values[i * names.length + j] = information.values[j * names.length + i] = entry;
    });
  });
  return information;
}
