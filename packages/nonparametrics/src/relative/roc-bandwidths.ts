import { integrate, type MissingOptions, normalPdf, type NumericInput } from "@gyrestat/core";
import {
  checkNumber,
  checkOptions,
  choose,
  meanOf,
  normalDerivative,
  rejectArgument,
} from "@gyrestat/core/internal";
import type { NormalParameters } from "@gyrestat/distributions";
import { type Bandwidth, givenBandwidth, ruleBandwidth } from "../bandwidth/bandwidth.ts";
import { cdfBandwidth } from "../density/line/cdf-bandwidth.ts";
import { kernelCdf, type KernelCdf } from "../density/line/kernel-cdf.ts";
import { kernelDensity } from "../density/line/kernel-density.ts";
import { robustScale } from "./equation-selectors.ts";
import { readTwoSamples, type TwoSamples } from "./grades.ts";

const ROOT_PI = Math.sqrt(Math.PI);
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/**
 * Hall and Hyndman's (2003) c(f₀, f₁) for two normal laws and the Gaussian kernel: the best bandwidth
 * for the first sample of a smooth ROC curve is c n^(-1/3); Molanes López (2007), section 1.4.2.
 *
 * @example
 * rocBandwidthConstant({ mu: 0, sigma: 1 }, { mu: 1, sigma: 0.6 }); // 1.455
 */
export function rocBandwidthConstant(own: NormalParameters, other: NormalParameters): number {
  const sigma = checkNumber("own.sigma", own?.sigma, { above: 0 });
  const v = (checkNumber("other.sigma", other?.sigma, { above: 0 }) / sigma) ** 2;
  const gap = ((checkNumber("own.mu", own.mu) - checkNumber("other.mu", other.mu)) / sigma) ** 2;
  const cube = (4 * (1 + v) ** 2.5) / (Math.sqrt(v + 2) * (v * v + v + 2 * gap));
  return sigma * Math.cbrt(cube) * Math.exp(gap / (3 * (1 + v) * (2 + v)));
}

const normalFit = (sorted: Float64Array) => ({ mu: meanOf(sorted), sigma: robustScale(sorted) });

/** A mean over a longer sample is taken over this many evenly spaced order statistics. */
const MOST_POINTS = 2000;

const representatives = (sorted: Float64Array) =>
  new Float64Array(Math.min(MOST_POINTS, sorted.length)).map(
    (_, i, { length }) => sorted[Math.floor(((i + 0.5) * sorted.length) / length)],
  );

/** At each point, the unbiased estimate of the square of a smoothed density (order 0) or slope. */
function squaredEstimate(sample: Float64Array, g: number, order: 0 | 1, at: Float64Array) {
  const fit = (bandwidth: number) => kernelDensity(sample, { bandwidth, gridSize: 2 });
  // The terms i = j are a Gaussian estimate at g/√2 and, for the slope, its second derivative.
  const s = g / Math.SQRT2;
  const narrow = fit(s);
  const bend = order === 1 ? narrow.derivative(at, 2) : undefined;
  const diagonal = narrow
    .pdf(at)
    .map((f, i) => (s * (bend ? (f + s * s * bend[i]) / (2 * g * g) : f)) / (ROOT_TWO_PI * g * g));
  const n = sample.length;
  return fit(g)
    .derivative(at, order)
    .map((value, i) => (n * value * value - diagonal[i]) / (n - 1));
}

/**
 * The three pilots from normal references, for a first sample of mean 0 and scale 1: g₁ for f₁² in
 * ∫ f₀f₁², and g₀ for f₁ and g₂ for f₀′² in ∫ (f₀′f₁)². Each balances its own squared bias against
 * the leading variance of the pairs that it smooths. That gives the thesis's g₁. Its g₀ depends on
 * the unit, and its g₂ has no term for the pairs within the first sample, of order 1 / (n₀² g₂⁵).
 */
function pilotsFor({ mu, sigma }: NormalParameters, n0: number, n1: number) {
  const f0 = (u: number, order = 0) => normalDerivative(order, u);
  const f1 = (u: number, order = 0) =>
    normalDerivative(order, (u - mu) / sigma) / sigma ** (order + 1);
  // Every integrand is a polynomial times a normal density near that of f₀f₁.
  const centre = mu / (1 + sigma ** 2);
  const reach = (10 * sigma + Math.abs(centre)) / Math.hypot(1, sigma);
  const over = (f: (u: number) => number) =>
    integrate(f, {
      lower: centre - reach,
      upper: centre + reach,
      breakpoints: [centre],
      relativeTolerance: 1e-6,
      absoluteTolerance: 0,
      maxIntervals: 50,
    }).value;
  /** Minimises (bias g²)² + variance / gᵖ. A bias that happens to vanish would make g infinite. */
  const best = (bias: number, variance: number, p: number, most: number) =>
    Math.min(most, ((p * variance) / (4 * bias ** 2)) ** (1 / (p + 4)));
  const g0 = best(
    over((u) => f1(u) * f1(u, 2) * f0(u, 1) ** 2) / 2,
    over((u) => f0(u, 1) ** 4 * f1(u) ** 2) / (ROOT_PI * n1 ** 2),
    1,
    sigma,
  );
  const g1 = best(
    over((u) => f0(u) * f1(u) * f1(u, 2)),
    (2 * over((u) => f0(u) * f1(u) ** 3)) / (ROOT_PI * n0 * n1) +
      over((u) => (f0(u) * f1(u)) ** 2) / (ROOT_TWO_PI * n1 ** 2),
    1,
    sigma,
  );
  const g2 = best(
    over((u) => f0(u, 1) * f0(u, 3) * f1(u) ** 2),
    (3 * over((u) => f0(u) ** 2 * f1(u) ** 4)) / (16 * ROOT_TWO_PI * n0 ** 2),
    5,
    1,
  );
  return [g0, g1, g2];
}

