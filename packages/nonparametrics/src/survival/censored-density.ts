import { normalQuantile, type NumericInput, type Result } from "@gyrestat/core";
import {
  asResult,
  checkNumber,
  checkOptions,
  choose,
  floorIndex,
  normalDerivative,
  once,
  readNumbers,
} from "@gyrestat/core/internal";
import { type Bandwidth, givenBandwidth, ruleBandwidth } from "../bandwidth/bandwidth.ts";
import type { KernelEstimate, KernelEstimateOptions } from "../density/line/estimate.ts";
import { type KernelDensity, kernelDensity } from "../density/line/kernel-density.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { KernelInput } from "../kernel/kernels.ts";
import { readRelativeKernel } from "../relative/curves.ts";
import { amiseBandwidth } from "../relative/selection.ts";
import {
  normalCdfBandwidth,
  requireSpread,
  robustSpread,
  shareQuantile,
} from "./normal-reference.ts";
import {
  lawMoments,
  lawWarnings,
  type LifetimeLaw,
  lifetimeLaw,
  RISK_OPTIONS,
  type RiskOptions,
  stepFunction,
} from "./risk-table.ts";
import {
  readSurvival,
  type SurvivalFacts,
  survivalFacts,
  type SurvivalInput,
  type SurvivalSample,
} from "./sample.ts";
import { requireMass } from "./two-samples.ts";

export interface CensoredEstimateOptions
  extends
    RiskOptions,
    Pick<KernelEstimateOptions<never>, "computation" | "gridSize" | "from" | "to"> {
  /** Default `gaussian`. */
  readonly kernel?: KernelInput;
  /**
   * Where the estimate is reflected. Default: at the first entry, or at 0 if there are no entries and
   * no negative times; and at the last exit if mass is left. `[-Infinity, Infinity]` turns that off.
   */
  readonly bounds?: readonly [number, number];
}

export const CENSORED_ESTIMATE_OPTIONS: readonly (keyof CensoredEstimateOptions)[] = [
  ...RISK_OPTIONS,
  ...(["kernel", "bounds", "computation", "gridSize", "from", "to"] as const),
];

export interface CensoredDensityOptions extends CensoredEstimateOptions {
  /**
   * h, or a rule that minimises the weighted asymptotic error for a normal density. `rule-of-thumb`
   * (default) fits that to the mass that was seen, with a robust spread. `normal-reference` takes the
   * moments of Table 5.4 as section 5.2 does, which suits only a mass near 1.
   */
  readonly bandwidth?: number | "rule-of-thumb" | "normal-reference" | Bandwidth;
  /** Of the pointwise band. Default 0.95. */
  readonly level?: number;
}

export interface CensoredCdfOptions extends CensoredEstimateOptions {
  /** Default: the best for a normal law of the same spread and as many events. */
  readonly bandwidth?: number | Bandwidth;
}

/** A smoothed product-limit law. Its `mass` is that of the jumps, and may be under 1. */
export interface CensoredEstimate
  extends SurvivalFacts, Omit<KernelEstimate, "sample" | "transform"> {}

export interface CensoredDensity extends Result<"censored-density">, CensoredEstimate {
  /** At each of `x`. */
  readonly density: Float64Array;
  /** For the mean of the estimate: its bias is not allowed for. */
  readonly band: {
    readonly level: number;
    readonly simultaneous: boolean;
    readonly lower: Float64Array;
    readonly upper: Float64Array;
  };
}

export interface CensoredCdf extends Result<"censored-cdf">, CensoredEstimate {
  /** At each of `x`. */
  readonly probability: Float64Array;
  /**
   * The bandwidth of least asymptotic error at each point (Remark 1.3.3), from a Gaussian pilot. It
   * grows without limit near a mode, so it is cut at the span of the events.
   */
  readonly localBandwidth: (at: NumericInput) => Float64Array;
}

/** A sample with its law, and the jump that an event would make at any time: (1 - F) / (n B). */
export interface Prepared {
  readonly sample: SurvivalSample;
  readonly law: LifetimeLaw;
  readonly jumpAt: (time: number) => number;
}

/** The rules weigh the error between these shares of the mass, by a midpoint sum. */
const RULE = { shares: [0.05, 0.95], nodes: 200 };
/** A normal density is negligible beyond this many deviations. */
const NORMAL_REACH = 8;

