import { extent, GyrestatError, type Sample, TWO_PI } from "@gyrestat/core";
import { checkNumber, versine } from "@gyrestat/core/internal";
import {
  type CircularFamily,
  DIRECTION,
  RESULTANT_LENGTH,
  type Solution,
  type StartingMoments,
} from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import {
  type CircularDistribution,
  circularDistribution,
  symmetricMoments,
} from "./distribution.ts";
import { unimodalExtrema } from "./numerical/extrema.ts";

export interface WrappedCauchyParameters {
  readonly mu: number;
  /** The mean resultant length, in [0, 1). */
  readonly rho: number;
}

/**
 * The wrapped Cauchy law, f(θ) = (1 - ρ²) / (2π (1 + ρ² - 2ρ cos(θ - μ))).
 *
 * @example
 * wrappedCauchy({ mu: Math.PI, rho: 0.8 }).quantile(0.25);
 */
export function wrappedCauchy({
  mu,
  rho,
}: WrappedCauchyParameters): CircularDistribution<WrappedCauchyParameters> {
  checkNumber("mu", mu);
  checkNumber("rho", rho, { min: 0, below: 1 });
  // tan(δ/2) is a Cauchy variable of this scale.
  const scale = (1 - rho) / (1 + rho);
  const pdf = (delta: number) =>
    ((1 - rho) * (1 + rho)) / (TWO_PI * ((1 - rho) ** 2 + 2 * rho * versine(delta)));
  return circularDistribution({
    family: "wrapped Cauchy",
    parameters: { mu, rho },
    location: mu,
    extrema: () => unimodalExtrema(rho),
    pdf,
    logPdf: (delta) => Math.log(pdf(delta)),
    cumulative: (delta) => Math.atan(Math.tan(delta / 2) / scale) / Math.PI,
    moments: (order) => symmetricMoments(order, (k) => rho ** k),
    draw: (random) => 2 * Math.atan(scale * Math.tan(Math.PI * (random.uniform() - 0.5))),
  });
}

/** On the change in μ and ρ, relative to 1 - ρ, which is the width of the law. */
const TOLERANCE = 1e-11;
const MAX_ITERATIONS = 10_000;

/**
 * Kent and Tyler's (1988) reweighting: m ← Σ wᵢuᵢ / Σ wᵢ, where uᵢ are the unit vectors,
 * wᵢ = 1 / (1 - m·uᵢ) and |m| = 2ρ / (1 + ρ²).
 */
function reweight({ n }: Sample, start: StartingMoments): Solution<WrappedCauchyParameters> {
  const { radians, weights } = start.angles;
  if (extent(weights)[1] >= n / 2) {
    throw new GyrestatError(
      "degenerate-sample",
      "Half or more of the sample lies on one angle, so the wrapped Cauchy likelihood has no single maximum. Fit counts in classes, or another family.",
    );
  }
  // Versines and sines about the mean direction keep the digits of a concentrated sample.
  const versines = radians.map((theta) => versine(theta - start.mu));
  const sines = radians.map((theta) => Math.sin(theta - start.mu));
  let [shortfall, across] = [start.variance, 0]; // m = (1 - shortfall, across)
  let [shift, rho] = [0, NaN];
  let converged = false;
  let iterations = 0;
  for (; !converged && iterations < MAX_ITERATIONS; iterations++) {
    let [total, versed, sine] = [0, 0, 0];
    for (let i = 0; i < radians.length; i++) {
      const weight = weights[i] / (shortfall + versines[i] * (1 - shortfall) - across * sines[i]);
      total += weight;
      versed += weight * versines[i];
      sine += weight * sines[i];
    }
    [shortfall, across] = [versed / total, sine / total];
    const root = Math.sqrt(shortfall * (2 - shortfall) - across * across);
    const nextRho = Math.hypot(1 - shortfall, across) / (1 + root);
    const nextShift = Math.atan2(across, 1 - shortfall);
    const change = Math.hypot(nextRho - rho, nextRho * Math.sin(nextShift - shift));
    converged = change <= TOLERANCE * (1 - nextRho) + 4 * Number.EPSILON;
    [shift, rho] = [nextShift, nextRho];
  }
  return { parameters: { mu: start.mu + shift, rho }, converged, iterations };
}

export const wrappedCauchyFamily: CircularFamily<WrappedCauchyParameters> = {
  name: "wrapped Cauchy",
  parameters: { mu: DIRECTION, rho: RESULTANT_LENGTH },
  distribution: wrappedCauchy,
  starts: ({ mu, length }) => [{ mu, rho: length }],
  solve: reweight,
};

/**
 * Fits a wrapped Cauchy law by maximum likelihood. The maximum is unique if less than half of the
 * sample lies on any one angle.
 */
export function fitWrappedCauchy(
  data: FitInput,
  options: FitOptions<WrappedCauchyParameters> = {},
): CircularFit<WrappedCauchyParameters> {
  return fitFamily(wrappedCauchyFamily, data, options);
}
