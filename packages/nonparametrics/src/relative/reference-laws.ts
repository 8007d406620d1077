import { deviationOf, logGamma, meanOf } from "@gyrestat/core/internal";

/** Above this shape a gamma law is as good as normal, and its formula would cancel. */
const NORMAL_SHAPE = 1e6;
/** A beta density's squared slope has no integral at shapes of 1.5 or less. */
const LEAST_BETA_SHAPE = 2;

const logBeta = (a: number, b: number) => logGamma(a) + logGamma(b) - logGamma(a + b);

/** R(f⁽ᵐ⁾) = `roughness` / `scale`²ᵐ⁺¹, in two parts so that no unit of measurement overflows. */
export interface ReferenceRoughness {
  readonly scale: number;
  readonly roughness: number;
}

/**
 * The roughness of a derivative of a law fitted by moments: a gamma law for positive data, and
 * otherwise a normal one. The gamma shape is raised to m + 1 if need be, keeping the mean, since the
 * integral diverges from m + 1/2 down.
 */
export function referenceRoughness(
  sorted: Float64Array,
  order: number,
  positive: boolean,
): ReferenceRoughness {
  const size = Math.max(-sorted[0], sorted[sorted.length - 1]);
  const scaled = sorted.map((value) => value / size);
  const [mean, deviation] = [meanOf(scaled), deviationOf(scaled)];
  const shape = Math.max(order + 1, (mean / deviation) ** 2);
  // Both follow from Parseval's identity and the characteristic function.
  return positive && shape < NORMAL_SHAPE
    ? {
        scale: (size * mean) / shape,
        roughness: Math.exp(logBeta(order + 0.5, shape - order - 0.5)) / (2 * Math.PI),
      }
    : { scale: size * deviation, roughness: Math.exp(logGamma(order + 0.5)) / (2 * Math.PI) };
}

/** R(f′) of the beta law with the moments of values in [0, 1]; infinite if they do not vary. */
export function betaSlopeRoughness(values: Float64Array): number {
  const [mean, deviation] = [meanOf(values), deviationOf(values)];
  const size = (mean * (1 - mean)) / deviation ** 2 - 1;
  if (!(size < NORMAL_SHAPE)) return 1 / (4 * Math.sqrt(Math.PI) * (deviation || 0) ** 3);
  const [p, q] = [mean, 1 - mean].map((share) => Math.max(LEAST_BETA_SHAPE, share * size));
  // f′² is the square of a line times the density of beta(2p - 3, 2q - 3).
  const total = 2 * (p + q - 3);
  const centre = (2 * p - 3) / total;
  const slope = p + q - 2;
  const square = (p - 1 - slope * centre) ** 2 + (slope ** 2 * centre * (1 - centre)) / (total + 1);
  return square * Math.exp(logBeta(2 * p - 3, 2 * q - 3) - 2 * logBeta(p, q));
}
