import { findRoot, type RandomStream, type Seed } from "@gyrestat/core";
import { asResult, checkCount, checkNumber } from "@gyrestat/core/internal";
import { checkPoint, sampler } from "../law.ts";

/** A continuous probability law on the real line. */
export interface LinearDistribution<Parameters = object> {
  readonly kind: "linear-distribution";
  readonly family: string;
  readonly parameters: Parameters;
  /** The ends of the interval that holds all the mass; they may be infinite. */
  readonly support: readonly [lower: number, upper: number];
  /** Null if the law has none. */
  readonly mean: number | null;
  /** Null if the law has no mean; it may be infinite. */
  readonly variance: number | null;
  readonly pdf: (x: number) => number;
  /** Finite wherever the density is positive, even when `pdf` underflows. */
  readonly logPdf: (x: number) => number;
  /** P(X ≤ x). */
  readonly cdf: (x: number) => number;
  /** P(X > x), which keeps its digits where `1 - cdf(x)` has none. */
  readonly survival: (x: number) => number;
  /** ln P(X ≤ x), finite even when `cdf` underflows. */
  readonly logCdf: (x: number) => number;
  /** ln P(X > x), finite even when `survival` underflows. */
  readonly logSurvival: (x: number) => number;
  /** The inverse of `cdf`; 0 and 1 give the ends of the support. */
  readonly quantile: (p: number) => number;
  /** E Xᵏ for k = 0, ..., order; NaN where it does not exist. */
  readonly moments: (order: number) => Float64Array;
  /** One draw. */
  readonly draw: (random: RandomStream) => number;
  /** `n` independent draws. */
  readonly sample: (n: number, options: { readonly seed: Seed }) => Float64Array;
}

/** What a family supplies. Its functions are called only with finite points of the support. */
export interface LinearDefinition<Parameters> extends Pick<
  LinearDistribution<Parameters>,
  "family" | "parameters" | "mean" | "variance" | "logPdf" | "cdf" | "moments"
> {
  /** Default: the whole line. */
  readonly support?: readonly [lower: number, upper: number];
  /** Default: 1 - `cdf`, which is imprecise in the upper tail. */
  survival?(x: number): number;
  /** Asked only where `cdf` is at most ½. Default: its logarithm. */
  logCdf?(x: number): number;
  /** Asked only where `survival` is at most ½. Default: its logarithm. */
  logSurvival?(x: number): number;
  /** For p in (0, 1). Default: the root of `cdf`. */
  quantile?(p: number): number;
  /** Default: the quantile of a uniform draw. */
  draw?(random: RandomStream): number;
}

const clamp = (p: number) => Math.min(1, Math.max(0, p));

/** The zero of a rising function, doubling a bracket outwards from `centre` until it holds it. */
function invert(excess: (x: number) => number, centre: number, spread: number): number {
  let below = spread;
  let above = spread;
  while (excess(centre - below) > 0) below *= 2;
  while (excess(centre + above) < 0) above *= 2;
  return findRoot(excess, { lower: centre - below, upper: centre + above }).x;
}

/** Builds the whole interface of a law on the line from the few functions that define it. */
export function linearDistribution<Parameters>(
  definition: LinearDefinition<Parameters>,
): LinearDistribution<Parameters> {
  const { family, parameters, mean, variance, support = [-Infinity, Infinity] } = definition;
  const [lower, upper] = support;
  const centre = mean !== null && Number.isFinite(mean) ? mean : 0;
  const spread = variance && Number.isFinite(variance) ? Math.sqrt(variance) : 1;

  const logPdf = (x: number) =>
    Number.isFinite(checkPoint(x)) && x >= lower && x <= upper ? definition.logPdf(x) : -Infinity;
  const cdf = (x: number) =>
    checkPoint(x) <= lower ? 0 : x >= upper ? 1 : clamp(definition.cdf(x));
  const survival = (x: number) =>
    checkPoint(x) <= lower ? 1 : x >= upper ? 0 : clamp(definition.survival?.(x) ?? 1 - cdf(x));
  function logCdf(x: number): number {
    const p = cdf(x);
    if (p > 0.5) return Math.log1p(-survival(x));
    return x > lower && definition.logCdf ? definition.logCdf(x) : Math.log(p);
  }
  function logSurvival(x: number): number {
    const p = survival(x);
    if (p > 0.5) return Math.log1p(-cdf(x));
    return x < upper && definition.logSurvival ? definition.logSurvival(x) : Math.log(p);
  }
  function quantile(p: number): number {
    checkNumber("p", p, { min: 0, max: 1 });
    if (p === 0 || p === 1) return support[p];
    const excess = (x: number) => (p <= 0.5 ? cdf(x) - p : 1 - p - survival(x));
    return definition.quantile?.(p) ?? invert(excess, centre, spread);
  }
  const draw = (random: RandomStream) => definition.draw?.(random) ?? quantile(random.uniform());

  return asResult({
    kind: "linear-distribution",
    family,
    parameters,
    support,
    mean,
    variance,
    pdf: (x) => Math.exp(logPdf(x)),
    logPdf,
    cdf,
    survival,
    logCdf,
    logSurvival,
    quantile,
    moments: (order) => definition.moments(checkCount("order", order, 0)),
    draw,
    sample: sampler(draw),
  });
}
