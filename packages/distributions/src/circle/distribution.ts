import {
  circleGrid,
  findRoot,
  type Harmonics,
  type RandomStream,
  randomStream,
  type Seed,
  TWO_PI,
  wrap,
  wrapSigned,
} from "@gyrestat/core";
import { asResult, checkCount, checkNumber, once } from "@gyrestat/core/internal";
import { type Extrema, searchExtrema } from "./numerical/extrema.ts";
import { type Feature, massBetween, totalMass } from "./numerical/mass.ts";
import { tabulateDensity } from "./numerical/table.ts";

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
  readonly pdf: (theta: number) => number;
  /** Finite wherever the density is positive, even when `pdf` underflows. */
  readonly logPdf: (theta: number) => number;
  /** The probability of the arc from 0 to θ, to about 1e-15 absolute. `cdf(2π)` is 1. */
  readonly cdf: (theta: number) => number;
  /** The probability of the arc that runs up from `from` to `to`, precise even in a far tail. */
  readonly probability: (from: number, to: number) => number;
  /** The inverse of `cdf`, in [0, 2π]. */
  readonly quantile: (p: number) => number;
  /** E cos kΘ and E sin kΘ for k = 0, ..., order. */
  readonly moments: (order: number) => Harmonics;
  /** The local maxima of the density, in [0, 2π) and highest first. A flat law has none. */
  readonly modes: () => number[];
  /** The local minima, lowest first. */
  readonly antimodes: () => number[];
  /** One draw in [0, 2π). */
  readonly draw: (random: RandomStream) => number;
  /** `n` independent draws in [0, 2π). */
  readonly sample: (n: number, options: { readonly seed: Seed }) => Float64Array;
}

/**
 * What a family supplies. Every angle δ is an offset from `location`, in [-π, π]. Whatever is left
 * out is computed from the density, on first use.
 */
export interface CircularDefinition<Parameters> {
  readonly family: string;
  readonly parameters: Parameters;
  readonly location: number;
  readonly logPdf: (delta: number) => number;
  /**
   * Set to false if `logPdf` lacks its normalising constant, which is then found by quadrature. Its
   * largest value should be near 0.
   */
  readonly normalized?: boolean;
  /** Default: the exponential of `logPdf`. */
  readonly pdf?: (delta: number) => number;
  /** Any antiderivative of the density on [-π, π]. */
  readonly cumulative?: (delta: number) => number;
  /** The moments of δ. */
  readonly moments?: (order: number) => Harmonics;
  /** A draw of δ, not necessarily wrapped. */
  readonly draw?: (random: RandomStream) => number;
  readonly extrema?: () => Extrema;
  /** Peaks and cusps. Quadrature needs to be told of any under about 0.05 wide. */
  readonly features?: () => readonly Feature[];
}

/** A shorter first moment is rounding error. */
const ZERO_LENGTH = 1e-15;
/** Finer than the rounding error of a distribution function can resolve. */
const QUANTILE_TOLERANCE = 1e-16;
/** A smaller difference of two cumulative values has lost too many digits. */
const SMALL_PROBABILITY = 1e-4;
/** Extrema are looked for at even angles, and at even quantiles for the sake of narrow peaks. */
const EXTREMA_GRID = { angles: 720, quantiles: 256 };

/** The moments of a law that is symmetric about its location, from E cos kδ. */
export function symmetricMoments(order: number, cosine: (k: number) => number): Harmonics {
  const sin = new Float64Array(order + 1);
  return { cos: sin.map((_, k) => (k === 0 ? 1 : cosine(k))), sin };
}

/** The moments of Θ + `angle`, from those of Θ. */
export function rotateMoments({ cos, sin }: Harmonics, angle: number): Harmonics {
  return {
    cos: cos.map((c, k) => c * Math.cos(k * angle) - sin[k] * Math.sin(k * angle)),
    sin: sin.map((s, k) => s * Math.cos(k * angle) + cos[k] * Math.sin(k * angle)),
  };
}

/**
 * Builds the whole interface of a distribution from its log density, and whatever else is known in
 * closed form. Every family is made this way, and one of your own then works in mixtures, fits, tests
 * and plots.
 *
 * @example
 * circularDistribution({
 *   family: "squared sine",
 *   parameters: {},
 *   location: 0,
 *   logPdf: (delta) => -(Math.sin(delta) ** 2),
 *   normalized: false,
 * }).quantile(0.1);
 */
