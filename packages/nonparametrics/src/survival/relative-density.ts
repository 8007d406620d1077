import { type NumericInput, sum } from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkNumber,
  checkOptions,
  rejectArgument,
} from "@gyrestat/core/internal";
import { type Bandwidth, givenBandwidth } from "../bandwidth/bandwidth.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { type KernelName, smoothingKernel } from "../kernel/kernels.ts";
import { readRelativeKernel, type RelativeDensity, relativeGrid } from "../relative/curves.ts";
import { densityLimits } from "../relative/density-limits.ts";
import type { RelativeComputation } from "../relative/functionals.ts";
import {
  type BonferroniOptions,
  bonferroniTest,
  MIDDLES_OF_DECILES,
  type PointEstimate,
  pointwiseBand,
  type RelativeDensityTest,
} from "../relative/intervals.ts";
import { variableSmoother } from "../relative/reduced-bias.ts";
import { type Grades, gradeSmoother, type RelativeBoundary } from "../relative/reflection.ts";
import { compactGrades, readBoundary } from "../relative/relative-density.ts";
import { amiseBandwidth, canonicalScale } from "../relative/selection.ts";
import {
  gradesOf,
  type Placement,
  placeSamples,
  type VarianceCoefficients,
  varianceCoefficients,
} from "./placement.ts";
import {
  CENSORED_SMOOTHING_OPTIONS,
  type CensoredRelativeBandwidth,
  type CensoredRelativeSelector,
  type CensoredSmoothingOptions,
  selectRelativeBandwidth,
} from "./relative-bandwidth.ts";
import type { SurvivalInput } from "./sample.ts";
import { onSupport, readShares } from "./support.ts";
import { both, type Pair } from "./two-samples.ts";

interface EstimateOptions extends CensoredSmoothingOptions {
  /** h on the scale of t, a selector's name, or an earlier selection. Default `rule-of-thumb`. */
  readonly bandwidth?: number | CensoredRelativeSelector | Bandwidth;
  /** Default `reflect`. */
  readonly boundary?: RelativeBoundary;
  /** Default `auto`: over 5,000 events may be binned, which errs by about 1e-4 of the height. */
  readonly computation?: RelativeComputation;
  /**
   * `stabilized` (default) takes the variance from the size of the jumps near t, and sets the limits
   * on the scale where it does not depend on r. `wald` is the interval of Molanes López (2007),
   * section 5.2. Its limits may be negative, and its test rejects too often.
   */
  readonly interval?: "stabilized" | "wald";
  /** Of the Gaussian estimate of r″ behind the bias. Default: twice the Gaussian equivalent of h. */
  readonly curvatureBandwidth?: number;
}

const ESTIMATE_OPTIONS: readonly (keyof EstimateOptions)[] = [
  ...CENSORED_SMOOTHING_OPTIONS,
  ...(["bandwidth", "boundary", "computation", "interval", "curvatureBandwidth"] as const),
];

export interface CensoredRelativeDensityOptions extends EstimateOptions {
  /** Points of the returned curve. Default: 201, or more for a small bandwidth. */
  readonly gridSize?: number;
  /** Of the pointwise band. Default 0.95; null for no band. */
  readonly level?: number | null;
  /**
   * Gives each event the bandwidth h / √r̂(Z), from a pilot estimate. There is then no band.
   * @experimental The thesis proposes it, in section 6.1, but does not study it.
   */
  readonly adaptive?: boolean;
  /** For `adaptive`. Default: h. */
  readonly pilotBandwidth?: number;
}

export interface CensoredRelativeDensityTestOptions extends EstimateOptions, BonferroniOptions {}

/** A relative density from censored samples. Unless `support` is `unit`, `t` ends at `reach`. */
export interface CensoredRelativeDensity extends RelativeDensity {
  readonly bandwidth: CensoredRelativeBandwidth;
  readonly computation: "exact" | "binned";
  /** The proportion of the reference law up to which both samples are followed. */
  readonly reach: number;
  /**
   * The bandwidth of least asymptotic error at each point (Remark 3.1.1). It grows without limit
   * where the curve is straight, so it is cut at the length of the support.
   */
  readonly localBandwidth: (at: NumericInput) => Float64Array;
}

/** Of the risk functions in the intervals, as a share of the support; section 5.2. */
export const INTERVAL_RISK_BANDWIDTH = 0.05;
/** Keeps an effective sample size finite. */
const LEAST_COEFFICIENT = 1e-12;

