import {
  findRoot,
  type Harmonics,
  type RandomStream,
  randomStream,
  type Seed,
  TWO_PI,
  wrap,
  wrapSigned,
} from "@gyrestat/core";
import { asResult, checkCount, checkNumber } from "@gyrestat/core/internal";

/** A probability law on the circle. Angles are radians, and any real angle is wrapped. */
export interface CircularDistribution<Parameters = object> {
  readonly kind: "circular-distribution";
  readonly family: string;
  readonly parameters: Parameters;
  /** In [0, 2π); null when the first moment is 0. */
  readonly meanDirection: number | null;
  /** The mean resultant length ρ. */
  readonly resultantLength: number;
  /** The density, per radian. */
  pdf(theta: number): number;
  /** Finite wherever the density is positive, even when `pdf` underflows. */
  logPdf(theta: number): number;
  /** The probability of the arc from 0 to θ, to about 1e-15 absolute. `cdf(2π)` is 1. */
  cdf(theta: number): number;
  /** The inverse of `cdf`, in [0, 2π]. */
  quantile(p: number): number;
  /** E cos kΘ and E sin kΘ for k = 0, ..., order. */
  moments(order: number): Harmonics;
  /** One draw in [0, 2π). */
  draw(random: RandomStream): number;
  /** `n` independent draws in [0, 2π). */
  sample(n: number, options: { readonly seed: Seed }): Float64Array;
}

/** What a family supplies. Every angle δ is an offset from `location`, in (-π, π]. */
export interface CircularDefinition<Parameters> {
  readonly family: string;
  readonly parameters: Parameters;
  readonly location: number;
  logPdf(delta: number): number;
  /** Default: the exponential of `logPdf`. */
  pdf?(delta: number): number;
  /** Any antiderivative of the density on (-π, π]. */
  cumulative(delta: number): number;
  /** The moments of δ. */
  moments(order: number): Harmonics;
  /** A draw of δ, not necessarily wrapped. */
  draw(random: RandomStream): number;
}

/** A shorter first moment is rounding error. */
const ZERO_LENGTH = 1e-15;
/** Finer than the rounding error of a distribution function can resolve. */
const QUANTILE_TOLERANCE = 1e-16;

/** The moments of a law that is symmetric about its location, from E cos kδ. */
export function symmetricMoments(order: number, cosine: (k: number) => number): Harmonics {
  const sin = new Float64Array(order + 1);
  return { cos: sin.map((_, k) => (k === 0 ? 1 : cosine(k))), sin };
}

/**
 * Builds the whole interface of a distribution from the few functions that define it. Every family
 * is made this way, and a family of your own then works in mixtures, plots and error criteria.
 */
export function circularDistribution<Parameters>(
  definition: CircularDefinition<Parameters>,
): CircularDistribution<Parameters> {
  const location = wrap(definition.location);
  const offset = (theta: number) => wrapSigned(checkNumber("theta", theta) - location);
  const draw = (random: RandomStream) => wrap(location + definition.draw(random));
  const start = offset(0);
  let cumulativeAtStart: number | undefined;

  function cdf(theta: number): number {
    if (theta === TWO_PI) return 1;
    const delta = offset(theta);
    cumulativeAtStart ??= definition.cumulative(start);
    // Offsets restart at the antipode, so an arc that crosses it is a whole turn short.
    const turns = Math.round((start + wrap(theta) - delta) / TWO_PI);
    return Math.min(1, Math.max(0, definition.cumulative(delta) - cumulativeAtStart + turns));
  }

  function moments(order: number): Harmonics {
    const { cos, sin } = definition.moments(checkCount("order", order, 0));
    return {
      cos: cos.map((c, k) => c * Math.cos(k * location) - sin[k] * Math.sin(k * location)),
      sin: sin.map((s, k) => s * Math.cos(k * location) + cos[k] * Math.sin(k * location)),
    };
  }

  const { cos, sin } = definition.moments(1);
  const length = Math.hypot(cos[1], sin[1]);
  return asResult({
    kind: "circular-distribution",
    family: definition.family,
    parameters: definition.parameters,
    meanDirection: length < ZERO_LENGTH ? null : wrap(location + Math.atan2(sin[1], cos[1])),
    resultantLength: length,
    pdf: (theta) => definition.pdf?.(offset(theta)) ?? Math.exp(definition.logPdf(offset(theta))),
    logPdf: (theta) => definition.logPdf(offset(theta)),
    cdf,
    quantile(p) {
      checkNumber("p", p, { min: 0, max: 1 });
      const range = { lower: 0, upper: TWO_PI, tolerance: QUANTILE_TOLERANCE };
      return findRoot((theta) => cdf(theta) - p, range).x;
    },
    moments,
    draw,
    sample(n, options) {
      const random = randomStream(options?.seed);
      const draws = new Float64Array(checkCount("n", n, 0));
      for (let i = 0; i < n; i++) draws[i] = draw(random);
      return draws;
    },
  });
}
