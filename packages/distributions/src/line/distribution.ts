import { findRoot, type RandomStream, randomStream, type Seed } from "@gyrestat/core";
import { asResult, checkCount, checkNumber } from "@gyrestat/core/internal";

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
  /** For p in (0, 1). Default: the root of `cdf`. */
  quantile?(p: number): number;
  /** Default: the quantile of a uniform draw. */
  draw?(random: RandomStream): number;
}

/** Inverts a distribution function, doubling a bracket outwards from `centre` until it holds p. */
function invert(cdf: (x: number) => number, p: number, centre: number, spread: number): number {
  let below = spread;
  let above = spread;
  while (cdf(centre - below) > p) below *= 2;
  while (cdf(centre + above) < p) above *= 2;
  return findRoot((x) => cdf(x) - p, { lower: centre - below, upper: centre + above }).x;
}

/** Builds the whole interface of a law on the line from the few functions that define it. */
export function linearDistribution<Parameters>(
  definition: LinearDefinition<Parameters>,
): LinearDistribution<Parameters> {
  const { family, parameters, mean, variance, support = [-Infinity, Infinity] } = definition;
  const [lower, upper] = support;
  const point = (x: number) => (x === Infinity || x === -Infinity ? x : checkNumber("x", x));
  const centre = mean !== null && Number.isFinite(mean) ? mean : 0;
  const spread = variance && Number.isFinite(variance) ? Math.sqrt(variance) : 1;

  const logPdf = (x: number) =>
    Number.isFinite(point(x)) && x >= lower && x <= upper ? definition.logPdf(x) : -Infinity;
  const cdf = (x: number) =>
    point(x) <= lower ? 0 : x >= upper ? 1 : Math.min(1, Math.max(0, definition.cdf(x)));
  function quantile(p: number): number {
    checkNumber("p", p, { min: 0, max: 1 });
    if (p === 0 || p === 1) return support[p];
    return definition.quantile?.(p) ?? invert(cdf, p, centre, spread);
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
    quantile,
    moments: (order) => definition.moments(checkCount("order", order, 0)),
    draw,
    sample(n, options) {
      const random = randomStream(options?.seed);
      return new Float64Array(checkCount("n", n, 0)).map(() => draw(random));
    },
  });
}