/** Finds the law of a sample. A risk set that dies out early is bridged by default. */
export function prepareLaw(sample: SurvivalSample, options: RiskOptions): Prepared {
  const law = requireMass(
    "data",
    lifetimeLaw(sample, { ...options, emptiedRisk: options.emptiedRisk ?? "bridge" }),
  );
  const [entries, exits] = [sample.entry?.slice().sort(), sample.exit.slice().sort()];
  const survival = stepFunction(law.times, law.survival, 1);
  // After the last exit nobody is left, so the value from before it holds on.
  const latest = exits.findLast((time) => time < law.lastExit) ?? -Infinity;
  function jumpAt(time: number): number {
    const at = Math.min(time, latest);
    const entered = entries ? floorIndex(entries, at) + 1 : sample.n;
    return Math.max(survival(at), 1 / sample.n) / Math.max(1, entered - floorIndex(exits, at) - 1);
  }
  return { sample, law, jumpAt };
}

/** The mass, centre and spread of the normal density behind each rule. */
const NORMAL_FITS = {
  "rule-of-thumb": (law: LifetimeLaw) => [
    law.mass,
    shareQuantile(law, 0.5),
    robustSpread("data", law),
  ],
  "normal-reference"(law: LifetimeLaw) {
    requireSpread("data", law);
    const { mean, standardDeviation } = lawMoments(law, 0);
    return [1, mean, standardDeviation];
  },
};

function densityRule({ law, jumpAt }: Prepared, kernel: Kernel, method: keyof typeof NORMAL_FITS) {
  const [mass, centre, spread] = choose("bandwidth", method, NORMAL_FITS)(law);
  const [from, to] = RULE.shares.map((share, side) => {
    const z = (shareQuantile(law, share) - centre) / spread;
    return side ? Math.min(z, NORMAL_REACH) : Math.max(z, -NORMAL_REACH);
  });
  let [noise, curvature] = [0, 0];
  for (let j = 0.5; j < RULE.nodes; j++) {
    const z = from + ((to - from) * j) / RULE.nodes;
    noise += mass * normalDerivative(0, z) * jumpAt(centre + spread * z);
    curvature += (mass * normalDerivative(2, z)) ** 2;
  }
  return ruleBandwidth("h", method, spread * amiseBandwidth(kernel, noise, curvature));
}

function usualBounds({
  firstEntry,
  lastExit,
  mass,
  times,
  censoredTimes,
}: LifetimeLaw): [number, number] {
  const origin = Math.min(times[0], censoredTimes.at(0) ?? Infinity) >= 0 ? 0 : -Infinity;
  const lower = firstEntry > -Infinity ? firstEntry : origin;
  return [lower, mass < 1 && lastExit > lower ? lastExit : Infinity];
}

/** The kernel estimate whose weights are the product-limit jumps. */
export function smoothLaw(
  { law }: Prepared,
  kernel: Kernel,
  bandwidth: Bandwidth,
  { bounds = usualBounds(law), computation, gridSize, from, to }: CensoredEstimateOptions,
): KernelDensity {
  const weighted = { weights: law.jumps, normalize: false, kernel, bandwidth };
  return kernelDensity(law.times, { ...weighted, bounds, computation, gridSize, from, to });
}

/** The fields that the smooth estimates share. */
export function estimateFields(
  { sample, law }: Prepared,
  { x, bandwidth, kernel, bounds, computation, pdf, cdf, quantile, warnings }: KernelDensity,
): CensoredEstimate & Pick<Result, "warnings"> {
  const smooth = { x, bandwidth, kernel, bounds, computation, pdf, cdf, quantile };
  return {
    ...survivalFacts(sample),
    mass: law.mass,
    ...smooth,
    warnings: [...lawWarnings(law), ...warnings],
  };
}

