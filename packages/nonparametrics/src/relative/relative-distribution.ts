import type { NumericInput } from "@gyrestat/core";
import { checkNumber, checkOptions, choose, rejectArgument } from "@gyrestat/core/internal";
import { type Bandwidth, givenBandwidth, ruleBandwidth } from "../bandwidth/bandwidth.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { KernelInput } from "../kernel/kernels.ts";
import {
  readRelativeKernel,
  type RelativeDistribution,
  relativeDistributionResult,
  relativeGrid,
} from "./curves.ts";
import { dominanceOf, empiricalRelativeCdf } from "./dominance.ts";
import type { RelativeComputation } from "./functionals.ts";
import {
  GRADE_OPTIONS,
  type GradedSamples,
  type GradeOptions,
  gradeSamples,
  readTies,
  readTwoSamples,
  type TwoSamples,
} from "./grades.ts";
import { transformedCdf } from "./reduced-bias.ts";
import { gradeSmoother, type RelativeBoundary } from "./reflection.ts";
import { doubtsAbout } from "./relative-bandwidth.ts";
import { compactGrades, readBoundary } from "./relative-density.ts";
import { type BandwidthPair, type BandwidthPairInput, smoothPair } from "./roc-bandwidths.ts";
import { bernsteinReference, noiseOf } from "./selection.ts";

/**
 * `empirical` is the step function of eq. 1.31 in Molanes López (2007). `kernel` smooths the grades,
 * as in eq. 1.33. `smooth` composes kernel estimates of the two laws. `transformed`, of section 6.1,
 * is experimental: it smooths on the scale of a pilot estimate, for less bias.
 */
export type RelativeDistributionMethod = "empirical" | "kernel" | "smooth" | "transformed";

export interface RelativeDistributionOptions extends GradeOptions {
  /** Default `empirical`. An option that the method does not use is refused. */
  readonly method?: RelativeDistributionMethod;
  /** For `kernel` and `transformed`, on the scale of t. Default: a Bernstein reference rule. */
  readonly bandwidth?: number | Bandwidth;
  /** For `transformed`. Default: the bandwidth. */
  readonly pilotBandwidth?: number;
  /** For `smooth`, in the data's unit. Default `normal-reference`. */
  readonly bandwidths?: BandwidthPairInput;
  /** Default `epanechnikov`. */
  readonly kernel?: KernelInput;
  /** Default `reflect`. */
  readonly boundary?: RelativeBoundary;
  readonly computation?: RelativeComputation;
  /** Points of a smooth curve. Default 201. */
  readonly gridSize?: number;
}

/** A relative distribution from two complete samples. */
export interface CompleteRelativeDistribution extends RelativeDistribution {
  readonly method: RelativeDistributionMethod;
  readonly bandwidths?: BandwidthPair;
  readonly computation: "exact" | "binned";
}

type Options = RelativeDistributionOptions;
type Estimate = Omit<
  CompleteRelativeDistribution,
  "kind" | "method" | "cdf" | "probability" | keyof TwoSamples["facts"]
> & { readonly cdf: (t: number) => number; readonly probability?: Float64Array };

function empirical(samples: TwoSamples, options: Options): Estimate {
  const ties = readTies(options);
  const dominance = dominanceOf(samples);
  const { reference, comparison } = dominance;
  // Under `upper` the curve rises and then runs on, so each tie needs a corner of its own.
  const repeats = ties === "upper" ? 2 : 1;
  const corners = new Float64Array(repeats * (reference.length - 1) + 1);
  return {
    cdf: empiricalRelativeCdf(dominance, ties),
    t: corners.map((_, i) => reference[Math.floor(i / repeats)] / samples.reference.length),
    probability: corners.map(
      (_, i) => comparison[Math.ceil(i / repeats)] / samples.comparison.length,
    ),
    computation: "exact",
    warnings: [],
  };
}

