import {
  type ConfidenceInterval,
  integrate,
  type MissingOptions,
  normalQuantile,
  type NumericInput,
  type Result,
} from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkNumber,
  checkOptions,
  indexOfMin,
  rejectArgument,
} from "@gyrestat/core/internal";
import { atProbabilities, relativeGrid, type TwoSampleFacts } from "./curves.ts";
import { type Dominance, dominanceOf, empiricalRelativeCdf } from "./dominance.ts";
import { readTwoSamples, type TwoSamples } from "./grades.ts";
import { type BandwidthPair, type BandwidthPairInput, smoothPair } from "./roc-bandwidths.ts";

export interface RocOptions extends MissingOptions {
  /** `smooth` composes Gaussian kernel estimates of the two laws. Default `empirical`. */
  readonly method?: "empirical" | "smooth";
  /** For `smooth`. Default `normal-reference`. */
  readonly bandwidths?: BandwidthPairInput;
  /** Which values point to a case. Default `higher`; it is never guessed from the data. */
  readonly direction?: "higher" | "lower";
  /** Of the interval for the area. Default 0.95. */
  readonly level?: number;
}

/** A rule that calls a value a case if it is at or beyond the threshold. */
export interface OperatingPoint {
  readonly threshold: number;
  readonly sensitivity: number;
  readonly specificity: number;
}

export interface RocCurve extends Result<"roc-curve">, TwoSampleFacts {
  readonly method: "empirical" | "smooth";
  /** From the strictest, which is infinite and finds nothing. */
  readonly thresholds: Float64Array;
  /** 1 - specificity, at each threshold. */
  readonly falsePositiveRate: Float64Array;
  readonly sensitivity: Float64Array;
  /** Under the curve: the chance that a case outranks a control, with ties counting half. */
  readonly area: number;
  /** DeLong's, for the empirical curve. Absent if the samples do not overlap, or one has one value. */
  readonly standardError?: number;
  /** For the area, on the logit scale; absent with the standard error. */
  readonly interval?: ConfidenceInterval & { readonly level: number };
  /** The threshold with the greatest sensitivity + specificity, which is Youden's. */
  readonly best: OperatingPoint;
  readonly bandwidths?: BandwidthPair;
  /** The sensitivity at any false positive rates. */
  at(falsePositiveRates: NumericInput): Float64Array;
}

/** The area, and the variance of its estimate from the two samples' placements in each other. */
function placements({ reference, comparison }: Dominance): { area: number; variance: number } {
  const [n0, n1] = [reference, comparison].map((counts) => counts[counts.length - 1]);
  const meanOver = (own: Float64Array, other: Float64Array, f: (middle: number) => number) => {
    let total = 0;
    for (let k = 1; k < own.length; k++) {
      total += (own[k] - own[k - 1]) * f((other[k] + other[k - 1]) / 2);
    }
    return total / own[own.length - 1];
  };
  const area = meanOver(comparison, reference, (under) => under) / n0;
  const variance =
    meanOver(comparison, reference, (under) => (under / n0 - area) ** 2) / (n1 - 1) +
    meanOver(reference, comparison, (under) => (1 - under / n1 - area) ** 2) / (n0 - 1);
  return { area, variance };
}

function empirical(samples: TwoSamples, level: number) {
  const dominance = dominanceOf(samples);
  const cdf = empiricalRelativeCdf(dominance, "spread");
  const beyond = (counts: Float64Array) =>
    counts.toReversed().map((count, _, [n]) => (n - count) / n);
  const thresholds = new Float64Array(dominance.values.length).fill(Infinity);
  thresholds.set(dominance.values.slice(1).reverse(), 1);
  const { area, variance } = placements(dominance);
  const curve = {
    thresholds,
    falsePositiveRate: beyond(dominance.reference),
    sensitivity: beyond(dominance.comparison),
    area,
    roc: (p: number) => 1 - cdf(1 - p),
  };
  if (!(variance > 0)) {
    const why = "a sample has one value, all values are equal, or the samples do not overlap";
    return { ...curve, warnings: [`The area has no standard error: ${why}.`] };
  }
  const standardError = Math.sqrt(variance);
  const reach = (normalQuantile((1 + level) / 2) * standardError) / (area * (1 - area));
  const [lower, upper] = [reach, -reach].map((u) => area / (area + (1 - area) * Math.exp(u)));
  return { ...curve, standardError, interval: { level, lower, upper }, warnings: [] };
}

