import { linearSpace, normalQuantile, type NumericInput, sum } from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkNumber,
  checkOptions,
  floorIndex,
  once,
  rejectArgument,
} from "@gyrestat/core/internal";
import type { ResamplingOptions } from "@gyrestat/inference";
import { replicate, RESAMPLING_OPTIONS } from "@gyrestat/inference/internal";
import { type Bandwidth, givenBandwidth } from "../bandwidth/bandwidth.ts";
import { interpolateGrid } from "../grid/bins.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { type KernelInput, smoothingKernel } from "../kernel/kernels.ts";
import { readRelativeKernel, type RelativeDistribution, relativeGrid } from "../relative/curves.ts";
import type { RelativeComputation } from "../relative/functionals.ts";
import { transformedCdf } from "../relative/reduced-bias.ts";
import { gradeSmoother, type RelativeBoundary } from "../relative/reflection.ts";
import { compactGrades, readBoundary } from "../relative/relative-density.ts";
import {
  gradesOf,
  NODES,
  type Placement,
  PLACEMENT_OPTIONS,
  type PlacementOptions,
  placeSamples,
  varianceCoefficients,
} from "./placement.ts";
import {
  referenceIntegrals,
  selectRelativeBandwidth,
  withinSupport,
} from "./relative-bandwidth.ts";
import { INTERVAL_RISK_BANDWIDTH } from "./relative-density.ts";
import { hazardVariances, type LifetimeLaw, quantileIndex, stepFunction } from "./risk-table.ts";
import type { SurvivalInput } from "./sample.ts";
import { onSupport, readShares } from "./support.ts";
import { both, type Pair, pairBootstrap } from "./two-samples.ts";

export interface CensoredRelativeDistributionOptions extends PlacementOptions, ResamplingOptions {
  /**
   * `empirical` (default) is F̂₁(F̂₀⁻¹(t)), of section 5.2. `kernel` smooths it, as in section 3.2.
   * `transformed`, of section 6.1, is experimental: it smooths on the scale of a pilot estimate.
   */
  readonly method?: "empirical" | "kernel" | "transformed";
  /** On the scale of t, for the smooth methods. Default: a Bernstein reference rule. */
  readonly bandwidth?: number | Bandwidth;
  /** For `transformed`. Default: the bandwidth. */
  readonly pilotBandwidth?: number;
  /** Default `epanechnikov`. */
  readonly kernel?: KernelInput;
  /** Default `reflect`. */
  readonly boundary?: RelativeBoundary;
  readonly computation?: RelativeComputation;
  /** Points of a smooth curve. Default 201. */
  readonly gridSize?: number;
  /** Of the pointwise band. Default 0.95; null for no band. */
  readonly level?: number | null;
  /**
   * `asymptotic` (default) is Corollary 3.2.2. `bootstrap` resamples the rows of each sample; it is
   * experimental, as the thesis only proposes it, in section 6.3.
   */
  readonly variance?: "asymptotic" | "bootstrap";
}

/** A relative distribution from censored samples. Unless `support` is `unit`, `t` ends at `reach`. */
export interface CensoredRelativeDistribution extends RelativeDistribution {
  /** The proportion of the reference law up to which both samples are followed. */
  readonly reach: number;
  /** The comparison's mass within the curve. */
  readonly mass: number;
  readonly computation: "exact" | "binned";
  readonly standardError: (at: NumericInput) => Float64Array;
  /**
   * The kernel estimate's bandwidth of least asymptotic error at each point (Remark 3.2.1). It grows
   * without limit where r is flat, so it is cut at the length of the support.
   */
  readonly localBandwidth: (at: NumericInput) => Float64Array;
}

type Options = CensoredRelativeDistributionOptions;

const SMOOTH_ONLY = ["bandwidth", "kernel", "boundary", "computation", "gridSize"] as const;
/** The term in h is an expansion, so it may take no more than this share off the variance. */
const GREATEST_GAIN = 0.5;

/** The time at which the reference reaches t, or else its last event. */
const timeAt = (law: LifetimeLaw, t: number) =>
  t === 0 ? -Infinity : (law.times.at(quantileIndex(law, t)) ?? -Infinity);

/** The comparison's distribution function at a reference event, and how much of that is spread. */
function heightAt(one: LifetimeLaw, time: number, ties: Placement["ties"]) {
  const k = floorIndex(one.times, time);
  const spread = ties === "spread" && one.times[k] === time ? one.jumps[k] : 0;
  return { top: one.cdf[k] ?? 0, spread };
}

