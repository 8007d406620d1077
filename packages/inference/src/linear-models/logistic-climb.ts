import { sum } from "@gyrestat/core";
import { type Basis, combine, orthonormalBasis, reweighted } from "./basis.ts";
import type { Design } from "./design.ts";

const MAX_ITERATIONS = 100;
const MAX_HALVINGS = 40;
/** Newton's method has converged when no log odds would move by this, relatively. */
const SETTLED = 1e-9;
/** A step shows separation if it harms no row by more than this share of its most help to another. */
const HARMLESS = 1e-10;
/** A separated fit is followed until a step gains under this much deviance. */
const LEAST_GAIN = 1e-8;
/** A deviance may seem to rise by this share of itself through rounding. */
const ROUNDING = 1e-12;
/** Beyond these log odds a row's information would underflow. */
const FURTHEST = 600;

/** Where Newton's method stopped. */
export interface Climb {
  /** Of the kept columns, with the information at `logits` as its solver's weights. */
  readonly basis: Basis;
  readonly logits: Float64Array;
  readonly deviance: number;
  readonly iterations: number;
  readonly separated: boolean;
  readonly converged: boolean;
}

/** Writes each row's information and working residual at its log odds, and returns the deviance. */
function evaluate(
  logits: Float64Array,
  signs: Float64Array,
  weights: Float64Array | undefined,
  [information, working]: readonly Float64Array[],
): number {
  let total = 0;
  for (let i = 0; i < logits.length; i++) {
    const weight = weights ? weights[i] : 1;
    const margin = signs[i] * logits[i];
    const odds = Math.exp(-Math.min(FURTHEST, Math.abs(margin)));
    total += weight * (Math.log1p(odds) + Math.max(0, -margin));
    information[i] = (weight * odds) / ((1 + odds) * (1 + odds));
    working[i] = signs[i] * (1 + (margin < 0 ? 1 / odds : odds));
  }
  return 2 * total;
}

/** Whether a step is too small to matter, and whether no row loses along it or along the fit itself. */
function judge(step: Float64Array, logits: Float64Array, signs: Float64Array) {
  let harm = 0;
  let help = 0;
  let settled = true;
  let allRight = true;
  for (let i = 0; i < step.length; i++) {
    const move = signs[i] * step[i];
    if (move > help) help = move;
    if (-move > harm) harm = -move;
    settled &&= Math.abs(move) <= SETTLED * (1 + Math.abs(logits[i]));
    allRight &&= signs[i] * logits[i] > 0;
  }
  return { settled, harmless: harm <= HARMLESS * help || allRight };
}

/**
 * Newton's method with step halving, on the columns that the `plain` basis kept. Each step is a
 * weighted least squares. `signs` holds the responses as -1 and 1.
 */
export function climb(design: Design, plain: Basis, signs: Float64Array): Climb {
  const { weights, intercept } = design;
  const columns = plain.kept.map((j) => design.columns[j]);
  const [information, working] = [0, 1].map(() => new Float64Array(signs.length));
  let logits: Float64Array = new Float64Array(signs.length);
  let deviance = evaluate(logits, signs, weights, [information, working]);
  let basis = plain;
  for (let iterations = 1, separated = false, gain = Infinity; ; iterations++) {
    const rows = { weights: information, n: sum(information) };
    let next = reweighted(basis, rows);
    if (!next) {
      const fresh = orthonormalBasis(rows, columns, intercept);
      // If only rows of no doubt are left to fix some direction, that direction separates them.
      if (fresh.kept.length < columns.length)
        return { basis, logits, deviance, iterations, separated: true, converged: false };
      next = { ...fresh, kept: plain.kept, at: (all) => fresh.at(plain.kept.map((j) => all[j])) };
    }
    basis = next;
    const step = combine(basis.columns, basis.solver.fit(working).coefficients);
    const { settled, harmless } = judge(step, logits, signs);
    const converged: boolean = settled && !separated;
    separated ||= harmless && !converged;
    if (converged || (separated && gain < LEAST_GAIN) || iterations === MAX_ITERATIONS) {
      return { basis, logits, deviance, iterations, separated, converged };
    }
    for (let halvings = 0; halvings <= MAX_HALVINGS; halvings++) {
      // The last trial stays put, so that the information is always that at `logits`.
      const trial = combine([logits, step], [1, halvings < MAX_HALVINGS ? 2 ** -halvings : 0]);
      const reached = evaluate(trial, signs, weights, [information, working]);
      gain = deviance - reached;
      if (!(gain >= -ROUNDING * deviance)) continue;
      [logits, deviance] = [trial, reached];
      break;
    }
  }
}
