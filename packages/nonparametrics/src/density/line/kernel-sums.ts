import { floorIndex, once } from "@gyrestat/core/internal";
import { type PointMasses, sparseBins } from "../../grid/sparse-bins.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { gaussianSums } from "./gaussian-sums.ts";
import type { LineComputation, LineSample } from "./line-sample.ts";

/** A density of total mass 1, as functions of one finite point. */
export interface Curve {
  /** The density at order 0, and otherwise that derivative of it. */
  derivative(order: number): (x: number) => number;
  cdf(x: number): number;
}

/** An estimate before any reflection or transform. */
export interface KernelSums extends Curve {
  readonly computation: "exact" | "binned";
  /** What the kernels are centred on. */
  readonly masses: PointMasses;
  /** The place among `masses` at which their total passes p. */
  quantile(p: number): number;
}

/** Up to this many rows, `auto` is exact. */
const EXACT_UP_TO = 5000;
/** A smooth kernel is summed over cubic bins, with at least this many to its deviation. */
const CUBIC_STEPS = 10;
/** Any other is summed over linear bins, which keep it positive, with this many. */
const LINEAR_STEPS = 256;

function bin(sample: LineSample, kernel: Kernel, h: number): PointMasses {
  const smooth = kernel.smoothness === Infinity && kernel.symmetric;
  const width = h * Math.min(1, Math.sqrt(kernel.secondMoment));
  const step = 2 ** Math.floor(Math.log2(width / (smooth ? CUBIC_STEPS : LINEAR_STEPS)));
  return sparseBins(sample, step, smooth ? 3 : 1);
}

/**
 * The plain estimate Σ pᵢ K_h(x - Xᵢ), summed over the distinct values or over bins. A point costs
 * as many kernel values as there are of them within the kernel's reach.
 */
export function kernelSums(
  sample: LineSample,
  kernel: Kernel,
  h: number,
  wanted: LineComputation,
): KernelSums {
  // Binning would blur the jumps of a kernel that has them.
  const small = sample.values.length <= EXACT_UP_TO || kernel.smoothness === 0;
  const exact = wanted === "auto" ? small : wanted === "exact";
  const masses = exact ? sample.distinct() : bin(sample, kernel, h);
  const { values, weights } = masses;
  const gaussian = exact && kernel.name === "gaussian" ? gaussianSums(masses) : undefined;
  const { reach } = kernel;
  const weightBefore = once(() => {
    const totals = new Float64Array(weights.length + 1);
    weights.forEach((weight, i) => (totals[i + 1] = totals[i] + weight));
    return totals;
  });

  /** The first place that is less than `distance` bandwidths to the left of x. */
  function firstWithin(x: number, distance: number): number {
    let i = floorIndex(values, x - distance * h) + 1;
    while (i > 0 && (x - values[i - 1]) / h < distance) i--;
    while (i < values.length && (x - values[i]) / h >= distance) i++;
    return i;
  }
  /** The window is open, as that of the moving histogram is. */
  function windowSum(f: (u: number) => number, x: number, first: number): number {
    let total = 0;
    for (let i = first; i < values.length; i++) {
      const u = (x - values[i]) / h;
      if (u <= -reach) break;
      total += weights[i] * f(u);
    }
    return total;
  }

  return {
    computation: exact ? "exact" : "binned",
    masses,
    quantile: (p) =>
      values[Math.min(values.length - 1, Math.max(0, floorIndex(weightBefore(), p)))],
    derivative(order) {
      const f = kernel.derivative(order);
      const fast = gaussian?.round(order, h);
      return (x) => {
        let total = fast ? fast(x) : NaN;
        if (!Number.isFinite(total)) total = windowSum(f, x, firstWithin(x, reach));
        for (let r = 0; r <= order; r++) total /= h;
        return order === 0 ? Math.max(0, total) : total;
      };
    },
    cdf(x) {
      const first = firstWithin(x, reach);
      return weightBefore()[first] + windowSum(kernel.cdf, x, first);
    },
  };
}
