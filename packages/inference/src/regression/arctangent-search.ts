import {
  type JobOptions,
  minimize,
  type Minimum,
  type RandomStream,
  type Sample,
} from "@gyrestat/core";
import { reportProgress } from "@gyrestat/core/internal";

/** Rows of an angle, with covariates scaled to a root mean square of 1. */
export interface ArctangentProblem extends Pick<Sample, "radians" | "weights" | "n"> {
  readonly columns: readonly Float64Array[];
}

/** At this slope the link has made nearly its whole turn within a tenth of a standard deviation. */
const STEEPEST = 100;
/** The sizes of the starting slopes, from a gentle drift to nearly a whole turn. */
const START_SIZES = [0.25, 1, 4];
/** The starts are compared on about this many rows, and only the best is run on all of them. */
const SCREENED_ROWS = 4000;
const GRADIENT_TOLERANCE = 1e-10;

/** Prepares a descent of 1 - R̄ for the residuals θ - 2 atan(βᵀx), with μ and κ profiled out. */
function descent({ radians, weights, n, columns }: ArctangentProblem) {
  const [cos, sin] = [radians.map(Math.cos), radians.map(Math.sin)];
  const size = columns.length;
  let last = {
    beta: new Float64Array(size).fill(NaN),
    value: NaN,
    gradient: new Float64Array(size),
  };
  const evaluate = (beta: Float64Array) => {
    if (beta.every((slope, j) => slope === last.beta[j])) return last;
    const byCos = new Float64Array(size);
    const bySin = new Float64Array(size);
    let c = 0;
    let s = 0;
    for (let i = 0; i < radians.length; i++) {
      let z = 0;
      for (let j = 0; j < size; j++) z += beta[j] * columns[j][i];
      // cos and sin of 2 atan z are rational in z.
      const slope = 2 / (1 + z * z);
      const weight = (weights ? weights[i] : 1) / n;
      const residualCos = weight * (cos[i] * (slope - 1) + sin[i] * slope * z);
      const residualSin = weight * (sin[i] * (slope - 1) - cos[i] * slope * z);
      c += residualCos;
      s += residualSin;
      for (let j = 0; j < size; j++) {
        byCos[j] += residualCos * slope * columns[j][i];
        bySin[j] += residualSin * slope * columns[j][i];
      }
    }
    const length = Math.max(Math.hypot(c, s), Number.EPSILON);
    const gradient = byCos.map((_, j) => (s * byCos[j] - c * bySin[j]) / length);
    return (last = { beta: beta.slice(), value: 1 - length, gradient });
  };
  return (start: ArrayLike<number>) =>
    minimize((beta) => evaluate(beta).value, {
      start,
      gradient: (beta) => evaluate(beta).gradient,
      lower: columns.map(() => -STEEPEST),
      upper: columns.map(() => STEEPEST),
      tolerance: GRADIENT_TOLERANCE,
    });
}

function thinned(problem: ArctangentProblem, random: RandomStream): ArctangentProblem {
  const count = problem.radians.length;
  if (count <= SCREENED_ROWS) return problem;
  const rows = new Float64Array(SCREENED_ROWS).map(() => random.integer(count));
  const pick = (column: Float64Array) => rows.map((row) => column[row]);
  const weights = problem.weights && pick(problem.weights);
  const n = weights?.reduce((a, b) => a + b) ?? SCREENED_ROWS;
  return { radians: pick(problem.radians), weights, n, columns: problem.columns.map(pick) };
}

/**
 * The slopes of greatest likelihood. There are local maxima, and ridges out to infinite slopes, so the
 * search starts from 0 and from opposed pairs of random directions at several sizes.
 */
export function searchSlopes(
  problem: ArctangentProblem,
  starts: number,
  random: RandomStream,
  job: JobOptions,
): Minimum {
  const screened = thinned(problem, random.split("rows"));
  const descend = descent(screened);
  let start = problem.columns.map(() => 0);
  let best = descend(start);
  for (let done = 1; done < starts; done++) {
    reportProgress(job, done, starts);
    if (done % 2 === 0) start = start.map((slope) => -slope);
    else {
      const direction = start.map(() => random.normal());
      const size = START_SIZES[((done - 1) / 2) % START_SIZES.length] / Math.hypot(...direction);
      start = direction.map((slope) => size * slope);
    }
    const run = descend(start);
    if (run.value < best.value) best = run;
  }
  if (screened !== problem) best = descent(problem)(best.x);
  reportProgress(job, starts, starts);
  return best;
}
