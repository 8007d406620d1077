import type { Matrix } from "@gyrestat/core";
import {
  cholesky,
  choleskySolve,
  type KernelDistance,
  kernelMoments,
  matrixOf,
  matrixOfColumns,
  meanOf,
  once,
  rowOf,
} from "@gyrestat/core/internal";
import type { PredictorType } from "../input/predictors.ts";
import { coefficientOf, gainOf, pointOf, type RowFits, type Smoother } from "./exact.ts";
import type { LocalModel } from "./model.ts";

const DISTANCES: Readonly<Record<PredictorType, KernelDistance>> = {
  continuous: "gaussian",
  ordered: "absolute",
  unordered: "mismatch",
};

/** With a smaller pivot the normal equations lose too many digits, and the plain solver steps in. */
const LEAST_PIVOT = 1e-6;
/** Likewise where a term's mean square is this small, in units of the kernel's width. */
const LEAST_SQUARE = 1e-12;

/** Fits at every row, for a Gaussian product kernel of given decays. */
export interface MomentFits {
  atRows(decays: readonly number[], exact: Smoother): RowFits;
  /** If `slopes` is given, row i of it gets the derivative of fit i by each decay. */
  heldOut(decays: readonly number[], exact: Smoother, slopes?: Matrix): Float64Array;
}

/**
 * Local least squares from SIMD kernel moments, in O(n²) time and O(n) memory. With W the smoother
 * weights and r the residuals from the local polynomial, the derivative of a fit by a parameter of
 * the kernel is Σ W r ∂ log k, which is made of further moments.
 */
export function momentFits(model: LocalModel): MomentFits {
  const { terms, sample } = model;
  const { predictors, margins, weights, n } = sample;
  const size = terms.length;
  const distances = predictors.map(({ type }) => DISTANCES[type]);
  const columns = sample.columns.map((column, k) =>
    column.map((value) => (value - margins[k].sorted[n >> 1]) / margins[k].spread),
  );
  const centre = meanOf(sample.response);
  const values = [sample.response.map((y) => y - centre)];
  /** -∂ log k / ∂ decay is this power of the feature, over the power. */
  const featurePowers = distances.map((distance) => (distance === "gaussian" ? 2 : 1));

  /** The sums, and for each block the place among them of each product of a term with a term or y. */
  function plan(withSlopes: boolean) {
    const powers: number[][] = [];
    const places = new Map<string, number>();
    const factors = [...terms.map((term) => [...term, 0]), [...terms[0], 1]];
    const block = (extra: number) =>
      Int32Array.from({ length: size * (size + 1) }, (_, entry) => {
        const [a, b] = [factors[Math.floor(entry / (size + 1))], factors[entry % (size + 1)]];
        const product = a.map((power, k) => power + b[k] + (k === extra ? featurePowers[k] : 0));
        const place = places.get(product.join()) ?? powers.push(product) - 1;
        places.set(product.join(), place);
        return place;
      });
    const blocks = [-1, ...(withSlopes ? columns.keys() : [])].map(block);
    return { blocks, sums: kernelMoments({ columns, distances, values, weights, powers }) };
  }
  const [plain, sloped] = [once(() => plan(false)), once(() => plan(true))];

  const gram = matrixOf(size, size);
  const right = new Float64Array(size);
  const first = new Float64Array(size).with(0, 1);
  const ratesOf = (decays: readonly number[]) =>
    decays.map((decay, k) => (distances[k] === "gaussian" ? Math.sqrt(decay) : decay));
  const floorsOf = (rates: readonly number[]) =>
    terms.map((term) =>
      term.reduce((floor, power, k) => floor / Math.max(1, rates[k]) ** (2 * power), LEAST_SQUARE),
    );

  /** The Cholesky factor of one row's normal equations, whose right side is left in `right`. */
  function factorOf(sums: Float64Array, places: Int32Array, floors: readonly number[]) {
    for (let a = 0; a < size; a++) {
      for (let b = 0; b <= a; b++) gram.values[a * size + b] = sums[places[a * (size + 1) + b]];
      if (!(gram.values[a * size + a] > floors[a] * gram.values[0])) return null;
      right[a] = sums[places[a * (size + 1) + size]];
    }
    return cholesky(gram, LEAST_PIVOT);
  }

  function heldOutPlainly(i: number, exact: Smoother, slopes?: Float64Array): number {
    const local = exact.exactlyAt(pointOf(model, i), i);
    const { window, fit } = local;
    if (!slopes || fit.status === "empty") return coefficientOf(local);
    const levers = fit.levers(0);
    for (let j = 0; j < window.count; j++) {
      const row = window.rows[j];
      const pull = levers[j] * window.kernel[j] * (weights?.[row] ?? 1) * fit.residuals[j];
      columns.forEach((column, k) => {
        const distance = Math.abs(column[row] - column[i]);
        const feature = distances[k] === "mismatch" ? Math.sign(distance) : distance;
        slopes[k] -= (pull * feature ** featurePowers[k]) / featurePowers[k];
      });
    }
    return coefficientOf(local);
  }

  return {
    atRows(decays, exact) {
      const { blocks, sums } = plain();
      const rates = ratesOf(decays);
      const floors = floorsOf(rates);
      const { moments, logScale } = sums.at(matrixOfColumns(columns), { rates });
      const [eta, gain] = [new Float64Array(n), new Float64Array(n)];
      for (let i = 0; i < n; i++) {
        const factor = factorOf(rowOf(moments, i), blocks[0], floors);
        if (factor) {
          eta[i] = centre + choleskySolve(factor, right)[0];
          gain[i] = choleskySolve(factor, first)[0] * Math.exp(-logScale[i]);
        } else {
          const local = exact.at(pointOf(model, i));
          [eta[i], gain[i]] = [coefficientOf(local), gainOf(local)];
        }
      }
      return { eta, gain };
    },
    heldOut(decays, exact, slopes) {
      const { blocks, sums } = slopes ? sloped() : plain();
      const rates = ratesOf(decays);
      const floors = floorsOf(rates);
      const { moments } = sums.leaveOneOut({ rates });
      return new Float64Array(n).map((_, i) => {
        const row = rowOf(moments, i);
        const into = slopes && rowOf(slopes, i).fill(0);
        const factor = factorOf(row, blocks[0], floors);
        if (!factor) return heldOutPlainly(i, exact, into);
        const beta = choleskySolve(factor, right);
        if (!into) return centre + beta[0];
        const lever = choleskySolve(factor, first);
        for (let k = 0; k < into.length; k++) {
          const places = blocks[k + 1];
          for (let a = 0; a < size; a++) {
            let residual = row[places[a * (size + 1) + size]];
            for (let b = 0; b < size; b++) residual -= beta[b] * row[places[a * (size + 1) + b]];
            into[k] -= (lever[a] * residual) / featurePowers[k];
          }
        }
        return centre + beta[0];
      });
    },
  };
}