/** The standard error of Theorem 1.3.6 along a fit. */
export function standardErrors(
  { jumpAt }: Prepared,
  kernel: Kernel,
  fit: KernelDensity,
): Float64Array {
  const { x, density, bandwidth, bounds } = fit;
  const h = bandwidth.value;
  // Reflection doubles the variance at a bound. This is exact for the Gaussian kernel.
  const overlap = (distance: number) => Math.exp(-((distance / h) ** 2) / kernel.secondMoment);
  return x.map((time, j) => {
    const folded = 1 + overlap(time - bounds[0]) + overlap(bounds[1] - time);
    return Math.sqrt((Math.max(0, density[j]) * jumpAt(time) * kernel.roughness * folded) / h);
  });
}

/** Limits at z standard errors, cut at 0. */
export function limitsOf(
  density: Float64Array,
  errors: Float64Array,
  z: number,
): Record<"lower" | "upper", Float64Array> {
  const [lower, upper] = [-z, z].map((side) =>
    density.map((f, j) => Math.max(0, f + side * errors[j])),
  );
  return { lower, upper };
}

/**
 * The density of a lifetime from censored and truncated data: a kernel sum over the events, weighted
 * by the product-limit jumps. It integrates to their mass, which may be under 1. O(n log n). Molanes
 * López (2007), eq. 1.25, with the bandwidth of section 5.2.
 *
 * @example
 * const fit = censoredDensity({ entry: ageAtEntry, exit: age, event: died }, { start: 816 });
 * fit.pdf(1000);
 */
export function censoredDensity(
  data: SurvivalInput,
  options: CensoredDensityOptions = {},
): CensoredDensity {
  checkOptions(options, [...CENSORED_ESTIMATE_OPTIONS, "bandwidth", "level"]);
  const level = checkNumber("level", options.level ?? 0.95, { above: 0, below: 1 });
  const kernel = readRelativeKernel(options.kernel ?? "gaussian");
  const prepared = prepareLaw(readSurvival("data", data, options), options);
  const wanted = options.bandwidth ?? "rule-of-thumb";
  const bandwidth =
    typeof wanted === "string"
      ? densityRule(prepared, kernel, wanted)
      : givenBandwidth(wanted, "h");
  const fit = smoothLaw(prepared, kernel, bandwidth, options);
  const limits = limitsOf(
    fit.density,
    standardErrors(prepared, kernel, fit),
    normalQuantile((1 + level) / 2),
  );
  return asResult({
    kind: "censored-density",
    ...estimateFields(prepared, fit),
    density: fit.density,
    band: { level, simultaneous: false, ...limits },
  });
}

/**
 * The smooth distribution function of a lifetime from censored and truncated data: the integral of
 * {@link censoredDensity}, with the smaller bandwidth that suits it. O(n log n). Molanes López (2007),
 * eq. 1.28.
 *
 * @example
 * censoredCdf({ exit: months, event: relapsed }).quantile(0.25);
 */
export function censoredCdf(data: SurvivalInput, options: CensoredCdfOptions = {}): CensoredCdf {
  checkOptions(options, [...CENSORED_ESTIMATE_OPTIONS, "bandwidth"]);
  const kernel = readRelativeKernel(options.kernel ?? "gaussian");
  const prepared = prepareLaw(readSurvival("data", data, options), options);
  const { law, sample, jumpAt } = prepared;
  const bandwidth =
    options.bandwidth === undefined
      ? ruleBandwidth(
          "h",
          "rule-of-thumb",
          normalCdfBandwidth(kernel, robustSpread("data", law), sample.events),
        )
      : givenBandwidth(options.bandwidth, "h");
  const fit = smoothLaw(prepared, kernel, bandwidth, options);
  const pilot = once(() => {
    const gaussian = readRelativeKernel("gaussian");
    const rule = densityRule(prepared, gaussian, "rule-of-thumb");
    return smoothLaw(prepared, gaussian, rule, { bounds: options.bounds, gridSize: 2 });
  });
  const span = shareQuantile(law, 1) - shareQuantile(law, 0);
  function localBandwidth(time: number): number {
    const gain = pilot().pdf(time) * jumpAt(time) * kernel.cdfConstant();
    const h = Math.cbrt(gain / (pilot().derivative(time) * kernel.secondMoment) ** 2);
    return h > 0 && h < span ? h : span;
  }
  return asResult({
    kind: "censored-cdf",
    ...estimateFields(prepared, fit),
    probability: fit.cdf(fit.x),
    localBandwidth: (at) => readNumbers("at", at).map(localBandwidth),
  });
}
