import { type Matrix, TWO_PI } from "@gyrestat/core";
import { choleskyInverse, choleskyLogDeterminant } from "@gyrestat/core/internal";
import { factorOf } from "./cloud.ts";
import type { MultiIndex } from "./multi-index.ts";

/** The partial derivatives of one normal density, at whichever point was last set. */
export interface NormalDerivatives {
  /** Moves to a point, taken from the mean, and gives the density there. It starts at the mean. */
  moveTo(x: ArrayLike<number>): number;
  derivative(index: MultiIndex): number;
}

/**
 * With P the precision and u = Px, D^(a + eₖ)φ = -uₖ Dᵃφ - Σⱼ Pₖⱼ aⱼ D^(a - eⱼ)φ. The covariance
 * must be positive definite. The cost grows quickly with the order, so this is for low ones.
 */
export function normalDerivatives(covariance: Matrix): NormalDerivatives {
  const p = covariance.rows;
  const factor = factorOf(covariance);
  const precision = choleskyInverse(factor).values;
  const peak = Math.exp(-(choleskyLogDeterminant(factor) + p * Math.log(TWO_PI)) / 2);
  const u = new Float64Array(p);
  const orders = new Int32Array(p);
  let density = peak;

  function descend(): number {
    let k = 0;
    while (k < p && orders[k] === 0) k++;
    if (k === p) return density;
    orders[k]--;
    let total = u[k] === 0 ? 0 : -u[k] * descend();
    for (let j = k; j < p; j++) {
      const weight = precision[k * p + j] * orders[j];
      if (weight === 0) continue;
      orders[j]--;
      total -= weight * descend();
      orders[j]++;
    }
    orders[k]++;
    return total;
  }

  return {
    moveTo(x) {
      let square = 0;
      for (let k = 0; k < p; k++) {
        u[k] = 0;
        for (let j = 0; j < p; j++) u[k] += precision[k * p + j] * x[j];
        square += u[k] * x[k];
      }
      return (density = peak * Math.exp(-square / 2));
    },
    derivative(index) {
      for (let k = 0; k < p; k++) orders[k] = index[k];
      return descend();
    },
  };
}
