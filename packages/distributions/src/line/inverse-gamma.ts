import { findRoot } from "@gyrestat/core";
import { checkNumber, logGamma } from "@gyrestat/core/internal";
import { momentsByRatio } from "../law.ts";
import { type LinearDistribution, linearDistribution } from "./distribution.ts";
import { gamma } from "./gamma.ts";

export interface InverseGammaParameters {
  /** Above 0. Moments of this order and higher do not exist. */
  readonly shape: number;
  /** Above 0: the rate of 1 / X. */
  readonly scale: number;
}

/** Down to this p, 1 - p keeps enough of its digits. */
const COMPLEMENT_FROM = 0.01;

/**
 * The law of X when 1 / X is gamma: f(x) = βᵏ x⁻ᵏ⁻¹ exp(-β / x) / Γ(k) for x > 0, with shape k and
 * scale β.
 *
 * @example
 * inverseGamma({ shape: 3, scale: 2 }).mean; // 1
 */
export function inverseGamma({
  shape,
  scale,
}: InverseGammaParameters): LinearDistribution<InverseGammaParameters> {
  const inverse = gamma({ shape, rate: 1 });
  const constant = -Math.log(checkNumber("scale", scale, { above: 0 })) - logGamma(shape);
  const mean = shape > 1 ? scale / (shape - 1) : null;
  return linearDistribution({
    family: "inverse gamma",
    parameters: { shape, scale },
    support: [0, Infinity],
    mean,
    variance: mean === null ? null : shape > 2 ? (mean * mean) / (shape - 2) : Infinity,
    logPdf: (x) =>
      scale / x === Infinity ? -Infinity : constant + (shape + 1) * Math.log(scale / x) - scale / x,
    cdf: (x) => inverse.survival(scale / x),
    survival: (x) => inverse.cdf(scale / x),
    logCdf: (x) => inverse.logSurvival(scale / x),
    logSurvival: (x) => inverse.logCdf(scale / x),
    quantile(p) {
      if (p >= COMPLEMENT_FROM) return scale / inverse.quantile(1 - p);
      // By Chernoff's bound the tail beyond y is under 2ᵏ exp(-y / 2).
      const range = { lower: 0, upper: 2 * (shape - Math.log(p)) };
      return scale / findRoot((y) => inverse.logSurvival(y) - Math.log(p), range).x;
    },
    moments: momentsByRatio((k) => (k < shape ? scale / (shape - k) : NaN)),
    draw: (random) => scale / inverse.draw(random),
  });
}
