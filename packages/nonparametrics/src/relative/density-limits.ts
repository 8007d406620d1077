import { checkNumber, choose } from "@gyrestat/core/internal";
import type { Kernel } from "../kernel/kernel.ts";
import { smoothingKernel } from "../kernel/kernels.ts";
import type { TwoSampleFacts } from "./curves.ts";
import { type PointEstimate, waldEstimate } from "./intervals.ts";
import { type Grades, gradeSmoother, type RelativeBoundary } from "./reflection.ts";
import { canonicalScale } from "./selection.ts";

export interface RelativeLimitOptions {
  /**
   * `stabilized` (default) sets the limits on the scale asinh(κ√r), where the variance does not
   * depend on r, and allows for the greater variance near 0 and 1. `wald` is r̂ less its bias, give
   * or take z √(R(K)(r̂ + κ² r̂²) / (n₁h)), as in Molanes López (2007), section 5.1. Its limits may be
   * negative, and its test rejects too often.
   */
  readonly interval?: "stabilized" | "wald";
  /**
   * Of the Gaussian estimate of r″ that gives the bias h² μ₂(K) r″ / 2. Default: twice the Gaussian
   * equivalent of h.
   */
  readonly curvatureBandwidth?: number;
}

/** An estimate whose limits are wanted. */
export interface Smoothing {
  readonly grades: Grades;
  readonly kernel: Kernel;
  readonly h: number;
  readonly boundary: RelativeBoundary;
  readonly facts: TwoSampleFacts;
}

/** The quadrature of a squared kernel: its nodes, and how many bandwidths it reaches at most. */
const VARIANCE_RULE = { nodes: 48, reach: 5 };

/** The estimate at a point and its bias, for any grades. */
function corrector({ kernel, h, boundary }: Smoothing, curvatureBandwidth: number) {
  const gaussian = smoothingKernel("gaussian");
  return (grades: Grades) => {
    const { pdf } = gradeSmoother(grades, kernel, h, boundary);
    const bend = gradeSmoother(grades, gaussian, curvatureBandwidth, boundary).derivative(2);
    return { pdf, bias: (t: number) => (h * h * kernel.secondMoment * bend(t)) / 2 };
  };
}

/** The estimate of r at any point, with its limits. */
export function densityLimits(
  smoothing: Smoothing,
  options: RelativeLimitOptions,
): (t: number) => PointEstimate {
  const { grades, kernel, h, facts } = smoothing;
  const usual = (2 * h * canonicalScale(smoothingKernel("gaussian"))) / canonicalScale(kernel);
  const correct = corrector(
    smoothing,
    checkNumber("curvatureBandwidth", options.curvatureBandwidth ?? usual, { above: 0 }),
  );
  const { pdf, bias } = correct(grades);
  const n1 = facts.comparisonSize;
  const kappa = Math.sqrt(n1 / facts.referenceSize);

  function wald(t: number): PointEstimate {
    const r = pdf(t);
    const variance = (kernel.roughness * (r + (kappa * r) ** 2)) / (n1 * h);
    return waldEstimate(r, bias(t), Math.sqrt(variance));
  }

  const reach = Math.min(VARIANCE_RULE.reach, kernel.reach) * h;
  /** ∫ W², where the corrected estimate is the mean of W(Zⱼ). W is symmetric in t and Z. */
  function squaredWeight(t: number): number {
    const unit = correct({ values: Float64Array.of(t), weights: Float64Array.of(1) });
    const from = Math.max(0, t - reach);
    const step = (Math.min(1, t + reach) - from) / VARIANCE_RULE.nodes;
    let total = 0;
    for (let i = 0.5; i < VARIANCE_RULE.nodes; i++) {
      total += (unit.pdf(from + i * step) - unit.bias(from + i * step)) ** 2;
    }
    return total * step;
  }
  const stabilize = (r: number) => (2 / kappa) * Math.asinh(kappa * Math.sqrt(Math.max(0, r)));
  const restore = (u: number) => (Math.sinh((kappa * Math.max(0, u)) / 2) / kappa) ** 2;
  function stabilized(t: number): PointEstimate {
    const estimate = pdf(t);
    const variance = squaredWeight(t) / n1;
    // Anscombe's shift for a count: it keeps an empty window from looking more extreme than it is.
    const shift = (3 / 8) * variance;
    const centre = stabilize(Math.max(0, estimate - bias(t)) + shift);
    const error = Math.sqrt(variance);
    const limit = (u: number) => Math.max(0, restore(u) - shift);
    return {
      estimate,
      limits: (z) => ({ lower: limit(centre - z * error), upper: limit(centre + z * error) }),
      distance: (value) => Math.abs(centre - stabilize(value + shift)) / error,
    };
  }
  return choose("interval", options.interval ?? "stabilized", { stabilized, wald });
}