/** Minimises h⁴ μ₂² R(r′) / 4 - h D_K (1 + κ² R(r)) / n₁, for the Bernstein reference. */
function referenceRule(data: GradedSamples, kernel: Kernel): Bandwidth {
  const { functional } = bernsteinReference(data);
  const gain = kernel.cdfConstant() * noiseOf(data, functional(0));
  const h = Math.cbrt(gain / (kernel.secondMoment ** 2 * Math.abs(functional(2))));
  return ruleBandwidth("h", "rule-of-thumb", Math.min(1, h));
}

function fromGrades(samples: TwoSamples, options: Options): Estimate {
  const data = gradeSamples(samples, options, "empirical");
  const kernel = readRelativeKernel(options.kernel ?? "epanechnikov");
  const boundary = readBoundary(options.boundary);
  const bandwidth =
    options.bandwidth === undefined
      ? referenceRule(data, kernel)
      : givenBandwidth(options.bandwidth, "h");
  const h = bandwidth.value;
  const g = checkNumber("pilotBandwidth", options.pilotBandwidth ?? h, { above: 0 });
  const { grades, computation } = compactGrades(data.grades, Math.min(g, h), options.computation);
  const doubts = options.bandwidth === undefined ? doubtsAbout(data, kernel, h) : [];
  return {
    cdf:
      options.method === "transformed"
        ? transformedCdf(grades, kernel, [h, g], boundary)
        : gradeSmoother(grades, kernel, h, boundary).cdf,
    t: relativeGrid(options.gridSize),
    bandwidth,
    computation,
    warnings: [...data.warnings, ...bandwidth.warnings, ...doubts],
  };
}

function smooth(samples: TwoSamples, options: Options): Estimate {
  const { cdfs, ...chosen } = smoothPair(samples, options.bandwidths);
  return {
    cdf: (t) => (t === 0 || t === 1 ? t : cdfs[1].cdf(cdfs[0].quantile(t))),
    t: relativeGrid(options.gridSize),
    ...chosen,
    computation: cdfs.every(({ computation }) => computation === "exact") ? "exact" : "binned",
  };
}

const KERNEL_OPTIONS = [
  ...GRADE_OPTIONS,
  "bandwidth",
  "kernel",
  "boundary",
  "computation",
  "gridSize",
] as const;

const METHODS: Record<
  RelativeDistributionMethod,
  readonly [estimate: typeof empirical, uses: readonly string[]]
> = {
  empirical: [empirical, ["missing", "ties"]],
  kernel: [fromGrades, KERNEL_OPTIONS],
  smooth: [smooth, ["missing", "bandwidths", "gridSize"]],
  transformed: [fromGrades, [...KERNEL_OPTIONS, "pilotBandwidth"]],
};

/**
 * The relative distribution R(t) = F₁(F₀⁻¹(t)): the share of the comparison population that lies
 * under the t-quantile of the reference. It is the P-P plot, and ROC(p) = 1 - R(1 - p). O(n log n).
 * Molanes López (2007), section 1.4.3.
 *
 * @example
 * relativeDistribution(controls, cases).cdf([0.5]); // the cases under the controls' median
 * relativeDistribution(controls, cases, { method: "kernel" });
 */
export function relativeDistribution(
  reference: NumericInput,
  comparison: NumericInput,
  options: RelativeDistributionOptions = {},
): CompleteRelativeDistribution {
  checkOptions(options, [...KERNEL_OPTIONS, "method", "pilotBandwidth", "bandwidths"]);
  const { method = "empirical", ...others } = options;
  const [estimate, uses] = choose("method", method, METHODS);
  for (const [name, value] of Object.entries(others)) {
    if (value !== undefined && !uses.includes(name)) {
      rejectArgument(name, `absent for the method "${method}"`, value);
    }
  }
  const samples = readTwoSamples(reference, comparison, options);
  const { cdf, ...fields } = estimate(samples, options);
  return relativeDistributionResult(cdf, { method, ...fields, ...samples.facts });
}