function plugInConstant(own: Float64Array, other: Float64Array): number {
  const { mu, sigma } = normalFit(own);
  const [x, y] = [own, other].map((sample) => sample.map((value) => (value - mu) / sigma));
  const [g0, g1, g2] = pilotsFor(normalFit(y), x.length, y.length);
  if (!(g0 > 0 && g1 > 0 && g2 > 0)) return NaN;
  const points = representatives(y);
  const slopes = squaredEstimate(x, g2, 1, points);
  const terms = kernelDensity(y, { bandwidth: g0, gridSize: 2 })
    .pdf(points)
    .map((f, j) => (slopes[j] * (y.length * f - normalPdf(0) / g0)) / (y.length - 1));
  const squares = squaredEstimate(y, g1, 0, representatives(x));
  return sigma * Math.cbrt(meanOf(squares) / (ROOT_PI * Math.abs(meanOf(terms))));
}

/**
 * `lloyd-yong` treats each sample alone, by a two-stage plug-in rule. The other two are Hall and
 * Hyndman's (2003), and weigh each sample's error by the other's squared density: `normal-reference`
 * takes both laws for normal, and `hall-hyndman` estimates the integrals.
 */
export type RocSelector = "lloyd-yong" | "normal-reference" | "hall-hyndman";

type OneSelector = (own: Float64Array, other: Float64Array) => Bandwidth;

/** The weights of the joint rules vanish as samples part, and h then grows without limit. */
const WIDEST_IN_SCALES = 1.5;

const separate = (own: Float64Array) => cdfBandwidth(own, { method: "plug-in", stages: 2 });

function joint(method: RocSelector, constantOf: typeof plugInConstant): OneSelector {
  return (own, other) => {
    const h = constantOf(own, other) / Math.cbrt(own.length);
    if (h > 0 && h <= WIDEST_IN_SCALES * robustScale(own)) return ruleBandwidth("h", method, h);
    const warning = `The ${method} rule gives no usable bandwidth, as when the samples hardly overlap or have far outliers, so lloyd-yong stands in.`;
    return ruleBandwidth("h", method, separate(own).value, warning);
  };
}

const SELECTORS: Readonly<Record<RocSelector, OneSelector>> = {
  "lloyd-yong": (own) => ruleBandwidth("h", "lloyd-yong", separate(own).value),
  "normal-reference": joint("normal-reference", (own, other) =>
    rocBandwidthConstant(normalFit(own), normalFit(other)),
  ),
  "hall-hyndman": joint("hall-hyndman", plugInConstant),
};

/** Gaussian bandwidths in the data's unit: for the reference or controls, and then the other. */
export type BandwidthPair = readonly [first: Bandwidth, second: Bandwidth];

/** A selector's name, or the two bandwidths. */
export type BandwidthPairInput = RocSelector | readonly [number | Bandwidth, number | Bandwidth];

function pairOf({ reference, comparison }: TwoSamples, wanted: BandwidthPairInput): BandwidthPair {
  if (typeof wanted !== "string") {
    if (wanted?.length !== 2) rejectArgument("bandwidths", "a name or two bandwidths", wanted);
    return [givenBandwidth(wanted[0], "h"), givenBandwidth(wanted[1], "h")];
  }
  const select = choose("The selector", wanted, SELECTORS);
  if ([reference, comparison].some((sorted) => sorted[0] === sorted[sorted.length - 1])) {
    rejectArgument("The spread of each sample", "above 0 for a bandwidth to be chosen", 0);
  }
  return [select(reference, comparison), select(comparison, reference)];
}

/** Gaussian kernel estimates of both distribution functions. */
export function smoothPair(
  samples: TwoSamples,
  wanted: BandwidthPairInput = "normal-reference",
): { cdfs: readonly KernelCdf[]; bandwidths: BandwidthPair; warnings: string[] } {
  const bandwidths = pairOf(samples, wanted);
  const cdfs = [samples.reference, samples.comparison].map((sample, k) =>
    kernelCdf(sample, { bandwidth: bandwidths[k].value, gridSize: 2 }),
  );
  return { cdfs, bandwidths, warnings: [...new Set(bandwidths.flatMap((h) => h.warnings))] };
}

export interface RocBandwidthOptions extends MissingOptions {
  /** Default `normal-reference`. */
  readonly method?: RocSelector;
}

/**
 * The two bandwidths of a smooth ROC curve or relative distribution; Molanes López (2007), section
 * 1.4.2. A joint rule that asks for over 1.5 times a sample's scale gives the status `fallback`.
 *
 * @example
 * const [forControls, forCases] = rocBandwidths(controls, cases, { method: "hall-hyndman" });
 */
export function rocBandwidths(
  controls: NumericInput,
  cases: NumericInput,
  options: RocBandwidthOptions = {},
): BandwidthPair {
  checkOptions(options, ["missing", "method"]);
  const samples = readTwoSamples(controls, cases, options, ["controls", "cases"]);
  return pairOf(samples, options.method ?? "normal-reference");
}