export function circularDistribution<Parameters>(
  definition: CircularDefinition<Parameters>,
): CircularDistribution<Parameters> {
  const location = wrap(definition.location);
  const offset = (theta: number) => wrapSigned(checkNumber("theta", theta) - location);
  const features = once(() => definition.features?.() ?? []);
  const logMass = once(() =>
    Math.log(totalMass((delta) => Math.exp(definition.logPdf(delta)), features())),
  );
  const logPdf =
    definition.normalized === false
      ? (delta: number) => definition.logPdf(delta) - logMass()
      : definition.logPdf;
  const pdf = definition.pdf ?? ((delta: number) => Math.exp(logPdf(delta)));
  const table = once(() => tabulateDensity(pdf, features()));
  const cumulative = definition.cumulative ?? ((delta: number) => table().cumulative(delta));
  const ownMoments = definition.moments ?? ((order: number) => table().moments(order));
  const ownDraw = definition.draw ?? ((random: RandomStream) => table().draw(random));
  const draw = (random: RandomStream) => wrap(location + ownDraw(random));
  const start = offset(0);
  const cumulativeAtStart = once(() => cumulative(start));

  function cdf(theta: number): number {
    if (theta === TWO_PI) return 1;
    const delta = offset(theta);
    // Offsets restart at the antipode, so an arc that crosses it is a whole turn short.
    const turns = Math.round((start + wrap(theta) - delta) / TWO_PI);
    return Math.min(1, Math.max(0, cumulative(delta) - cumulativeAtStart() + turns));
  }

  function mass(from: number, to: number): number {
    const difference = definition.cumulative ? cumulative(to) - cumulative(from) : 0;
    if (difference > SMALL_PROBABILITY || from === to) return difference;
    return massBetween(pdf, features(), from, to).value;
  }

  function probability(from: number, to: number): number {
    const length = checkNumber("to", to) - checkNumber("from", from);
    if (length >= TWO_PI) return 1;
    const [first, last] = [offset(from), offset(to)];
    const crosses = first + wrap(length) - last > Math.PI;
    if (crosses) return Math.min(1, mass(first, Math.PI) + mass(-Math.PI, last));
    return Math.min(1, mass(first, Math.max(first, last)));
  }

  function quantile(p: number): number {
    checkNumber("p", p, { min: 0, max: 1 });
    const range = { lower: 0, upper: TWO_PI, tolerance: QUANTILE_TOLERANCE };
    return findRoot((theta) => cdf(theta) - p, range).x;
  }

  const extrema = once(
    () =>
      definition.extrema?.() ??
      searchExtrema(logPdf, [
        ...circleGrid(EXTREMA_GRID.angles),
        ...circleGrid(EXTREMA_GRID.quantiles, 1).map((p) => offset(quantile(p))),
      ]),
  );
  const ranked = (offsets: readonly number[], sign: number) =>
    offsets.toSorted((a, b) => sign * (logPdf(b) - logPdf(a))).map((at) => wrap(location + at));
  const resultant = once(() => {
    const { cos, sin } = ownMoments(1);
    return { length: Math.hypot(cos[1], sin[1]), angle: Math.atan2(sin[1], cos[1]) };
  });

  return asResult({
    kind: "circular-distribution",
    family: definition.family,
    parameters: definition.parameters,
    // A fit builds thousands of laws, and reads these of none.
    get meanDirection() {
      return resultant().length < ZERO_LENGTH ? null : wrap(location + resultant().angle);
    },
    get resultantLength() {
      return resultant().length;
    },
    pdf: (theta) => pdf(offset(theta)),
    logPdf: (theta) => logPdf(offset(theta)),
    cdf,
    probability,
    quantile,
    moments: (order) => rotateMoments(ownMoments(checkCount("order", order, 0)), location),
    modes: () => ranked(extrema().modes, 1),
    antimodes: () => ranked(extrema().antimodes, -1),
    draw,
    sample(n, options) {
      const random = randomStream(options?.seed);
      const draws = new Float64Array(checkCount("n", n, 0));
      for (let i = 0; i < n; i++) draws[i] = draw(random);
      return draws;
    },
  });
}
