import { integrate, normalQuantile, type NumericInput, type Result } from "@gyrestat/core";
import {
  asResult,
  checkNumber,
  checkOptions,
  choose,
  readNumbers,
  rejectArgument,
} from "@gyrestat/core/internal";
import { derivativeOf, type Smoothing } from "./estimate.ts";
import { fold, sumOverImages } from "./reflection.ts";

export interface DensityIntervalOptions {
  /** Default: the points of the estimate's curve. */
  readonly at?: NumericInput;
  /** Default 0.95. */
  readonly level?: number;
  /**
   * `normal` is f̂ ± z √(R(K) f̂ / (nh)); García-Portugués (2023), eq. A.6. It goes below 0, and covers
   * badly where data are few. `square-root` (default) is the normal interval for √f̂, whose variance
   * does not depend on f, squared.
   */
  readonly method?: "square-root" | "normal";
  /** The variance of f̂(x), if you know it, for the `normal` interval of eq. A.7. */
  readonly variance?: (x: number) => number;
}

/** Intervals for the mean of the estimate at each point, which is f but for the smoothing bias. */
export interface DensityIntervals extends Result<"density-intervals"> {
  readonly x: Float64Array;
  readonly density: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly level: number;
  readonly method: "square-root" | "normal";
}

/** R(K), or near a bound that of the folded kernel, which is up to twice as much. */
function localRoughness({ kernel, bandwidth, mirrors }: Smoothing, y: number): number {
  const h = bandwidth.value;
  const [lower, upper] = mirrors.bounds;
  const reach = kernel.reach * h;
  if (y < lower || y > upper || Math.min(y - lower, upper - y) >= reach) return kernel.roughness;
  const weight = (u: number) =>
    sumOverImages(mirrors, (image) => kernel.pdf((image - y) / h - u), y, 1);
  const from = Math.max((lower - y) / h, -kernel.reach);
  const to = Math.min((upper - y) / h, kernel.reach);
  const kinks = [y, y - h, y + h].map((place) => (fold(mirrors.bounds, place) - y) / h);
  const breakpoints = [...new Set(kinks)].filter((u) => u > from && u < to).sort((a, b) => a - b);
  return integrate((u) => weight(u) ** 2, {
    lower: from,
    upper: to,
    breakpoints,
    relativeTolerance: 1e-8,
  }).value;
}

/** One end of an interval, from the estimate, its variance over itself, and a signed z. */
const ENDS = {
  "square-root": (f: number, ratio: number, z: number) =>
    Math.max(0, Math.sqrt(f) + (z * Math.sqrt(ratio)) / 2) ** 2,
  normal: (f: number, ratio: number, z: number) => f + z * Math.sqrt(ratio * f),
};

/** Pointwise intervals from the asymptotic variance, with the bandwidth taken as fixed. */
export function densityIntervals(
  smoothing: Smoothing,
  grid: Float64Array,
  options: DensityIntervalOptions,
): DensityIntervals {
  checkOptions(options, ["at", "level", "method", "variance"]);
  const { sample, bandwidth, transform, mirrors, mass } = smoothing;
  const { variance, method = variance ? "normal" : "square-root" } = options;
  const end = choose("method", method, ENDS);
  if (variance !== undefined && typeof variance !== "function") {
    rejectArgument("variance", "a function of x", variance);
  }
  if (variance && method !== "normal") rejectArgument("method", '"normal" with a variance', method);
  const level = checkNumber("level", options.level ?? 0.95, { above: 0, below: 1 });
  const x = options.at === undefined ? grid : readNumbers("at", options.at);
  const density = derivativeOf(smoothing, 0)(x);

  const [first, last] = transform?.bounds ?? mirrors.bounds;
  const ratios = x.map((point) => {
    const y = point < first || point > last ? NaN : (transform?.forward(point) ?? point);
    if (!Number.isFinite(y)) return 0;
    const slope = transform?.slopes(point)[0] ?? 1;
    return (mass * slope * localRoughness(smoothing, y)) / (sample.size * bandwidth.value);
  });
  const known = variance && x.map((point) => checkNumber("variance", variance(point), { min: 0 }));
  const side = (z: number) =>
    density.map((f, i) => (known ? f + z * Math.sqrt(known[i]) : end(f, ratios[i], z)));
  const z = -normalQuantile((1 - level) / 2);
  const unequal =
    "The weights are not whole numbers, and these intervals hold only if they are unrelated to the values.";
  return asResult({
    kind: "density-intervals",
    x,
    density,
    lower: side(-z),
    upper: side(z),
    level,
    method,
    warnings: sample.counted || known ? [] : [unequal],
  });
}
