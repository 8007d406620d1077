import { linearSpace, type NumericInput } from "@gyrestat/core";
import { floorIndex, readNumbers, rejectArgument } from "@gyrestat/core/internal";
import type { Curve } from "../density/line/kernel-sums.ts";
import { mirrorsOf, reflected } from "../density/line/reflection.ts";
import { linearBins } from "../grid/bins.ts";
import type { Kernel } from "../kernel/kernel.ts";

/** Where the comparison sample falls in the reference law: Z = F₀(X₁), as a measure on [0, 1]. */
export interface Grades {
  /** Ascending. */
  readonly values: Float64Array;
  /** The mass at each: 1/n₁, or the jumps of a product-limit estimate. They may sum to under 1. */
  readonly weights: Float64Array;
}

/** `reflect` folds back what a kernel spills over 0 and 1; `none` lets it go. */
export type RelativeBoundary = "reflect" | "none";

/** The same measure with equal values merged, and those of no mass left out. */
export function mergeGrades({ values, weights }: Grades): Grades {
  const merged = { values: values.slice(), weights: new Float64Array(values.length) };
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (weights[i] === 0) continue;
    if (count === 0 || values[i] !== merged.values[count - 1]) merged.values[count++] = values[i];
    merged.weights[count - 1] += weights[i];
  }
  return { values: merged.values.slice(0, count), weights: merged.weights.slice(0, count) };
}

/** The measure moved to the ends of equal cells of [0, 1], by linear binning. */
export function binGrades({ values, weights }: Grades, cells: number): Grades {
  const bins = linearBins([values], [{ from: 0, to: 1, count: cells + 1 }], weights);
  return mergeGrades({ values: linearSpace(0, 1, cells + 1), weights: bins });
}

/** Checks points at which a relative curve is wanted. */
export function readProbabilities(name: string, at: NumericInput): Float64Array {
  const points = readNumbers(name, at);
  const stray = points.find((t) => t < 0 || t > 1);
  if (stray !== undefined) rejectArgument(`Each of ${name}`, "between 0 and 1", stray);
  return points;
}

/** A kernel estimate on [0, 1], as functions of one point. */
export interface GradeSmoother {
  readonly pdf: (t: number) => number;
  readonly cdf: (t: number) => number;
  readonly derivative: (order: number) => (t: number) => number;
}

/**
 * Σ wⱼ K_h(t - Zⱼ) for a symmetric kernel, with its integral and derivatives. Reflected, it keeps
 * the grades' whole mass inside [0, 1] at any bandwidth. A point costs the grades within its reach.
 * Unlike `kernelSums` it has next to no set-up, as bands and adaptive fits make one for each point.
 */
export function gradeSmoother(
  { values, weights }: Grades,
  kernel: Kernel,
  h: number,
  boundary: RelativeBoundary = "reflect",
): GradeSmoother {
  const reach = kernel.reach * h;
  const windowSum = (f: (u: number) => number, t: number) => {
    if (t < -reach || t > 1 + reach) return 0;
    let total = 0;
    for (let j = floorIndex(values, t + reach); j >= 0 && values[j] > t - reach; j--) {
      total += weights[j] * f((t - values[j]) / h);
    }
    return total;
  };
  let mass = 0;
  const cumulative = weights.map((weight) => (mass += weight));
  const plain: Curve = {
    derivative(order) {
      const f = kernel.derivative(order);
      const scale = h ** -(order + 1);
      return (t) => scale * windowSum(f, t);
    },
    // Folding takes a law of mass 1.
    cdf: (t) =>
      mass && ((cumulative[floorIndex(values, t - reach)] ?? 0) + windowSum(kernel.cdf, t)) / mass,
  };
  const curve = boundary === "none" ? plain : reflected(plain, mirrorsOf([0, 1], reach));
  return {
    pdf: curve.derivative(0),
    cdf: (t) => mass * curve.cdf(t),
    derivative: (order) => curve.derivative(order),
  };
}