function composed([zero, one]: Pair<LifetimeLaw>, { end, ties }: Placement): (u: number) => number {
  return (u) => {
    const time = timeAt(zero, u * end);
    const { top, spread } = heightAt(one, time, ties);
    if (spread === 0) return top;
    const k = floorIndex(zero.times, time);
    const short = zero.cdf[k] - u * end;
    return short > 0 ? Math.max(0, top - spread * Math.min(1, short / zero.jumps[k])) : top;
  };
}

/** The vertices of the step function, which rises just after each level of the reference. A spread tie is a slope. */
function corners({ laws: [zero, one], end, ties }: Placement) {
  const [t, probability] = [[0], [0]];
  zero.times.forEach((time, k) => {
    if (zero.jumps[k] === 0 || zero.cdf[k] > end) return;
    t.push(t[t.length - 1], zero.cdf[k]);
    const { top, spread } = heightAt(one, time, ties);
    probability.push(Math.max(probability[probability.length - 1], top - spread), top);
  });
  if (t[t.length - 1] < end) {
    t.push(end);
    probability.push(probability[probability.length - 1]);
  }
  return { t: Float64Array.from(t), probability: Float64Array.from(probability) };
}

function referenceRule(placement: Placement, kernel: Kernel): Bandwidth {
  const { variance, product, warnings } = referenceIntegrals(placement, {});
  const gain = (kernel.cdfConstant() * variance) / placement.facts.comparisonSize;
  const h = Math.cbrt(gain / (kernel.secondMoment ** 2 * product(1, 1)));
  const rule = withinSupport("rule-of-thumb", placement.end * h, placement.end);
  return asResult({ ...rule, warnings: [...rule.warnings, ...warnings] });
}

/** From a pilot density of places: its height and slope, and D_K ς² / n₁. */
function pilotOf(placement: Placement, kernel: Kernel) {
  const gaussian = smoothingKernel("gaussian");
  const g = selectRelativeBandwidth(placement, gaussian, "rule-of-thumb", {}).value / placement.end;
  const { pdf, derivative } = gradeSmoother(compactGrades(placement.grades, g).grades, gaussian, g);
  const coefficients = varianceCoefficients(placement, INTERVAL_RISK_BANDWIDTH);
  function gain(u: number): number {
    const [[a, b], r] = [coefficients.at(u), pdf(u)];
    return (kernel.cdfConstant() * r * (a + b * r)) / placement.facts.comparisonSize;
  }
  return { pdf, slope: derivative(1), gain };
}

function asymptoticVariance(placement: Placement, pilot: ReturnType<typeof pilotOf>, h: number) {
  const { laws, end } = placement;
  const [zero, one] = both(laws, (law) => stepFunction(law.times, hazardVariances(law)));
  const step = composed(laws, placement);
  return (u: number) => {
    const time = timeAt(laws[0], u * end);
    const variance =
      (1 - step(u)) ** 2 * one(time) + (pilot.pdf(u) * (1 / end - u)) ** 2 * zero(time);
    return variance - Math.min(GREATEST_GAIN * variance, h * pilot.gain(u));
  };
}

function bootstrapVariances(
  placement: Placement,
  curveOf: (laws: Pair<LifetimeLaw>) => (u: number) => number,
  nodes: Float64Array,
  options: ResamplingOptions,
): Float64Array {
  const [means, squares] = [0, 1].map(() => new Float64Array(nodes.length));
  let count = 0;
  const experiment = pairBootstrap(placement, (laws) => {
    const curve = curveOf(laws);
    count++;
    nodes.forEach((u, j) => {
      const change = curve(u) - means[j];
      means[j] += change / count;
      squares[j] += (change * change * (count - 1)) / count;
    });
    return count;
  });
  replicate(experiment, options);
  return squares.map((total) => total / (count - 1));
}

function checkUnused(options: Options, method: string, variance: string): void {
  const refuse = (names: readonly (keyof Options)[], when: string) => {
    const name = names.find((key) => options[key] !== undefined);
    if (name !== undefined) rejectArgument(name, `absent ${when}`, options[name]);
  };
  if (method === "empirical") refuse(SMOOTH_ONLY, 'for the method "empirical"');
  if (method !== "transformed") refuse(["pilotBandwidth"], `for the method "${method}"`);
  if (variance !== "bootstrap") refuse(["replicates", "seed"], 'unless variance is "bootstrap"');
  if (options.replicates !== undefined) checkNumber("replicates", options.replicates, { min: 2 });
}

