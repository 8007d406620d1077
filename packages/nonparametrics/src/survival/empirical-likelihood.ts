import {
  type ConfidenceInterval,
  findRoot,
  GyrestatError,
  type HypothesisTest,
  linearSpace,
  minimizeScalar,
  normalQuantile,
  type Result,
} from "@gyrestat/core";
import {
  asResult,
  checkNumber,
  checkOptions,
  chiSquareTail,
  formatNumber,
  rejectArgument,
} from "@gyrestat/core/internal";
import { readRelativeKernel, type TwoSampleFacts } from "../relative/curves.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { KernelInput } from "../kernel/kernels.ts";
import { normalCdfBandwidth, robustSpread } from "./normal-reference.ts";
import { quantileIndex, RISK_OPTIONS, type RiskOptions } from "./risk-table.ts";
import type { SurvivalInput } from "./sample.ts";
import { smoothedMean } from "./smoothed-mean.ts";
import { both, type LifetimePair, type Pair, readLifetimePair } from "./two-samples.ts";

export interface RelativeLikelihoodTestOptions extends RiskOptions {
  /** The proportion t of the reference law. Default 0.5, its median. */
  readonly at?: number;
  /** The value of R(t) to test. Default t, which equal laws would give. */
  readonly value?: number;
  /**
   * In units of time: one for both samples, or one each. Default: one for both, by a normal
   * rule, and small enough that the kernel at the reference quantile stays within the events.
   */
  readonly bandwidth?: number | readonly [reference: number, comparison: number];
  /** Default `biweight`. */
  readonly kernel?: KernelInput;
}

export interface RelativeLikelihoodOptions extends RelativeLikelihoodTestOptions {
  /** Default 0.95. */
  readonly level?: number;
}

/** What the test and the interval share. */
export interface RelativeLikelihoodFacts extends TwoSampleFacts {
  readonly at: number;
  /** Of R(t), where the deviance is 0. */
  readonly estimate: number;
  /** The time η by which the smoothed reference law reaches t. */
  readonly time: number;
  readonly value: number;
  /** d₂ / d₁, which makes the deviance χ². It tends to 1 for complete data. */
  readonly scale: number;
  readonly bandwidths: readonly [reference: number, comparison: number];
  /** The scaled deviance at `value`. */
  readonly statistic: number;
  readonly pValue: number;
}

export interface RelativeLikelihoodTest extends HypothesisTest, RelativeLikelihoodFacts {}

export interface RelativeLikelihood extends Result<"relative-likelihood">, RelativeLikelihoodFacts {
  readonly level: number;
  readonly interval: ConfidenceInterval;
  /** The scaled deviance over the interval and a little beyond, and its level at the limits. */
  readonly curve: {
    readonly values: Float64Array;
    readonly statistics: Float64Array;
    readonly cut: number;
  };
  /** ℓ(θ), not scaled. It is infinite where no weights on the rows give R(t) = θ. */
  readonly deviance: (value: number) => number;
}

const TEST_OPTIONS = [...RISK_OPTIONS, "at", "value", "bandwidth", "kernel"] as const;
/** The profile over η has a ripple of the bandwidth's size, so it is scanned before it is refined. */
const SCAN = { perBandwidth: 4, least: 4, most: 64 };
/** As a share of a step of the scan. */
const TIME_TOLERANCE = 1e-4;
const LIMIT_TOLERANCE = 1e-7;
/** Stands in for an infinite deviance in the search for a limit. */
const REJECTED = 1e4;
const CURVE_POINTS = 25;
/** A kernel has next to no mass beyond this many of its standard deviations. */
const KERNEL_DEVIATIONS = 2.5;

function readBandwidths(given: NonNullable<RelativeLikelihoodOptions["bandwidth"]>): Pair<number> {
  const pair: Pair<number> = Array.isArray(given)
    ? (given as Pair<number>)
    : [given as number, given as number];
  if (pair.length !== 2) rejectArgument("bandwidth", "a number or a pair of numbers", given);
  return both(pair, (h) => checkNumber("bandwidth", h, { above: 0 }));
}

/**
 * The smaller of the two normal rules. With one bandwidth the smoothing biases of equal laws cancel.
 * It is cut to the distance from the quantile to the first event, where a density often jumps.
 */
function commonBandwidth(
  { samples, laws }: Pick<LifetimePair, "samples" | "laws">,
  kernel: Kernel,
  at: number,
): number {
  const rules = both(laws, (law, k) =>
    normalCdfBandwidth(
      kernel,
      robustSpread(k ? "comparison" : "reference", law),
      samples[k].events,
    ),
  );
  const { times } = laws[0];
  const index = Math.max(1, quantileIndex(laws[0], at));
  const room = times[index] - Math.min(times[0], laws[1].times[0]);
  return Math.min(...rules, room / (KERNEL_DEVIATIONS * Math.sqrt(kernel.secondMoment)));
}

