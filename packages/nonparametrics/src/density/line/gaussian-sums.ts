import { normalPdf } from "@gyrestat/core";
import {
  hermiteCoefficients,
  type KernelMoments,
  kernelMoments,
  normalDerivative,
} from "@gyrestat/core/internal";
import type { PointMasses } from "../../grid/sparse-bins.ts";

/** Exact sums of the derivatives of the normal kernel. They are not finite if a power overflows. */
export interface GaussianSums {
  /** The function of x that is Σⱼ wⱼ φ⁽ʳ⁾((x - Xⱼ) / h). */
  round(order: number, h: number): (x: number) => number;
  /** Σᵢⱼ wᵢ wⱼ φ⁽ʳ⁾((Xᵢ - Xⱼ) / h), for an even order. */
  overPairs(order: number, h: number): number;
}

/** Values are divided by a power of 2 within this many octaves of h, so that powers stay in range. */
const OCTAVES = 16;

/** Expands φ⁽ʳ⁾ in powers of the differences, whose sums the SIMD kernel takes. */
export function gaussianSums({ values, weights }: PointMasses): GaussianSums {
  const prepared = new Map<string, KernelMoments>();
  const selfWeight = weights.reduce((total, weight) => total + weight * weight, 0);

  function expansion(order: number, h: number) {
    const unit = 2 ** (OCTAVES * Math.round(Math.log2(h) / OCTAVES));
    const powers = Array.from({ length: (order >> 1) + 1 }, (_, k) => [order - 2 * k]);
    const key = `${order} ${unit}`;
    const sums =
      prepared.get(key) ??
      kernelMoments({ columns: [values.map((value) => value / unit)], weights, powers });
    prepared.set(key, sums);
    const farthest = Math.max(-values[0], values[values.length - 1]);
    const height = farthest / unit < Infinity ? normalPdf(0) : NaN;
    const rate = unit / h;
    const hermite = hermiteCoefficients(order);
    const factors = powers.map(([power]) => height * hermite[power] * rate ** power);
    const combine = (moments: Float64Array) =>
      factors.reduce((total, factor, k) => total + factor * moments[k], 0);
    return { sums, unit, rates: [rate], combine };
  }

  return {
    round(order, h) {
      const { sums, unit, rates, combine } = expansion(order, h);
      const moments = new Float64Array((order >> 1) + 1);
      return (x) => Math.exp(sums.atPoint([x / unit], moments, rates)) * combine(moments);
    },
    overPairs(order, h) {
      const { sums, rates, combine } = expansion(order, h);
      return 2 * combine(sums.overPairs({ rates })) + selfWeight * normalDerivative(order, 0);
    },
  };
}
