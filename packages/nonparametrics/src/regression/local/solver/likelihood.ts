import { type Family, newContribution } from "./families.ts";
import type { LocalWindow } from "./geometry.ts";
import {
  type LocalData,
  type LocalSolver,
  type SolverStatus,
  WindowLeastSquares,
} from "./least-squares.ts";

const MAX_ITERATIONS = 100;
const MAX_HALVINGS = 40;
/** Stop when a step promises this little deviance, as a share of the information at the start. */
const GAIN_TOLERANCE = 1e-14;
/** A step this long that gains nothing is on its way to infinity. */
const RUNAWAY_STEP = 1e-2;
/** A rise in the deviance by this share of it may be rounding. */
const ROUNDING = 1e-12;
/** Keeps a working residual finite where the information has underflowed. */
const LEAST_INFORMATION = 1e-150;
/** Stands for an infinite η: a probability or a rate of 2e-16. */
const EXTREME_PREDICTOR = 36;

/**
 * The local-likelihood solver, for any family and any geometry whose design has `size` columns.
 * Newton's method runs from the local constant, and a step is halved until the deviance falls. Each
 * step is a local least-squares fit, so the rank check and the levers are the same.
 */
export function likelihoodSolver(size: number, family: Family): LocalSolver {
  const fit = new WindowLeastSquares(size);
  const [current, trial] = [new Float64Array(size), new Float64Array(size)];
  const one = newContribution();

  /** The deviance at `trial`. It leaves the working weights and residuals for the next step. */
  function evaluate({ count, rows, kernel, design }: LocalWindow, data: LocalData): number {
    const { response, weights, offsets } = data;
    let deviance = 0;
    for (let i = 0; i < count; i++) {
      const weight = weights ? kernel[i] * weights[rows[i]] : kernel[i];
      fit.weights[i] = fit.residuals[i] = 0;
      if (weight === 0) continue;
      let eta = offsets ? offsets[rows[i]] : 0;
      for (let j = 0; j < size; j++) eta += trial[j] * design[j][i];
      family.evaluate(response[rows[i]], eta, one);
      const information = Math.max(one.information, LEAST_INFORMATION);
      fit.weights[i] = weight * information;
      fit.residuals[i] = one.score / information;
      deviance += weight * one.deviance;
    }
    return deviance;
  }

  /** The link of the local mean, less the mean offset. */
  function startOf({ count, rows, kernel }: LocalWindow, data: LocalData): number {
    let [total, responses, offsets] = [0, 0, 0];
    for (let i = 0; i < count; i++) {
      const weight = kernel[i] * (data.weights?.[rows[i]] ?? 1);
      total += weight;
      responses += weight * data.response[rows[i]];
      offsets += weight * (data.offsets?.[rows[i]] ?? 0);
    }
    return family.link(responses / total) - offsets / total;
  }

  function climb(window: LocalWindow, data: LocalData): SolverStatus {
    const start = startOf(window, data);
    const unbounded = Math.abs(start) === Infinity;
    trial.fill(0)[0] = unbounded ? Math.sign(start) * EXTREME_PREDICTOR : start;
    current.set(trial);
    let deviance = evaluate(window, data);
    const { status, coefficients: step } = fit.solve(window);
    if (status === "empty") return status;
    if (unbounded) return "separated";
    let information = 0;
    for (let i = 0; i < window.count; i++) information += fit.weights[i];

    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const isLong = step.some((entry) => Math.abs(entry) > RUNAWAY_STEP);
      if (fit.explained <= GAIN_TOLERANCE * information) {
        // Rank is lost on the way only when the information of some rows has vanished.
        if (isLong || fit.status !== status) return "separated";
        for (let j = 0; j < size; j++) current[j] += step[j];
        return status;
      }
      const ceiling = deviance + ROUNDING * (deviance + information);
      deviance = Infinity;
      for (let halving = 0; !(deviance <= ceiling); halving++) {
        if (halving === MAX_HALVINGS) return isLong ? "separated" : "unconverged";
        for (let j = 0; j < size; j++) trial[j] = current[j] + step[j] / 2 ** halving;
        deviance = evaluate(window, data);
      }
      current.set(trial);
      fit.solve(window);
    }
    return "unconverged";
  }

  return (window, data) => {
    fit.reserve(window.count);
    fit.status = climb(window, data);
    fit.coefficients.set(current);
    return fit;
  };
}