const AREA_TOLERANCE = 1e-6;
/** The smooth curve is drawn through this many quantiles of each law. */
const QUANTILES = 101;

function smooth(samples: TwoSamples, wanted?: BandwidthPairInput) {
  const { cdfs, ...chosen } = smoothPair(samples, wanted);
  const inner = relativeGrid(QUANTILES).slice(1, -1);
  const cuts = cdfs.flatMap((law) => [...law.quantile(inner)]);
  const thresholds = Float64Array.of(-Infinity, ...cuts, Infinity)
    .sort()
    .reverse();
  const [falsePositiveRate, sensitivity] = cdfs.map((law) =>
    thresholds.map((cut) => (Number.isFinite(cut) ? 1 - law.cdf(cut) : Number(cut < 0))),
  );
  const roc = (p: number) => (p === 0 || p === 1 ? p : 1 - cdfs[1].cdf(cdfs[0].quantile(1 - p)));
  const area = integrate(roc, { lower: 0, upper: 1, absoluteTolerance: AREA_TOLERANCE }).value;
  return { thresholds, falsePositiveRate, sensitivity, area, roc, ...chosen };
}

/**
 * The receiver operating characteristic of a marker: sensitivity against the false positive rate, as
 * the threshold moves. ROC(p) = 1 - F₁(F₀⁻¹(1 - p)), and ties give diagonal steps. O(n log n).
 * Molanes López (2007), section 1.4.2; the smooth curve is Lloyd's (1998).
 *
 * @example
 * const roc = rocCurve(controls, cases);
 * roc.area;
 * roc.at([0.1]); // the sensitivity at 90% specificity
 */
export function rocCurve(
  controls: NumericInput,
  cases: NumericInput,
  options: RocOptions = {},
): RocCurve {
  checkOptions(options, ["missing", "method", "bandwidths", "direction", "level"]);
  const method = checkChoice("method", options.method ?? "empirical", ["empirical", "smooth"]);
  const direction = checkChoice("direction", options.direction ?? "higher", ["higher", "lower"]);
  const level = checkNumber("level", options.level ?? 0.95, { above: 0, below: 1 });
  if (method === "empirical" && options.bandwidths !== undefined) {
    rejectArgument("bandwidths", 'absent unless the method is "smooth"', options.bandwidths);
  }
  const samples = readTwoSamples(controls, cases, options, ["controls", "cases"]);
  const orient = (value: number) => (direction === "higher" ? value : 0 - value);
  if (direction === "lower") {
    for (const sorted of [samples.reference, samples.comparison]) {
      sorted.set(sorted.map(orient).reverse());
    }
  }
  const { roc, ...curve } =
    method === "smooth" ? smooth(samples, options.bandwidths) : empirical(samples, level);
  const thresholds = curve.thresholds.map(orient);
  const { falsePositiveRate, sensitivity, area } = curve;
  const k = indexOfMin(falsePositiveRate.map((rate, i) => rate - sensitivity[i]));
  const reversed = `The area is under 1/2: cases tend not to have the ${direction} values. See the option direction.`;
  return asResult({
    kind: "roc-curve",
    method,
    ...curve,
    thresholds,
    best: {
      threshold: thresholds[k],
      sensitivity: sensitivity[k],
      specificity: 1 - falsePositiveRate[k],
    },
    ...samples.facts,
    warnings: area < 0.5 ? [...curve.warnings, reversed] : curve.warnings,
    at: atProbabilities(roc),
  });
}
