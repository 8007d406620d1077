import {
  type AngleInput,
  minimize,
  normalCdf,
  normalLogPdf,
  type SampleOptions,
  TWO_PI,
  wrap,
} from "@gyrestat/core";
import {
  checkNumber,
  checkOptions,
  collapseTies,
  readSample,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import {
  type CircularDistribution,
  circularDistribution,
  symmetricMoments,
} from "./distribution.ts";
import { type CircularFit, circularFit, logLikelihoodOf, startingResultant } from "./fit.ts";
import { wrapLinear } from "./wrapping.ts";

export interface WrappedNormalParameters {
  readonly mu: number;
  /** The mean resultant length exp(-σ²/2), in [0, 1), with σ the deviation before wrapping. */
  readonly rho: number;
}

/** Under this ρ three harmonics are exact to rounding, and fewer than the wraps needed. */
const FOURIER_BELOW = 0.05;
const HARMONICS = [1, 2, 3];

function fourierForm(rho: number): ReturnType<typeof wrapLinear> {
  const series = (term: (k: number) => number) =>
    2 * HARMONICS.reduce((total, k) => total + rho ** (k * k) * term(k), 0);
  return {
    logPdf: (delta) => Math.log1p(series((k) => Math.cos(k * delta))) - Math.log(TWO_PI),
    cumulative: (delta) => (delta + series((k) => Math.sin(k * delta) / k)) / TWO_PI,
  };
}

/**
 * The wrapped normal law, f(θ) = (1 + 2 Σ ρ^(k²) cos k(θ - μ)) / 2π.
 *
 * @example
 * wrappedNormal({ mu: 0, rho: Math.exp(-(sigma ** 2) / 2) });
 */
export function wrappedNormal({
  mu,
  rho,
}: WrappedNormalParameters): CircularDistribution<WrappedNormalParameters> {
  checkNumber("mu", mu);
  checkNumber("rho", rho, { min: 0, below: 1 });
  const sigma = Math.sqrt(-2 * Math.log(rho));
  return circularDistribution({
    family: "wrapped normal",
    parameters: { mu, rho },
    location: mu,
    ...(rho < FOURIER_BELOW
      ? fourierForm(rho)
      : wrapLinear(sigma, { logPdf: normalLogPdf, cdf: normalCdf })),
    moments: (order) => symmetricMoments(order, (k) => rho ** (k * k)),
    draw: (random) => (rho === 0 ? TWO_PI * random.uniform() : sigma * random.normal()),
  });
}

/** The range of σ over which a double can tell ρ from 1, and the law from the uniform. */
const SIGMA_RANGE = [2e-8, 8] as const;

/** Fits a wrapped normal law by maximum likelihood, starting from the moment estimates. */
export function fitWrappedNormal(
  data: AngleInput,
  options: SampleOptions = {},
): CircularFit<WrappedNormalParameters> {
  checkOptions(options, SAMPLE_OPTIONS);
  const sample = readSample(data, options);
  const start = startingResultant(sample, "wrapped normal");
  const sigma = Math.min(SIGMA_RANGE[1], Math.sqrt(-2 * Math.log1p(-start.variance)));
  // Shifts in units of σ, and ln σ, make the search the same at every concentration.
  const lawAt = ([shift, logSigma]: Float64Array) =>
    wrappedNormal({
      mu: wrap(start.mu + shift * sigma),
      rho: Math.exp(-Math.exp(2 * logSigma) / 2),
    });
  const distinct = collapseTies(sample);
  const found = minimize((x) => -logLikelihoodOf(lawAt(x), distinct) / sample.n, {
    start: [0, Math.log(sigma)],
    lower: [-Infinity, Math.log(SIGMA_RANGE[0])],
    upper: [Infinity, Math.log(SIGMA_RANGE[1])],
  });
  const warnings = [
    ...start.warnings,
    ...found.atBound.map(() => "rho is at the end of its range."),
  ];
  return circularFit(sample, lawAt(found.x), { ...found, warnings });
}
