import {
  type AngleInput,
  fromRadians,
  GyrestatError,
  normalCdf,
  normalLogPdf,
  type RandomStream,
  type SampleOptions,
  TWO_PI,
} from "@gyrestat/core";
import {
  asResult,
  checkNumber,
  checkOptions,
  factsOf,
  meanResultant,
  readSample,
  rejectArgument,
  SAMPLE_OPTIONS,
  zeroHarmonics,
} from "@gyrestat/core/internal";
import { type CircularFamily, DIRECTION, SIGNED_UNIT } from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import type { MomentEstimate } from "../likelihood/moment-estimate.ts";
import { type CircularDistribution, circularDistribution } from "./distribution.ts";
import { unimodalExtrema } from "./numerical/extrema.ts";
import { stableMoment, stableSums } from "./numerical/stable-series.ts";
import { startingResultant } from "./starting-resultant.ts";
import { wrapLinear } from "./wrapping.ts";

export interface WrappedStableParameters {
  /** The exponent, in [0.05, 2]. The smaller it is, the sharper the peak and the heavier the tails. */
  readonly gamma: number;
  /** The skewness, in [-1, 1]. */
  readonly delta: number;
  /** The scale, above 0. The mean resultant length is exp(-τᵞ). */
  readonly tau: number;
  /** The location, which is the mean direction if δ = 0. */
  readonly mu: number;
}

type Shape = Pick<WrappedStableParameters, "gamma" | "tau"> & { readonly delta?: number };

/** Under this the peak of the density overflows for some scales. */
const LEAST_GAMMA = 0.05;
/** Reached only by a skew law with γ very near 1 and τ under about 1e-5. */
const MOST_TERMS = 4e6;
/** The sums cannot tell a smaller density from 0, and the log of 0 would halt a fit. */
const DENSITY_FLOOR = 1e-17;
/** A larger draw has lost its place on the circle to rounding, and is as good as uniform. */
const LARGEST_DRAW = 1e12;

function checkShape({ gamma, delta = 0, tau }: Shape) {
  checkNumber("gamma", gamma, { min: LEAST_GAMMA, max: 2 });
  checkNumber("delta", delta, { min: -1, max: 1 });
  checkNumber("tau", tau, { above: 0 });
  const lean =
    gamma === 1
      ? (-2 * delta) / Math.PI
      : gamma === 2
        ? 0
        : delta * Math.tan((Math.PI * gamma) / 2);
  return { gamma, delta, tau, lean };
}

/**
 * Draws from the stable law on the line that {@link wrappedStable} wraps, with μ = 0, by the method of
 * Chambers, Mallows and Stuck (1976).
 *
 * @example
 * stableSampler({ gamma: 1.5, tau: 1 })(randomStream(1));
 */
export function stableSampler(shape: Shape): (random: RandomStream) => number {
  const { gamma, delta, tau, lean } = checkShape(shape);
  const tilt = Math.atan(lean);
  const stretch = tau * Math.hypot(1, lean) ** (1 / gamma);
  return (random) => {
    const v = Math.PI * (random.uniform() - 0.5);
    const w = -Math.log(random.uniform());
    const cos = Math.cos(v);
    if (gamma === 1) {
      const arm = 1 + (2 * delta * v) / Math.PI;
      return tau * (arm * Math.tan(v) + lean * Math.log((w * cos) / (arm * tau)));
    }
    const ratio = Math.cos(v - gamma * v - tilt) / (w * cos);
    return ((stretch * Math.sin(gamma * v + tilt)) / cos) * ratio ** ((1 - gamma) / gamma);
  };
}

/**
 * The wrapped stable law, with moments exp(iμr - τᵞrᵞ (1 - iδ tan(πγ/2))), or at γ = 1
 * exp(iμr - τr (1 + (2iδ/π) ln r)). δ defaults to 0. It is the wrapped normal with σ² = 2τ² at γ = 2,
 * and the wrapped Cauchy at γ = 1 and δ = 0. Jin (2020), eq. 2.1. The Fourier series is cut where its
 * tail is under 1e-16; where that would take thousands of terms, it is summed as a contour integral.
 *
 * @example
 * wrappedStable({ gamma: 1.2, delta: -1, tau: 0.5, mu: Math.PI }).cdf(2);
 */
