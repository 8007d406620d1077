import type { Kernel } from "../kernel/kernel.ts";
import {
  type Grades,
  type GradeSmoother,
  gradeSmoother,
  type RelativeBoundary,
} from "./reflection.ts";

/**
 * The estimate in which grade j has the bandwidth h / √r̂_g(Zⱼ); Molanes López (2007), section 6.1.
 * A point costs every grade.
 */
export function variableSmoother(
  grades: Grades,
  kernel: Kernel,
  [h, g]: readonly [bandwidth: number, pilot: number],
  boundary: RelativeBoundary = "reflect",
): Pick<GradeSmoother, "pdf" | "cdf"> {
  const pilot = gradeSmoother(grades, kernel, g, boundary).pdf;
  const bumps = Array.from(grades.values, (z, j) => {
    const one = { values: Float64Array.of(z), weights: Float64Array.of(grades.weights[j]) };
    return gradeSmoother(one, kernel, h / Math.sqrt(pilot(z)), boundary);
  });
  return {
    pdf: (t) => bumps.reduce((total, { pdf }) => total + pdf(t), 0),
    cdf: (t) => bumps.reduce((total, { cdf }) => total + cdf(t), 0),
  };
}

/**
 * The distribution function smoothed on the scale of its own pilot estimate R̂_g, where the grades
 * are nearly uniform and so have little bias; Molanes López (2007), section 6.1.
 */
export function transformedCdf(
  grades: Grades,
  kernel: Kernel,
  [h, g]: readonly [bandwidth: number, pilot: number],
  boundary: RelativeBoundary = "reflect",
): (t: number) => number {
  const pilot = gradeSmoother(grades, kernel, g, boundary).cdf;
  const moved = { values: grades.values.map((z) => pilot(z)), weights: grades.weights };
  const { cdf } = gradeSmoother(moved, kernel, h, boundary);
  return (t) => cdf(pilot(t));
}