/** An estimate on the scale of places, where the density is `end` times r and h is h / `end`. */
interface Estimate {
  readonly placement: Placement;
  readonly grades: Grades;
  readonly kernel: Kernel;
  readonly h: number;
  /** The Gaussian bandwidth that smooths as much. */
  readonly gaussianH: number;
  readonly curvatureBandwidth: number;
  readonly boundary: RelativeBoundary;
  /** For Wald limits. */
  readonly wald?: VarianceCoefficients;
}

function prepare(reference: SurvivalInput, comparison: SurvivalInput, options: EstimateOptions) {
  const wanted = options.bandwidth ?? "rule-of-thumb";
  const earlier: Partial<CensoredRelativeBandwidth> = typeof wanted === "object" ? wanted : {};
  const kernel = readRelativeKernel(
    options.kernel ?? (earlier.kernel as KernelName | undefined) ?? "gaussian",
  );
  const boundary = readBoundary(options.boundary);
  checkChoice("interval", options.interval ?? "stabilized", ["stabilized", "wald"]);
  const placement = placeSamples(reference, comparison, options);
  const bandwidth: CensoredRelativeBandwidth =
    typeof wanted === "string"
      ? selectRelativeBandwidth(placement, kernel, wanted, options)
      : givenBandwidth(wanted, "h");
  if ((bandwidth.kernel ?? kernel.name) !== kernel.name) {
    rejectArgument(
      "kernel",
      `"${bandwidth.kernel}", for which the bandwidth was chosen`,
      kernel.name,
    );
  }
  const { end } = placement;
  const h = bandwidth.value / end;
  const gaussianH = (h * canonicalScale(smoothingKernel("gaussian"))) / canonicalScale(kernel);
  const pilot = options.curvatureBandwidth ?? 2 * gaussianH * end;
  const curvatureBandwidth = checkNumber("curvatureBandwidth", pilot, { above: 0 }) / end;
  const { grades, computation } = compactGrades(placement.grades, h, options.computation);
  const estimate: Estimate = {
    placement,
    grades,
    kernel,
    h,
    gaussianH,
    curvatureBandwidth,
    boundary,
    wald:
      options.interval === "wald"
        ? varianceCoefficients(placement, INTERVAL_RISK_BANDWIDTH)
        : undefined,
  };
  return {
    estimate,
    bandwidth,
    computation,
    warnings: [...placement.warnings, ...bandwidth.warnings],
  };
}

/**
 * The coefficients of σ² from the jumps themselves: (1 - F) / (n B) is the jump that one event makes.
 * They are 1 and n₁ / n₀ for complete data, even at the ends, where smoothed risk functions are halved.
 */
function jumpCoefficients({ placement, gaussianH }: Estimate): (u: number) => Pair<number> {
  const { laws, end, facts } = placement;
  const width = gaussianH * Math.SQRT1_2;
  const meanJumps = both(laws, (law) => {
    const squares = law.jumps.map((jump, k) => (jump * jump) / law.events[k]);
    const [top, bottom] = [squares, law.jumps].map((weights) => {
      const { grades } = compactGrades(gradesOf([laws[0], law], placement, weights), width);
      return gradeSmoother(grades, smoothingKernel("gaussian"), width).pdf;
    });
    // Far from every event, the typical jump of the whole sample stands in.
    const typical = sum(squares) / law.mass;
    return (u: number) => top(u) / bottom(u) || typical;
  });
  return (u) => [
    facts.comparisonSize * meanJumps[1](u),
    (facts.comparisonSize * meanJumps[0](u)) / end,
  ];
}

/** The limits are those for complete samples of the sizes that would give the same variance at t. */
function limitsAt(
  estimate: Estimate,
  interval: EstimateOptions["interval"],
): (t: number) => PointEstimate {
  const { end, facts } = estimate.placement;
  const coefficients = estimate.wald?.at ?? jumpCoefficients(estimate);
  return (t) => {
    const u = t / end;
    const [comparisonSize, referenceSize] = coefficients(u).map(
      (coefficient) => facts.comparisonSize / Math.max(LEAST_COEFFICIENT, coefficient),
    );
    const point = densityLimits(
      { ...estimate, facts: { ...facts, comparisonSize, referenceSize } },
      { interval, curvatureBandwidth: estimate.curvatureBandwidth },
    )(u);
    return {
      estimate: point.estimate / end,
      limits(z) {
        const { lower, upper } = point.limits(z);
        return { lower: lower / end, upper: upper / end };
      },
      distance: (value) => point.distance(value * end),
    };
  };
}

