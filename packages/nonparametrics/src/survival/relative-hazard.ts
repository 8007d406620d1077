import {
  GyrestatError,
  type HypothesisTest,
  type NumericInput,
  type Result,
  sum,
} from "@gyrestat/core";
import {
  asResult,
  checkNumber,
  checkOptions,
  floorIndex,
  formatNumber,
  monteCarloPValue,
  rejectArgument,
} from "@gyrestat/core/internal";
import type { ResamplingOptions } from "@gyrestat/inference";
import { replicate, RESAMPLING_OPTIONS } from "@gyrestat/inference/internal";
import { type Bandwidth, givenBandwidth, ruleBandwidth } from "../bandwidth/bandwidth.ts";
import { type KernelInput, smoothingKernel } from "../kernel/kernels.ts";
import { readRelativeKernel, relativeGrid, type TwoSampleFacts } from "../relative/curves.ts";
import { readTies } from "../relative/grades.ts";
import { binGrades, gradeSmoother, mergeGrades } from "../relative/reflection.ts";
import { canonicalScale } from "../relative/selection.ts";
import { placeEvents, type TieOptions } from "./places.ts";
import { type LifetimeLaw, riskWarnings, stepFunction } from "./risk-table.ts";
import { SURVIVAL_OPTIONS, type SurvivalInput, type SurvivalOptions } from "./sample.ts";
import { onSupport } from "./support.ts";
import {
  both,
  type LifetimePair,
  type Pair,
  pairBootstrap,
  readLifetimePair,
} from "./two-samples.ts";

export interface HazardWindowOptions extends SurvivalOptions {
  /** The times to compare over. Default: while each sample has √n at risk, for the smaller n. */
  readonly window?: readonly [number, number];
}

export interface HazardRatioOptions extends HazardWindowOptions {
  /** Whether the line may miss the origin, for samples first seen at different times. Default false. */
  readonly intercept?: boolean;
}

export interface RelativeHazardOptions extends HazardWindowOptions, TieOptions {
  /** On the scale of the reference's cumulative hazard. Default: a rule, in proportion to events^(-1/5). */
  readonly bandwidth?: number | Bandwidth;
  /** Default `epanechnikov`. */
  readonly kernel?: KernelInput;
}

export interface ProportionalHazardsOptions extends RelativeHazardOptions, ResamplingOptions {
  /** The ratio to test. Default: any constant one. */
  readonly ratio?: number;
}

export interface HazardRatio extends Result<"hazard-ratio">, TwoSampleFacts {
  /** The comparison's hazard over the reference's: 1 / `slope`. */
  readonly ratio: number;
  /** Li's θ and ρ, in Λ₀ = ρ + θ Λ₁. */
  readonly slope: number;
  readonly intercept: number;
  readonly window: readonly [number, number];
}

export interface RelativeHazard extends Result<"relative-hazard">, TwoSampleFacts {
  /** An even grid of the reference's cumulative hazard, counted from the start of the window. */
  readonly t: Float64Array;
  /** The comparison's hazard over the reference's, at each. */
  readonly hazard: Float64Array;
  /** The constant of {@link hazardRatio}. */
  readonly ratio: number;
  readonly window: readonly [number, number];
  readonly bandwidth: Bandwidth;
  readonly kernel: string;
  /** The estimate at any points within the grid. */
  readonly at: (t: NumericInput) => Float64Array;
}

export interface ProportionalHazardsTest extends HypothesisTest {
  /** As given, or as estimated. */
  readonly ratio: number;
  readonly window: readonly [number, number];
  readonly bandwidth: Bandwidth;
}

/** The Epanechnikov bandwidth, as a share of the range, is this times events^(-1/5). */
const RULE_CONSTANT = 0.7;
/** The statistic is a midpoint sum with this many nodes to a bandwidth, over binned jumps. */
const QUADRATURE = { perBandwidth: 8, least: 32, most: 2048, cellsPerNode: 4 };

function usualWindow({ laws, samples }: LifetimePair): [number, number] {
  const least = Math.sqrt(Math.min(samples[0].n, samples[1].n));
  const ends = both(laws, ({ atRisk, times, firstEntry }) => {
    const first = atRisk.findIndex((size) => size >= least);
    const last = atRisk.findLastIndex((size) => size >= least);
    return [first === 0 ? firstEntry : (times[first] ?? Infinity), times[last] ?? -Infinity];
  });
  const from = Math.max(ends[0][0], ends[1][0], Math.min(laws[0].times[0], laws[1].times[0]));
  return [from, Math.min(ends[0][1], ends[1][1])];
}

