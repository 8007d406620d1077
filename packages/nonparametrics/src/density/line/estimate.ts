import {
  findRoot,
  type NumericInput,
  randomStream,
  type RowFacts,
  type SampleOptions,
  type Seed,
} from "@gyrestat/core";
import {
  checkChoice,
  checkCount,
  checkNumber,
  floorIndex,
  once,
  readNumbers,
  rejectArgument,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { type Bandwidth, givenBandwidth } from "../../bandwidth/bandwidth.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { type KernelInput, smoothingKernel } from "../../kernel/kernels.ts";
import { type Curve, type KernelSums, kernelSums } from "./kernel-sums.ts";
import {
  LINE_COMPUTATIONS,
  type LineComputation,
  type LineSample,
  readLineSample,
} from "./line-sample.ts";
import { type Bounds, fold, type Mirrors, mirrorsOf, readBounds, reflected } from "./reflection.ts";
import type { LineBandwidth, LineSelectorOptions } from "./selection.ts";
import {
  type DensityTransform,
  type Transform,
  transformed,
  transformSample,
} from "./transforms.ts";

/** What the smooth density and the smooth distribution function both take. */
export interface KernelEstimateOptions<Selector extends string> extends SampleOptions {
  /**
   * h, a selector's name, or an earlier selection. Default `plug-in`. With a `transform` it is on
   * the transformed scale. Of the selectors, only `plug-in` allows for `bounds`.
   */
  readonly bandwidth?: number | Selector | Bandwidth;
  /** In its natural scale, so that a compact kernel covers x ± h. Default `gaussian`. */
  readonly kernel?: KernelInput;
  /** The support. Mass beyond a finite bound is reflected back, unless a `transform` removes it. */
  readonly bounds?: Bounds;
  /** Smooths on another scale, and maps the estimate back; García-Portugués (2023), eq. 2.34. */
  readonly transform?: DensityTransform;
  /** Default true. If false the total mass is that of the weights, as product-limit jumps need. */
  readonly normalize?: boolean;
  /**
   * Default `auto`: exact up to 5000 rows, and always for the uniform kernel. Binning errs by under
   * 1e-5 of the height of one kernel if that has a continuous slope, and otherwise by under 1e-3.
   */
  readonly computation?: LineComputation;
  /** Even points in the returned curve. Default: 512, and more where outliers make that too few. */
  readonly gridSize?: number;
  /** Where the curve starts. Default: three deviations of the kernel before the data. */
  readonly from?: number;
  /** Where it ends. */
  readonly to?: number;
}

export const ESTIMATE_OPTIONS: readonly (keyof KernelEstimateOptions<string>)[] = [
  ...SAMPLE_OPTIONS,
  "bandwidth",
  "kernel",
  "bounds",
  "transform",
  "normalize",
  "computation",
  "gridSize",
  "from",
  "to",
];

/** A function of one number, or of each of many. */
export interface Pointwise {
  (at: number): number;
  (at: NumericInput): Float64Array;
}

/** What the smooth density and the smooth distribution function both give. */
export interface KernelEstimate extends RowFacts {
  /** The points of the returned curve, in ascending order. */
  readonly x: Float64Array;
  readonly bandwidth: LineBandwidth;
  readonly kernel: string;
  readonly bounds: Bounds;
  /** The name of the transform, if any. */
  readonly transform?: string;
  /** The integral of the density: 1, or the total weight under `normalize: false`. */
  readonly mass: number;
  readonly computation: "exact" | "binned";
  readonly pdf: Pointwise;
  readonly cdf: Pointwise;
  /** The least x at which `cdf` reaches p, for p from 0 to `mass`. */
  readonly quantile: Pointwise;
  /** Draws from the estimate: a row at random, plus noise from the kernel. */
  sample(n: number, options: { readonly seed: Seed }): Float64Array;
}

/** The pieces of an estimate. `sample` and `mirrors` are on the transformed scale. */
export interface Smoothing {
  readonly sample: LineSample;
  readonly kernel: Kernel;
  readonly bandwidth: LineBandwidth;
  readonly mirrors: Mirrors;
  readonly transform: Transform | undefined;
  readonly mass: number;
  readonly sums: KernelSums;
  /** With mass 1, on the scale of the data. */
  readonly curve: Curve;
  readonly warnings: readonly string[];
}

/** Applies a function to a number, or to each of many. */
export function pointwise(name: string, f: (x: number) => number): Pointwise {
  return ((at: number | NumericInput) =>
    typeof at === "number"
      ? f(Math.abs(at) === Infinity ? at : checkNumber(name, at))
      : readNumbers(name, at).map((x) => f(x))) as Pointwise;
}

/** Beyond these, the height or the reach of a kernel overflows. */
const USABLE_BANDWIDTHS = { min: 1e-300, max: 1e300 };

/** Checks the data and the options, and chooses the bandwidth. */
export function readSmoothing<Selector extends string>(
  data: NumericInput,
  options: KernelEstimateOptions<Selector>,
  select: (sample: LineSample, method: Selector, options: LineSelectorOptions) => LineBandwidth,
): Smoothing {
  const { bandwidth: wanted = "plug-in" as Selector, normalize = true } = options;
  if (typeof normalize !== "boolean") rejectArgument("normalize", "true or false", normalize);
  const computation = checkChoice("computation", options.computation ?? "auto", LINE_COMPUTATIONS);
  const kernel = smoothingKernel(options.kernel ?? "gaussian");
  const raw = readLineSample(data, options);
  const { sample, transform } =
    options.transform === undefined
      ? { sample: raw, transform: undefined }
      : transformSample(raw, options.transform, options.bounds);
  const bounds = transform?.image ?? readBounds(options.bounds, sample);

  const bandwidth: LineBandwidth =
    typeof wanted === "string"
      ? select(sample, wanted, { kernel, computation, ...(wanted === "plug-in" && { bounds }) })
      : givenBandwidth(wanted, "h");
  checkNumber("bandwidth", bandwidth.value, USABLE_BANDWIDTHS);
  if ((bandwidth.kernel ?? kernel.name) !== kernel.name) {
    const requirement = `"${bandwidth.kernel}", for which the bandwidth was chosen`;
    rejectArgument("kernel", requirement, kernel.name);
  }
  const mirrors = mirrorsOf(bounds, kernel.reach * bandwidth.value);
  const sums = kernelSums(sample, kernel, bandwidth.value, computation);
  const folded = reflected(sums, mirrors);
  const curve = transform ? transformed(folded, transform) : folded;
  const mass = normalize ? 1 : sample.n;
  const warnings = [...bandwidth.warnings];
  const range = sample.extent[1] - sample.extent[0];
  if (transform && typeof wanted !== "string" && range > 0 && bandwidth.value > range) {
    warnings.push(
      `The bandwidth is wider than the whole transformed sample. It must be on the ${transform.name} scale, not that of the data.`,
    );
  }
  return { sample, kernel, bandwidth, mirrors, transform, mass, sums, curve, warnings };
}

/** The density, or a derivative of it, with the estimate's mass. */
export function derivativeOf({ curve, mass }: Smoothing, order: number): Pointwise {
  const f = curve.derivative(order);
  return pointwise("at", (x) => (Number.isFinite(x) ? mass * f(x) : 0));
}

/** Of a quantile, in bandwidths. */
const QUANTILE_TOLERANCE = 1e-13;
/** A probability this far above the mass, relatively, is the mass but for rounding. */
const MASS_SLACK = 1e-12;

/** On the transformed scale, and for a total mass of 1. */
function quantileOf({ sample, kernel, bandwidth, mirrors, sums }: Smoothing, p: number): number {
  const h = bandwidth.value;
  const [lower, upper] = mirrors.bounds;
  const ends = sample.extent.map((end, k) => end + h * kernel.support[k]);
  // What is reflected from one end of the support may pass the other.
  const first = Math.max(lower, Math.min(ends[0], ends[1] > upper ? 2 * upper - ends[1] : upper));
  const last = Math.min(upper, Math.max(ends[1], ends[0] < lower ? 2 * lower - ends[0] : lower));
  if (p === 0 || p >= 1) return p === 0 ? first : last;

  const curve = reflected(sums, mirrors);
  // Never 0, so that the root is the left end of any flat stretch.
  const gap = (x: number) => curve.cdf(x) - p || Number.EPSILON * p;
  const start = sums.quantile(p);
  const outwards = (sign: number) => {
    let distance = h;
    while (sign * gap(start + sign * distance) < 0 && distance < Number.MAX_VALUE / 8)
      distance *= 2;
    return start + sign * distance;
  };
  const bracket = { lower: outwards(-1), upper: outwards(1), tolerance: QUANTILE_TOLERANCE * h };
  if (gap(bracket.upper) < 0) return last;
  return Math.min(last, Math.max(first, findRoot(gap, bracket).x));
}

function drawer({ sample, kernel, bandwidth, mirrors, transform }: Smoothing) {
  const { values, weights } = sample;
  const starts = once(() => {
    let total = 0;
    return (weights ?? values).map((weight) => (total += weight) - weight);
  });
  return (n: number, options: { readonly seed: Seed }) => {
    const random = randomStream(options?.seed);
    const row = () =>
      weights ? floorIndex(starts(), sample.n * random.uniform()) : random.integer(values.length);
    return new Float64Array(checkCount("n", n, 0))
      .map(() => values[row()])
      .map((centre) => fold(mirrors.bounds, centre + bandwidth.value * kernel.draw(random)))
      .map((y) => transform?.inverse(y) ?? y);
  };
}

/** The fields and methods that both kinds of estimate have, but for the grid. */
export function estimateOf(smoothing: Smoothing): Omit<KernelEstimate, "x"> {
  const { sample, kernel, bandwidth, mirrors, transform, mass, curve } = smoothing;
  return {
    bandwidth,
    kernel: kernel.name,
    bounds: transform?.bounds ?? mirrors.bounds,
    ...(transform && { transform: transform.name }),
    mass,
    computation: smoothing.sums.computation,
    n: sample.n,
    missing: sample.missing,
    pdf: derivativeOf(smoothing, 0),
    cdf: pointwise("at", (x) => mass * curve.cdf(x)),
    quantile: pointwise("p", (p) => {
      if (!(p >= 0 && p <= mass * (1 + MASS_SLACK))) rejectArgument("p", `from 0 to ${mass}`, p);
      const y = quantileOf(smoothing, p / mass);
      return transform?.inverse(y) ?? y;
    }),
    sample: drawer(smoothing),
  };
}
