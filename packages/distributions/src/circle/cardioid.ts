import { type AngleInput, minimize, type SampleOptions, TWO_PI, wrap } from "@gyrestat/core";
import {
  checkNumber,
  checkOptions,
  collapseTies,
  meanResultant,
  readSample,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import {
  type CircularDistribution,
  circularDistribution,
  symmetricMoments,
} from "./distribution.ts";
import { type CircularFit, circularFit, logLikelihoodOf } from "./fit.ts";

export interface CardioidParameters {
  readonly mu: number;
  /** In [-1/2, 1/2]; a negative value puts the mode opposite μ. */
  readonly rho: number;
}

/**
 * The cardioid law, f(θ) = (1 + 2ρ cos(θ - μ)) / 2π. At |ρ| = 1/2 the density touches zero.
 *
 * @example
 * cardioid({ mu: Math.PI, rho: 0.5 }).pdf(Math.PI); // 1 / π
 */
export function cardioid({
  mu,
  rho,
}: CardioidParameters): CircularDistribution<CardioidParameters> {
  checkNumber("mu", mu);
  checkNumber("rho", rho, { min: -0.5, max: 0.5 });
  const pdf = (delta: number) => (1 + 2 * rho * Math.cos(delta)) / TWO_PI;
  return circularDistribution({
    family: "cardioid",
    parameters: { mu, rho },
    location: mu,
    pdf,
    logPdf: (delta) => Math.log(pdf(delta)),
    cumulative: (delta) => (delta + 2 * rho * Math.sin(delta)) / TWO_PI,
    moments: (order) => symmetricMoments(order, (k) => (k === 1 ? rho : 0)),
    draw(random) {
      // f(δ) + f(δ + π) is constant, so a rejected uniform angle is simply turned round.
      const delta = TWO_PI * random.uniform();
      return random.uniform() < Math.PI * pdf(delta) ? delta : delta + Math.PI;
    },
  });
}

/** The search starts no nearer the bound than this, where one angle could have zero density. */
const LARGEST_START = 0.4;

/** Fits a cardioid law by maximum likelihood, with ρ in [0, 1/2]. */
export function fitCardioid(
  data: AngleInput,
  options: SampleOptions = {},
): CircularFit<CardioidParameters> {
  checkOptions(options, SAMPLE_OPTIONS);
  const sample = readSample(data, options);
  const { direction, length } = meanResultant(sample);
  const distinct = collapseTies(sample);
  const found = minimize(
    ([mu, rho]) => -logLikelihoodOf(cardioid({ mu, rho }), distinct) / sample.n,
    {
      start: [direction ?? 0, Math.min(length, LARGEST_START)],
      lower: [-Infinity, 0],
      upper: [Infinity, 0.5],
    },
  );
  const [mu, rho] = found.x;
  const warnings = found.atBound.map(() => `rho is at its bound of ${rho}.`);
  return circularFit(sample, cardioid({ mu: wrap(mu), rho }), { ...found, warnings });
}
