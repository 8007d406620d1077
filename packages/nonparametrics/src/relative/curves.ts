import { linearSpace, type NumericInput, type Result, type RowFacts, sum } from "@gyrestat/core";
import { asResult, checkCount, floorIndex, rejectArgument } from "@gyrestat/core/internal";
import type { Bandwidth } from "../bandwidth/bandwidth.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { type KernelInput, smoothingKernel } from "../kernel/kernels.ts";
import { type Grades, type GradeSmoother, mergeGrades, readProbabilities } from "./reflection.ts";

/** What every two-sample result says about its samples. `n` counts both. */
export interface TwoSampleFacts extends RowFacts {
  readonly referenceSize: number;
  readonly comparisonSize: number;
}

/** Pointwise confidence limits along a curve. */
export interface RelativeBand {
  readonly level: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** An estimate of r(t) = f₁(F₀⁻¹(t)) / f₀(F₀⁻¹(t)), which is 1 throughout if the laws are equal. */
export interface RelativeDensity extends Result<"relative-density">, TwoSampleFacts {
  /** An even grid from 0 to 1: probabilities of the reference law. */
  readonly t: Float64Array;
  readonly density: Float64Array;
  readonly band?: RelativeBand;
  /** On the scale of t. */
  readonly bandwidth: Bandwidth;
  readonly kernel: string;
  /** The weight of the comparison sample: 1, unless censoring hides a part of its law. */
  readonly mass: number;
  /** The estimate at any points of [0, 1]. */
  pdf(at: NumericInput): Float64Array;
  /** Its integral up to them. */
  cdf(at: NumericInput): Float64Array;
}

/** An estimate of R(t) = F₁(F₀⁻¹(t)), which is the diagonal if the laws are equal. */
export interface RelativeDistribution extends Result<"relative-distribution">, TwoSampleFacts {
  readonly method: string;
  /** From 0 to 1. With the probabilities these are the vertices of the curve, steps included. */
  readonly t: Float64Array;
  readonly probability: Float64Array;
  readonly band?: RelativeBand;
  readonly bandwidth?: Bandwidth;
  /** The estimate at any points of [0, 1]. */
  cdf(at: NumericInput): Float64Array;
}

const GRID_SIZES = { least: 201, most: 4001 };
/** Grid points to a bandwidth, where the least grid would give fewer. */
const POINTS_PER_BANDWIDTH = 4;

/** The grid of a relative curve: as asked, or fine enough for the bandwidth. */
export function relativeGrid(gridSize: number | undefined, h = 1): Float64Array {
  const resolving = Math.ceil(POINTS_PER_BANDWIDTH / h) + 1;
  const usual = Math.min(GRID_SIZES.most, Math.max(GRID_SIZES.least, resolving));
  return linearSpace(0, 1, checkCount("gridSize", gridSize ?? usual, 2));
}

/** Checks that a kernel suits reflection and the formulas for bias. */
export function readRelativeKernel(input: KernelInput): Kernel {
  const kernel = smoothingKernel(input);
  if (kernel.symmetric && Number.isFinite(kernel.secondMoment)) return kernel;
  return rejectArgument("kernel", "symmetric and of finite variance", kernel.name);
}

/** A function of one point, for any checked list of points. */
export function atProbabilities(f: (t: number) => number): (at: NumericInput) => Float64Array {
  return (at) => readProbabilities("at", at).map((t) => f(t));
}

type Described<Fit> = Omit<Fit, "kind" | "density" | "probability" | "pdf" | "cdf">;

/** Completes a relative density from its smoother. `fields` may hold more than the shape asks for. */
export function relativeDensityResult<Fields extends Described<RelativeDensity>>(
  { pdf, cdf }: Pick<GradeSmoother, "pdf" | "cdf">,
  fields: Fields,
): RelativeDensity & Fields {
  return asResult({
    kind: "relative-density" as const,
    ...fields,
    density: fields.t.map((t) => pdf(t)),
    pdf: atProbabilities(pdf),
    cdf: atProbabilities(cdf),
  });
}

/** Completes a relative distribution, taking its values at `t` unless `probability` has them. */
export function relativeDistributionResult<Fields extends Described<RelativeDistribution>>(
  cdf: (t: number) => number,
  fields: Fields & { readonly probability?: Float64Array },
): RelativeDistribution & Fields {
  return asResult({
    kind: "relative-distribution" as const,
    ...fields,
    probability: fields.probability ?? fields.t.map((t) => cdf(t)),
    cdf: atProbabilities(cdf),
  });
}

/** The step function Σ wⱼ 1{Zⱼ ≤ t}, and the corners of its graph. */
export function gradeSteps(grades: Grades): {
  readonly cdf: (t: number) => number;
  readonly t: Float64Array;
  readonly probability: Float64Array;
} {
  const { values, weights } = mergeGrades(grades);
  let running = 0;
  const heights = weights.map((weight) => (running += weight));
  const corners = new Float64Array(2 * values.length + 2);
  const last = corners.length - 1;
  return {
    cdf: (t) => heights[floorIndex(values, t)] ?? 0,
    t: corners.map((_, i) => (i === 0 ? 0 : i === last ? 1 : values[(i - 1) >> 1])),
    probability: corners.map((_, i) => (i === last ? sum(weights) : (heights[(i >> 1) - 1] ?? 0))),
  };
}
