import { arcDistance, TWO_PI } from "@gyrestat/core";
import { betaCdf, checkNumber, drawGamma, logGamma } from "@gyrestat/core/internal";
import { type CircularFamily, DIRECTION, type StartingMoments } from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import {
  type CircularDistribution,
  circularDistribution,
  symmetricMoments,
} from "./distribution.ts";
import { unimodalExtrema } from "./numerical/extrema.ts";

export interface CartwrightParameters {
  readonly mu: number;
  /** Positive: 1 is the cardioid that touches zero, and the law concentrates as ψ falls to 0. */
  readonly psi: number;
}

/** From here a difference of log gammas loses more digits than the expansion lacks. */
const EXPANSION_FROM = 500;

/** ln Γ(s + 1) - ln Γ(s + ½). */
function logGammaRatio(s: number): number {
  if (s < EXPANSION_FROM) return logGamma(s + 1) - logGamma(s + 0.5);
  return Math.log(s) / 2 + 1 / (8 * s) - 1 / (192 * s ** 3);
}

/**
 * Cartwright's power-of-cosine law, f(θ) ∝ (1 + cos(θ - μ))^(1/ψ), whose mean resultant length is
 * 1 / (1 + ψ). It is the cos²ˢ spreading function of ocean waves, with s = 1/ψ.
 *
 * @example
 * cartwright({ mu: Math.PI, psi: 0.1 }).probability(3, 3.5);
 */
export function cartwright({
  mu,
  psi,
}: CartwrightParameters): CircularDistribution<CartwrightParameters> {
  checkNumber("mu", mu);
  const s = 1 / checkNumber("psi", psi, { above: 0 });
  const logPeak = logGammaRatio(s) - Math.log(4 * Math.PI) / 2;
  const isNear = (delta: number) => Math.abs(delta) < Math.PI / 2;
  const sine2 = (delta: number) => Math.sin(delta / 2) ** 2;
  const cosine2 = (delta: number) => Math.cos(delta / 2) ** 2;
  return circularDistribution({
    family: "Cartwright",
    parameters: { mu, psi },
    location: mu,
    extrema: () => unimodalExtrema(s),
    logPdf: (delta) =>
      logPeak + s * (isNear(delta) ? Math.log1p(-sine2(delta)) : Math.log(cosine2(delta))),
    // sin²(δ/2) follows a beta law.
    cumulative: (delta) =>
      (Math.sign(delta) / 2) *
      (isNear(delta)
        ? betaCdf(sine2(delta), 0.5, s + 0.5)
        : 1 - betaCdf(cosine2(delta), s + 0.5, 0.5)),
    moments(order) {
      let moment = 1;
      return symmetricMoments(order, (k) => (moment *= (s - k + 1) / (s + k)));
    },
    draw: (random) => 2 * Math.atan(random.normal() / Math.sqrt(2 * drawGamma(random, s + 0.5))),
  });
}

const WIDEST_GAPS = 200;
/** In radians from the antimode. */
const CROWDED = 0.3;

/** The density is 0 opposite μ, so each gap between observations holds a maximum of its own. */
function startsOppositeGaps({ mu, length, variance, angles: { radians } }: StartingMoments) {
  const psi = variance / Math.max(length, 0.1);
  const gaps = Array.from(radians, (from, i) => ({
    from,
    width: (i + 1 < radians.length ? radians[i + 1] : radians[0] + TWO_PI) - from,
  }));
  const widest = gaps.sort((a, b) => b.width - a.width).slice(0, WIDEST_GAPS);
  return [
    { mu, psi },
    ...widest.map(({ from, width }) => ({ mu: from + width / 2 + Math.PI, psi })),
  ];
}

export const cartwrightFamily: CircularFamily<CartwrightParameters> = {
  name: "Cartwright",
  parameters: { mu: DIRECTION, psi: { lower: 1e-12, upper: 1000, scale: "log" } },
  distribution: cartwright,
  starts: startsOppositeGaps,
  caveat: ({ mu }, { angles }) =>
    angles.radians.some((theta) => arcDistance(theta, mu + Math.PI) < CROWDED)
      ? "Some angles lie nearly opposite mu, where the density is 0. They pin mu, whose standard error is then too small."
      : undefined,
};

/**
 * Fits Cartwright's law by maximum likelihood. If the angles go all round the circle, the likelihood
 * has a maximum for each gap between them, and the standard error of μ is then too small.
 */
export function fitCartwright(
  data: FitInput,
  options: FitOptions<CartwrightParameters> = {},
): CircularFit<CartwrightParameters> {
  return fitFamily(cartwrightFamily, data, options);
}