/** One sample's events within the window, and its cumulative hazard from the window's start. */
function hazardWithin(law: LifetimeLaw, [from, to]: readonly [number, number]) {
  let first = floorIndex(law.times, from) + 1;
  if (law.times[first - 1] === from) first--;
  const within = (column: Float64Array) => column.subarray(first, floorIndex(law.times, to) + 1);
  const [times, events, atRisk, jumps] = [law.times, law.events, law.atRisk, law.jumps].map(within);
  const steps = events.map((count, k) => count / atRisk[k]);
  let total = 0;
  const heights = steps.map((step) => (total += step));
  return {
    times,
    steps,
    heights,
    jumps,
    total,
    events,
    at: stepFunction(times, heights),
  };
}

type Hazards = Pair<ReturnType<typeof hazardWithin>>;

function prepare(
  reference: SurvivalInput,
  comparison: SurvivalInput,
  options: HazardWindowOptions,
) {
  const pair = readLifetimePair(reference, comparison, options);
  const given = options.window;
  const window: readonly [number, number] = given
    ? [checkNumber("window[0]", given[0]), checkNumber("window[1]", given[1], { above: given[0] })]
    : usualWindow(pair);
  const hazardsOf = (laws: Pair<LifetimeLaw>) => both(laws, (law) => hazardWithin(law, window));
  const hazards = hazardsOf(pair.laws);
  if (hazards.some(({ times }) => times.length < 2)) {
    throw new GyrestatError(
      "degenerate-sample",
      "Each sample needs two event times in the window where both have enough at risk. Give a wider window.",
    );
  }
  const warnings = ["reference", "comparison"].flatMap((name, k) => [
    ...riskWarnings(pair.laws[k]).map((warning) => `In the ${name}: ${warning}`),
    ...(pair.laws[k].lastExit < window[1]
      ? [
          `The ${name} ends at ${formatNumber(pair.laws[k].lastExit, 7)}, inside the window, which biases the ratio.`,
        ]
      : []),
  ]);
  return { pair, hazards, hazardsOf, common: { window, ...pair.facts, warnings } };
}

/** Least squares of Λ̂₀ on Λ̂₁ at the comparison's events, weighted by its product-limit jumps. */
function hazardLine([zero, one]: Hazards, free: boolean) {
  const [x, y] = [one.heights, one.times.map(zero.at)];
  const mean = (f: (k: number) => number) =>
    sum(one.jumps.map((w, k) => w * f(k))) / sum(one.jumps);
  const [xBar, yBar] = free ? [mean((k) => x[k]), mean((k) => y[k])] : [0, 0];
  const slope = mean((k) => (x[k] - xBar) * (y[k] - yBar)) / mean((k) => (x[k] - xBar) ** 2);
  return { ratio: 1 / slope, slope, intercept: yBar - slope * xBar };
}

function checkedLine(hazards: Hazards, free = false) {
  const line = hazardLine(hazards, free);
  if (line.slope > 0) return line;
  throw new GyrestatError(
    "degenerate-sample",
    "No reference event lies among the comparison's events in the window, so the ratio is infinite.",
  );
}

/**
 * Li's (1995) estimate of a constant hazard ratio, in closed form: the line of one Nelson-Aalen
 * estimate on the other, by weighted least squares. O(n log n). Molanes López (2007), section 6.2.
 *
 * @experimental The thesis proposes it as further research.
 * @example
 * hazardRatio(women, men).ratio;
 */
export function hazardRatio(
  reference: SurvivalInput,
  comparison: SurvivalInput,
  options: HazardRatioOptions = {},
): HazardRatio {
  checkOptions(options, [...SURVIVAL_OPTIONS, "window", "intercept"]);
  const { intercept = false } = options;
  if (typeof intercept !== "boolean") rejectArgument("intercept", "true or false", intercept);
  const { hazards, common } = prepare(reference, comparison, options);
  return asResult({ kind: "hazard-ratio", ...checkedLine(hazards, intercept), ...common });
}