function likelihoodOf(
  reference: SurvivalInput,
  comparison: SurvivalInput,
  options: RelativeLikelihoodTestOptions,
) {
  const at = checkNumber("at", options.at ?? 0.5, { above: 0, below: 1 });
  const value = checkNumber("value", options.value ?? at, { min: 0, max: 1 });
  const kernel = readRelativeKernel(options.kernel ?? "biweight");
  const { samples, laws, facts, ...read } = readLifetimePair(reference, comparison, options);
  if (at >= laws[0].mass) {
    throw new GyrestatError(
      "invalid-argument",
      `The reference law reaches only ${formatNumber(laws[0].mass)} during follow-up, so at must be under that, but it is ${at}.`,
    );
  }
  const bandwidths =
    options.bandwidth === undefined
      ? readBandwidths(commonBandwidth({ samples, laws }, kernel, at))
      : readBandwidths(options.bandwidth);
  const [zero, one] = both(laws, (law, k) =>
    smoothedMean(law, samples[k].n, kernel, bandwidths[k]),
  );
  const time = zero.quantile(at);
  const estimate = one.cdf(time);

  function deviance(theta: number): number {
    checkNumber("value", theta, { min: 0, max: 1 });
    // One part rises from 0 as η leaves `time`, and the other falls to its least at the far end.
    const span = one.quantile(theta) - time;
    const wanted = Math.ceil((SCAN.perBandwidth * Math.abs(span)) / Math.min(...bandwidths));
    const steps = Math.min(SCAN.most, Math.max(SCAN.least, wanted));
    const first = (step: number) => zero.deviance(time + (span * step) / steps, at);
    const second = (step: number) => one.deviance(time + (span * step) / steps, theta);
    let [best, least] = [0, Infinity];
    for (let step = 0, rising = 0; step <= steps && rising < least; step++) {
      const total = (rising = first(step)) + second(step);
      if (total < least) [best, least] = [step, total];
    }
    if (least === 0 || least === Infinity) return least;
    const around = { lower: Math.max(0, best - 1), upper: Math.min(steps, best + 1) };
    const sumAt = (step: number) => first(step) + second(step);
    return Math.min(least, minimizeScalar(sumAt, { ...around, tolerance: TIME_TOLERANCE }).value);
  }

  const [a, b] = [zero.variances(time, at), one.variances(time, estimate)];
  const shares = [
    facts.comparisonSize * one.pdf(time) ** 2,
    facts.referenceSize * zero.pdf(time) ** 2,
  ];
  const ratio = (shares[0] * a.u + shares[1] * b.u) / (shares[0] * a.v + shares[1] * b.v);
  const known = ratio > 0 && ratio < Infinity;
  const scale = known ? ratio : 1;
  const warnings = [...read.warnings];
  const when = formatNumber(time, 7);
  if (!known) {
    warnings.push(
      `Too few events lie within a bandwidth of ${when} to estimate the scale, which is taken as 1. Use a larger bandwidth.`,
    );
  }
  if (time > laws[1].lastExit && laws[1].mass < 1) {
    warnings.push(
      `The comparison's follow-up ends before ${when}, so the estimate is only a lower bound.`,
    );
  }
  const statistic = scale * deviance(value);
  const pValue = statistic === Infinity ? 0 : chiSquareTail(statistic, 1);
  const fields = {
    at,
    estimate,
    time,
    value,
    statistic,
    pValue,
    scale,
    bandwidths,
    ...facts,
    warnings,
  };
  return { fields, deviance };
}

/**
 * The smoothed empirical likelihood test of R(t) = θ, where R(t) is the share of the comparison law
 * that lies under the t-quantile of the reference. It is the test of {@link relativeLikelihood}
 * without the interval, which takes most of the time.
 *
 * @example
 * relativeLikelihoodTest(women, men, { at: 0.5 }).pValue; // are the medians equal?
 */
export function relativeLikelihoodTest(
  reference: SurvivalInput,
  comparison: SurvivalInput,
  options: RelativeLikelihoodTestOptions = {},
): RelativeLikelihoodTest {
  checkOptions(options, TEST_OPTIONS);
  const { fields } = likelihoodOf(reference, comparison, options);
  return asResult({
    kind: "hypothesis-test",
    test: "Empirical likelihood",
    nullHypothesis: `The relative distribution at ${fields.at} is ${fields.value}.`,
    degreesOfFreedom: 1,
    method: "asymptotic",
    ...fields,
  });
}

/**
 * An estimate, interval and test for R(t) = F₁(F₀⁻¹(t)) from censored and truncated samples, by
 * smoothed empirical likelihood. The deviance (4.25) is minimised over the reference quantile, and
 * scaled by d₂ / d₁ with sample moments in place of Theorem 4.2.4's integrals. Each value of it costs
 * some hundreds of passes over the distinct event times. Molanes López (2007), chapter 4.
 *
 * @example
 * const { estimate, interval } = relativeLikelihood(women, men, { at: 0.5, start: 816 });
 */
export function relativeLikelihood(
  reference: SurvivalInput,
  comparison: SurvivalInput,
  options: RelativeLikelihoodOptions = {},
): RelativeLikelihood {
  checkOptions(options, [...TEST_OPTIONS, "level"]);
  const level = checkNumber("level", options.level ?? 0.95, { above: 0, below: 1 });
  const { fields, deviance } = likelihoodOf(reference, comparison, options);
  const { scale } = fields;
  const estimate = Math.min(1, fields.estimate);
  const z = normalQuantile((1 + level) / 2);
  const excess = (theta: number) =>
    theta === estimate ? -z : Math.sqrt(Math.min(REJECTED, scale * deviance(theta))) - z;
  const [lower, upper] = [0, 1].map((end) => {
    if (excess(end) <= 0) return end;
    const bracket = { lower: Math.min(end, estimate), upper: Math.max(end, estimate) };
    return findRoot(excess, { ...bracket, tolerance: LIMIT_TOLERANCE }).x;
  });
  const margin = (upper - lower) / 4;
  const values = linearSpace(
    Math.max(0, lower - margin),
    Math.min(1, upper + margin),
    CURVE_POINTS,
  );
  return asResult({
    kind: "relative-likelihood",
    ...fields,
    level,
    interval: { lower, upper },
    curve: { values, statistics: values.map((theta) => scale * deviance(theta)), cut: z * z },
    deviance,
  });
}