function localBandwidths({ placement, grades, kernel, h, curvatureBandwidth, boundary }: Estimate) {
  const { end, facts } = placement;
  return (at: NumericInput) => {
    const coefficients = varianceCoefficients(placement, INTERVAL_RISK_BANDWIDTH);
    const { pdf } = gradeSmoother(grades, kernel, h, boundary);
    const bend = gradeSmoother(
      grades,
      smoothingKernel("gaussian"),
      curvatureBandwidth,
      boundary,
    ).derivative(2);
    return readShares(end, at).map((u) => {
      const [[a, b], r] = [coefficients.at(u), pdf(u)];
      const best = amiseBandwidth(kernel, (r * (a + b * r)) / facts.comparisonSize, bend(u) ** 2);
      return end * (best > 0 && best < 1 ? best : 1);
    });
  };
}

/**
 * The relative density of censored and truncated samples: how many times as common an event is in
 * the comparison population, at the t-quantile of the reference. It is the kernel sum
 * Σ K_h(t - F̂₀(Y₁ⱼ)) ΔF̂₁(Y₁ⱼ) of two product-limit estimates, and integrates to `mass`, which may be
 * under 1. O(n log n). Molanes López (2007), eq. 3.1.
 *
 * @example
 * const fit = censoredRelativeDensity(women, men, { start: 816 });
 * fit.pdf([0.1]); // among the women's earliest tenth of deaths
 */
export function censoredRelativeDensity(
  reference: SurvivalInput,
  comparison: SurvivalInput,
  options: CensoredRelativeDensityOptions = {},
): CensoredRelativeDensity {
  checkOptions(options, [...ESTIMATE_OPTIONS, "gridSize", "level", "adaptive", "pilotBandwidth"]);
  const { adaptive = false, pilotBandwidth, level } = options;
  if (typeof adaptive !== "boolean") rejectArgument("adaptive", "true or false", adaptive);
  if (!adaptive && pilotBandwidth !== undefined) {
    rejectArgument("pilotBandwidth", "absent unless adaptive is true", pilotBandwidth);
  }
  const { estimate, ...chosen } = prepare(reference, comparison, options);
  const { placement, grades, kernel, h, boundary } = estimate;
  const { end, mass, reach, facts } = placement;
  const g = checkNumber("pilotBandwidth", pilotBandwidth ?? h * end, { above: 0 }) / end;
  // The pilot on the scale of places is `end` times r̂, which the root must not see.
  const smoother = adaptive
    ? variableSmoother(grades, kernel, [h * Math.sqrt(end), g], boundary)
    : gradeSmoother(grades, kernel, h, boundary);
  const places = relativeGrid(options.gridSize, h);
  const t = places.map((u) => u * end);
  const banded = !adaptive && level !== null;
  return asResult({
    kind: "relative-density",
    t,
    density: places.map((u) => smoother.pdf(u) / end),
    band: banded ? pointwiseBand(t, limitsAt(estimate, options.interval), level) : undefined,
    kernel: kernel.name,
    mass,
    reach,
    ...facts,
    ...chosen,
    warnings: [...chosen.warnings, ...((banded && estimate.wald?.warnings(places)) || [])],
    pdf: onSupport(end, (u) => smoother.pdf(u) / end),
    cdf: onSupport(end, smoother.cdf),
    localBandwidth: localBandwidths(estimate),
  });
}

/**
 * Tests that two censored and truncated samples come from one law, and says where they differ:
 * Bonferroni intervals for {@link censoredRelativeDensity} are compared with 1. By default they are
 * at 0.05, 0.15, ..., 0.95, as far as both samples are followed. Molanes López (2007), section 5.2.
 *
 * @example
 * censoredRelativeDensityTest(women, men, { start: 816 }).pValue;
 */
export function censoredRelativeDensityTest(
  reference: SurvivalInput,
  comparison: SurvivalInput,
  options: CensoredRelativeDensityTestOptions = {},
): RelativeDensityTest {
  checkOptions(options, [...ESTIMATE_OPTIONS, "at", "level"]);
  const { estimate, warnings } = prepare(reference, comparison, options);
  const { end, facts } = estimate.placement;
  const within = MIDDLES_OF_DECILES.filter((t) => t <= end);
  const at = options.at ?? (within.length > 0 ? within : [end / 2]);
  const places = readShares(end, at);
  return bonferroniTest(
    limitsAt(estimate, options.interval),
    { ...facts, warnings: [...warnings, ...(estimate.wald?.warnings(places) ?? [])] },
    { at, level: options.level },
  );
}