export function wrappedStable(
  parameters: Shape & { readonly mu: number },
): CircularDistribution<WrappedStableParameters> {
  const { gamma, delta, tau, lean } = checkShape(parameters);
  const mu = checkNumber("mu", parameters.mu);
  const exponent = { gamma, scale: tau ** gamma, lean };
  const sums = stableSums(exponent);
  if (sums.cost > MOST_TERMS)
    rejectArgument("tau", "larger, for a skew law with gamma so near 1", tau);
  const drawLinear = stableSampler(parameters);
  const pdf = (offset: number) => Math.max(DENSITY_FLOOR, (1 + 2 * sums.density(offset)) / TWO_PI);
  return circularDistribution({
    family: "wrapped stable",
    parameters: { gamma, delta, tau, mu },
    location: mu,
    // Normal tails are too thin for any sum of moments to resolve.
    ...(gamma === 2 && tau < 1
      ? wrapLinear(Math.SQRT2 * tau, { logPdf: normalLogPdf, cdf: normalCdf })
      : {
          pdf,
          logPdf: (offset: number) => Math.log(pdf(offset)),
          cumulative: (offset: number) => (offset - 2 * sums.cumulative(offset)) / TWO_PI,
        }),
    moments(order) {
      const { cos, sin } = zeroHarmonics(order);
      for (let r = 0; r <= order; r++) [cos[r], sin[r]] = stableMoment(exponent, r);
      return { cos, sin };
    },
    draw(random) {
      const x = drawLinear(random);
      return Math.abs(x) < LARGEST_DRAW ? x : TWO_PI * random.uniform();
    },
    extrema: lean === 0 ? () => unimodalExtrema(1) : undefined,
  });
}

/** The range of the moment estimate of γ, from the appendix of Jin (2020). */
const GAMMA_RANGE = [0.1, 2] as const;

/**
 * Moment estimates of a symmetric wrapped stable law: μ is the mean direction,
 * γ = log₂(ln R̄₂ / ln R̄₁) kept within [0.1, 2], and τ = (-ln R̄₁)^(1/γ). The bounds on γ are often
 * reached, which `outOfRange` reports. Jin (2020), eq. 2.17. O(n).
 *
 * @example
 * estimateWrappedStable(headings).parameters; // { gamma, delta: 0, tau, mu }
 */
export function estimateWrappedStable(
  data: AngleInput,
  options: SampleOptions = {},
): MomentEstimate<WrappedStableParameters> {
  checkOptions(options, SAMPLE_OPTIONS);
  const sample = readSample(data, options);
  const { mu, length, variance } = startingResultant(sample, "wrapped stable");
  if (length === 0) {
    throw new GyrestatError(
      "degenerate-sample",
      "The angles cancel out, so no wrapped stable law has their moments.",
    );
  }
  const second = meanResultant({ ...sample, radians: sample.radians.map((theta) => 2 * theta) });
  const scale = -Math.log1p(-variance);
  const unclamped = Math.log2(-Math.log1p(-second.variance) / scale);
  const gamma = Math.min(GAMMA_RANGE[1], Math.max(GAMMA_RANGE[0], unclamped));
  const distribution = wrappedStable({ gamma, tau: scale ** (1 / gamma), mu });
  return asResult({
    kind: "moment-estimate",
    family: "symmetric wrapped stable",
    parameters: { ...distribution.parameters, mu: fromRadians(mu, sample.frame) },
    outOfRange: gamma !== unclamped,
    distribution,
    ...factsOf(sample),
    warnings: gamma === unclamped ? [] : [`gamma is held at its bound of ${gamma}.`],
  });
}

export const wrappedStableFamily: CircularFamily<WrappedStableParameters> = {
  name: "wrapped stable",
  parameters: {
    gamma: { lower: 0.2, upper: 2 },
    delta: SIGNED_UNIT,
    tau: { lower: 1e-6, upper: 100, scale: "log" },
    mu: DIRECTION,
  },
  distribution: wrappedStable,
  // A skew law spins without limit as γ nears 1, so no search crosses that value.
  starts: ({ mu, variance }) =>
    [0.7, 1.4, 1.9].map((gamma) => ({
      gamma,
      delta: 0,
      tau: (-Math.log1p(-variance)) ** (1 / gamma),
      mu,
    })),
  unbounded: true,
};

/**
 * Fits a wrapped stable law by maximum likelihood, with γ in [0.2, 2].
 *
 * @example
 * fitWrappedStable(headings, { fixed: { delta: 0 } }); // the symmetric member
 */
export function fitWrappedStable(
  data: FitInput,
  options: FitOptions<WrappedStableParameters> = {},
): CircularFit<WrappedStableParameters> {
  return fitFamily(wrappedStableFamily, data, options);
}
