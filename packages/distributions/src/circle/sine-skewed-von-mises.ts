import { inverseBesselRatio, logScaledBesselI, minimizeScalar, type Sample } from "@gyrestat/core";
import { checkNumber, versine } from "@gyrestat/core/internal";
import {
  type CircularFamily,
  CONCENTRATION,
  DIRECTION,
  SIGNED_UNIT,
  type Solution,
  type StartingMoments,
} from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import { type CircularDistribution, circularDistribution } from "./distribution.ts";
import { sineSkewing } from "./skew-symmetric.ts";
import { vonMises, type VonMisesParameters } from "./von-mises.ts";

export interface SineSkewedVonMisesParameters extends VonMisesParameters {
  /** The skewness, in [-1, 1]. Unless it is 0, μ is neither mode nor mean. */
  readonly lambda: number;
}

/**
 * The sine-skewed von Mises law, f(θ) = exp(κ cos u) (1 + λ sin u) / (2π I₀(κ)) with u = θ - μ.
 * Jin (2020), eqs. 5.3 and 5.5 to 5.8.
 *
 * @example
 * sineSkewedVonMises({ mu: Math.PI, kappa: 1, lambda: 0.6 }).sample(100, { seed: 1 });
 */
export function sineSkewedVonMises({
  mu,
  kappa,
  lambda,
}: SineSkewedVonMisesParameters): CircularDistribution<SineSkewedVonMisesParameters> {
  const base = vonMises({ mu: 0, kappa });
  const peak = base.pdf(0);
  const odd = (fall: number) => (kappa === 0 ? fall : -Math.expm1(-kappa * fall) / kappa);
  return circularDistribution({
    family: "sine-skewed von Mises",
    parameters: { mu, kappa, lambda },
    ...sineSkewing(base, 0, lambda),
    location: checkNumber("mu", mu),
    cumulative: (delta) =>
      Math.sign(delta) * base.cdf(Math.abs(delta)) + lambda * peak * odd(versine(delta)),
  });
}

const NEWTON = { steps: 100, tolerance: 1e-9 };

/** The λ in [-1, 1] that maximises the concave Σ w ln(1 + λs), by Newton's method in a bracket. */
function bestSkewness(sines: Float64Array, weights: Float64Array, guess: number): number {
  let [lower, upper] = [-Infinity, Infinity];
  let lambda = guess;
  for (let step = 0; step < NEWTON.steps; step++) {
    let slope = 0;
    let bend = 0;
    for (let i = 0; i < sines.length; i++) {
      const score = sines[i] / Math.max(Number.EPSILON, 1 + lambda * sines[i]);
      slope += weights[i] * score;
      bend += weights[i] * score * score;
    }
    if (slope === 0 || lambda === Math.sign(slope)) return lambda;
    if (slope > 0) lower = lambda;
    else upper = lambda;
    // Beside a pole the steps are short though the root is far, so the gain decides when to stop.
    if ((slope * slope) / bend < NEWTON.tolerance ** 2) break;
    const next = Math.max(-1, Math.min(1, lambda + slope / bend));
    lambda = next > lower && next < upper ? next : (lower + upper) / 2;
  }
  return lambda;
}

const SCAN_POINTS = 48;
/** The mean lies atan(λ/κ) from μ, so the scan reaches this many times 1/κ on each side of it. */
const SCAN_REACH = 3;

/**
 * Given μ, the likelihood splits into a von Mises part in κ and a concave part in λ. So this scans μ
 * and refines each local maximum. A plain search would stall: λ = 0 is always a stationary point.
 */
function scanLocation(
  { n }: Sample,
  moments: StartingMoments,
): Solution<SineSkewedVonMisesParameters> {
  const { radians, weights } = moments.angles;
  const across = radians.map((theta) => Math.sin(theta - moments.mu));
  const along = radians.map((theta) => Math.cos(theta - moments.mu));
  const sines = new Float64Array(radians.length);
  let [lambda, iterations] = [0, 0];
  function profile(shift: number) {
    iterations++;
    const [cos, sin] = [Math.cos(shift), Math.sin(shift)];
    for (let i = 0; i < sines.length; i++) sines[i] = across[i] * cos - along[i] * sin;
    lambda = bestSkewness(sines, weights, lambda);
    const shortfall = moments.variance + moments.length * versine(shift);
    const kappa = shortfall < 1 ? inverseBesselRatio(1 - shortfall, shortfall) : 0;
    let height = -n * (kappa * shortfall + logScaledBesselI(0, kappa));
    for (let i = 0; i < sines.length; i++) height += weights[i] * Math.log1p(lambda * sines[i]);
    return { height, parameters: { mu: moments.mu + shift, kappa, lambda } };
  }
  const spacing = (2 * Math.min(Math.PI, SCAN_REACH / moments.kappa)) / SCAN_POINTS;
  const shiftAt = (j: number) => (j - SCAN_POINTS / 2) * spacing;
  const heights = Array.from({ length: SCAN_POINTS + 1 }, (_, j) => profile(shiftAt(j)).height);
  let best = profile(0);
  heights.forEach((height, j) => {
    if (height < heights[j - 1] || height < heights[j + 1]) return;
    const range = { lower: shiftAt(j - 1), upper: shiftAt(j + 1), tolerance: 1e-6 * spacing };
    const found = profile(minimizeScalar((shift) => -profile(shift).height, range).x);
    if (found.height > best.height) best = found;
  });
  return { parameters: best.parameters, converged: true, iterations };
}

export const sineSkewedVonMisesFamily: CircularFamily<SineSkewedVonMisesParameters> = {
  name: "sine-skewed von Mises",
  parameters: { mu: DIRECTION, kappa: CONCENTRATION, lambda: SIGNED_UNIT },
  distribution: sineSkewedVonMises,
  starts: ({ mu, kappa }) =>
    [-0.9, -0.4, 0, 0.4, 0.9].map((lambda) => ({
      mu: mu - Math.atan2(lambda, kappa),
      kappa,
      lambda,
    })),
  solve: scanLocation,
};

/**
 * Fits a sine-skewed von Mises law by maximum likelihood, finding the highest of its several maxima.
 * λ = ±1 is common, and near λ = 0 standard errors mislead, as the information is singular there.
 * Jin (2020), section 5.2.1.
 */
export function fitSineSkewedVonMises(
  data: FitInput,
  options: FitOptions<SineSkewedVonMisesParameters> = {},
): CircularFit<SineSkewedVonMisesParameters> {
  return fitFamily(sineSkewedVonMisesFamily, data, options);
}