/**
 * The relative distribution R(t) = F₁(F₀⁻¹(t)) of censored and truncated samples: the share of the
 * comparison population that has had the event by the time that a share t of the reference has. It
 * lies above the diagonal where the comparison fares worse. O(n log n). Molanes López (2007),
 * sections 3.2 and 5.2.
 *
 * @example
 * censoredRelativeDistribution(women, men, { start: 816 }).cdf([0.5]);
 */
export function censoredRelativeDistribution(
  reference: SurvivalInput,
  comparison: SurvivalInput,
  options: CensoredRelativeDistributionOptions = {},
): CensoredRelativeDistribution {
  const own = ["method", "pilotBandwidth", "level", "variance"] as const;
  checkOptions(options, [...PLACEMENT_OPTIONS, ...RESAMPLING_OPTIONS, ...SMOOTH_ONLY, ...own]);
  const method = checkChoice("method", options.method ?? "empirical", [
    "empirical",
    "kernel",
    "transformed",
  ]);
  const variance = checkChoice("variance", options.variance ?? "asymptotic", [
    "asymptotic",
    "bootstrap",
  ]);
  checkUnused(options, method, variance);
  const level =
    options.level === null
      ? null
      : checkNumber("level", options.level ?? 0.95, { above: 0, below: 1 });
  const kernel = readRelativeKernel(options.kernel ?? "epanechnikov");
  const boundary = readBoundary(options.boundary);
  const placement = placeSamples(reference, comparison, options);
  const { end, reach, mass, facts } = placement;

  const choose = () =>
    options.bandwidth === undefined
      ? referenceRule(placement, kernel)
      : givenBandwidth(options.bandwidth, "h");
  const bandwidth = method === "empirical" ? undefined : choose();
  const h = (bandwidth?.value ?? 0) / end;
  const g =
    options.pilotBandwidth === undefined
      ? h
      : checkNumber("pilotBandwidth", options.pilotBandwidth, { above: 0 }) / end;
  const compact = (laws: Pair<LifetimeLaw>) =>
    compactGrades(gradesOf(laws, placement), Math.min(h, g), options.computation);
  function curveOf(laws: Pair<LifetimeLaw>): (u: number) => number {
    if (method === "empirical") return composed(laws, placement);
    const { grades } = compact(laws);
    const total = sum(grades.weights);
    if (method === "kernel" || total === 0) return gradeSmoother(grades, kernel, h, boundary).cdf;
    // The pilot maps onto [0, mass], so it is scaled to end where the reflection is.
    const unit = { ...grades, weights: grades.weights.map((weight) => weight / total) };
    const cdf = transformedCdf(unit, kernel, [(h * end) / total, g], boundary);
    return (u) => total * cdf(u);
  }
  const curve = curveOf(placement.laws);
  const grid = bandwidth && relativeGrid(options.gridSize);
  const { t, probability } = grid
    ? { t: grid.map((u) => u * end), probability: grid.map(curve) }
    : corners(placement);

  const pilot = once(() => pilotOf(placement, kernel));
  const variances = once(() => {
    const nodes = linearSpace(0, 1, NODES);
    return variance === "bootstrap"
      ? bootstrapVariances(placement, curveOf, nodes, options)
      : nodes.map(asymptoticVariance(placement, pilot(), h));
  });
  const standardError = (at: NumericInput) =>
    interpolateGrid(variances(), [{ from: 0, to: 1, count: NODES }], [readShares(end, at)]).map(
      Math.sqrt,
    );
  function bandAt(wanted: number) {
    const [errors, z] = [standardError(t), normalQuantile((1 + wanted) / 2)];
    const [lower, upper] = [-z, z].map((side) =>
      probability.map((p, j) => Math.min(1, Math.max(0, p + side * errors[j]))),
    );
    return { level: wanted, lower, upper };
  }
  return asResult({
    kind: "relative-distribution",
    method,
    t,
    probability,
    band: level === null ? undefined : bandAt(level),
    bandwidth,
    computation: bandwidth ? compact(placement.laws).computation : "exact",
    mass,
    reach,
    ...facts,
    cdf: onSupport(end, curve),
    standardError,
    localBandwidth: onSupport(end, (u) => {
      const best = Math.cbrt(pilot().gain(u) / (pilot().slope(u) * kernel.secondMoment) ** 2);
      return end * (best > 0 && best < 1 ? best : 1);
    }),
    warnings: [...placement.warnings, ...(bandwidth?.warnings ?? [])],
  });
}