function smoothing([zero, one]: Hazards, options: RelativeHazardOptions) {
  const kernel = readRelativeKernel(options.kernel ?? "epanechnikov");
  const ties = readTies(options);
  const widening = canonicalScale(kernel) / canonicalScale(smoothingKernel("epanechnikov"));
  const rule =
    RULE_CONSTANT * widening * zero.total * Math.min(sum(zero.events), sum(one.events)) ** -0.2;
  const bandwidth =
    options.bandwidth === undefined
      ? ruleBandwidth("h", "rule-of-thumb", rule)
      : givenBandwidth(options.bandwidth, "h");
  const share = bandwidth.value / zero.total;
  const wanted = Math.ceil(QUADRATURE.perBandwidth / share);
  const nodes = Math.min(QUADRATURE.most, Math.max(QUADRATURE.least, wanted));
  /** The relative hazard at a share u of the reference's whole hazard. */
  function curve([first, second]: Hazards, cells?: number) {
    const weights = second.steps.map((step) => step / first.total);
    const placed = placeEvents(first, { ...second, weights }, ties);
    const grades = mergeGrades({ ...placed, values: placed.values.map((t) => t / first.total) });
    return gradeSmoother(cells ? binGrades(grades, cells) : grades, kernel, share).pdf;
  }
  return { kernel, bandwidth, share, nodes, curve };
}

/**
 * The relative hazard: the comparison's hazard over the reference's, against the reference's
 * cumulative hazard. It is flat if the hazards are proportional. The estimate is the kernel sum
 * Σ K_h(t - Λ̂₀(Y)) ΔΛ̂₁(Y), reflected at both ends of the window. Molanes López (2007), section 6.2.
 *
 * @experimental The thesis proposes it as further research, and gives no rule for the bandwidth.
 * @example
 * plot(relativeHazard(women, men));
 */
export function relativeHazard(
  reference: SurvivalInput,
  comparison: SurvivalInput,
  options: RelativeHazardOptions = {},
): RelativeHazard {
  checkOptions(options, [...SURVIVAL_OPTIONS, "window", "bandwidth", "kernel", "ties"]);
  const { hazards, common } = prepare(reference, comparison, options);
  const { kernel, bandwidth, share, curve } = smoothing(hazards, options);
  const [grid, hazard, { total }] = [relativeGrid(undefined, share), curve(hazards), hazards[0]];
  return asResult({
    kind: "relative-hazard",
    t: grid.map((u) => u * total),
    hazard: grid.map((u) => hazard(u)),
    ratio: checkedLine(hazards).ratio,
    bandwidth,
    kernel: kernel.name,
    at: onSupport(total, hazard),
    ...common,
  });
}

/**
 * Tests that the hazards are proportional, or have a given ratio, by the integrated squared distance
 * of {@link relativeHazard} from that constant. The null law is that of the same distance between
 * bootstrap curves and the estimate, each less its own constant. A resample costs O(n log n).
 * Molanes López (2007), section 6.2.
 *
 * @experimental The thesis proposes the statistic, but gives no null law.
 * @example
 * proportionalHazardsTest(women, men).pValue;
 * proportionalHazardsTest(women, men, { ratio: 1 }).pValue; // equal hazards
 */
export function proportionalHazardsTest(
  reference: SurvivalInput,
  comparison: SurvivalInput,
  options: ProportionalHazardsOptions = {},
): ProportionalHazardsTest {
  checkOptions(options, [
    ...SURVIVAL_OPTIONS,
    ...RESAMPLING_OPTIONS,
    "window",
    "bandwidth",
    "kernel",
    "ties",
    "ratio",
  ]);
  const given =
    options.ratio === undefined ? undefined : checkNumber("ratio", options.ratio, { above: 0 });
  const { pair, hazards, hazardsOf, common } = prepare(reference, comparison, options);
  const { bandwidth, nodes, curve } = smoothing(hazards, options);
  const ratio = given ?? checkedLine(hazards).ratio;
  function departures(of: Hazards): Float64Array {
    const constant = given ?? hazardLine(of, false).ratio;
    const hazard = curve(of, nodes * QUADRATURE.cellsPerNode);
    return new Float64Array(nodes).map((_, j) => hazard((j + 0.5) / nodes) - constant);
  }
  const norm = (values: Float64Array) => (hazards[0].total * sum(values.map((x) => x * x))) / nodes;
  const observed = departures(hazards);
  const experiment = pairBootstrap(pair, (laws) => {
    const drawn = hazardsOf(laws);
    const distance =
      drawn[0].total > 0 ? norm(departures(drawn).map((x, j) => x - observed[j])) : NaN;
    // A resample with too few events for a curve counts against rejection.
    return Number.isNaN(distance) ? Infinity : distance;
  });
  const replicates = replicate(experiment, options);
  const statistic = norm(observed);
  return asResult({
    kind: "hypothesis-test",
    test: "Relative hazard",
    nullHypothesis:
      given === undefined
        ? "The hazards are proportional."
        : `The hazard ratio is ${given} throughout.`,
    statistic,
    pValue: monteCarloPValue(statistic, replicates),
    method: "bootstrap",
    replicates: replicates.length,
    ratio,
    bandwidth,
    ...common,
  });
}
