import { choose } from "@gyrestat/core/internal";
import type { Design } from "./design.ts";
import type { Curve } from "./smoother.ts";

/** What cross-validation holds out at a time: one row, or all the rows at one angle. */
export type LeaveOut = "row" | "angle";

/** Groups of rows at one knot that share a leverage, so that each group costs one term. */
interface Folds {
  readonly knot: ArrayLike<number>;
  /** The weight held out at a time. */
  readonly heldOut: Float64Array;
  readonly weight: Float64Array;
  readonly mean: Float64Array;
  /** The sum of squares about `mean`. */
  readonly scatter: Float64Array;
}

/** Under this 1 - h, dividing the residual by it costs more than four digits. */
const REFIT_BELOW = 1e-4;
/** Under this, the quotient is rounding noise. */
const NOISE_BELOW = 1e-9;

function angleFolds({ data }: Design): Folds {
  const { weights, means } = data;
  const scatter = new Float64Array(weights.length);
  return {
    knot: Int32Array.from(weights.keys()),
    heldOut: weights,
    weight: weights,
    mean: means,
    scatter,
  };
}

function rowFolds(design: Design): Folds {
  const { response, weights } = design.sample;
  const knot = design.knots.indexOfRow;
  const centred = response.map((y) => y - design.centre);
  if (weights) {
    return {
      knot,
      heldOut: weights,
      weight: weights,
      mean: centred,
      scatter: new Float64Array(knot.length),
    };
  }
  const folds = angleFolds(design);
  centred.forEach((y, row) => (folds.scatter[knot[row]] += (y - folds.mean[knot[row]]) ** 2));
  return { ...folds, heldOut: folds.weight.map(() => 1) };
}

/**
 * The weighted mean squared error of held-out predictions, from the hat diagonal and so with no
 * refitting. Oliveira (2013), eq. 2.16 and section 2.3.2.
 */
export function crossValidation(design: Design, leaveOut: LeaveOut): (curve: Curve) => number {
  const folds = choose("leaveOut", leaveOut, { row: rowFolds, angle: angleFolds })(design);
  const { knot, heldOut, weight, mean, scatter } = folds;
  return (curve) => {
    const { value, leverage } = curve.atKnots();
    let total = 0;
    for (let f = 0; f < weight.length; f++) {
      const j = knot[f];
      const rest = 1 - heldOut[f] * leverage[j];
      if (rest < REFIT_BELOW && curve.withoutKnot && heldOut[f] === design.data.weights[j]) {
        total += weight[f] * (mean[f] - curve.withoutKnot(j)) ** 2;
      } else if (rest < NOISE_BELOW) {
        return Infinity;
      } else {
        total += (scatter[f] + weight[f] * (mean[f] - value[j]) ** 2) / (rest * rest);
      }
    }
    return total / design.sample.n;
  };
}
