import { GyrestatError, normalQuantile } from "@gyrestat/core";
import {
  checkCount,
  checkNumber,
  choose,
  normalDerivative,
  requireSize,
} from "@gyrestat/core/internal";
import type { LineSample } from "./line-sample.ts";
import type { PairSums } from "./pair-sums.ts";

/**
 * The σ of a normal reference. `interquartile` is the interquartile range over 1.349, and `robust`
 * the lesser of that and the standard deviation; García-Portugués (2023), eq. 2.26.
 */
export type ReferenceSpread = "robust" | "standard-deviation" | "interquartile" | number;

/** The interquartile range of the standard normal. */
const NORMAL_QUARTILE_RANGE = 2 * normalQuantile(0.75);

/** Each stage adds variance, and the Hermite sums of higher orders cancel. */
const MOST_STAGES = 6;

/** The σ of a normal reference. Quartiles that coincide are passed over, with a warning. */
export function referenceSpread(
  sample: LineSample,
  spread: ReferenceSpread,
  quartileRange: number = NORMAL_QUARTILE_RANGE,
): { readonly sigma: number; readonly warnings: readonly string[] } {
  if (typeof spread === "number") {
    return { sigma: checkNumber("spread", spread, { above: 0 }), warnings: [] };
  }
  if (sample.counted) requireSize(sample, 2, "Choosing a bandwidth");
  const deviation = sample.deviation();
  if (!(deviation > 0)) {
    throw new GyrestatError(
      "degenerate-sample",
      `The sample has no spread, so no bandwidth can be chosen from it: its weight is all at ${sample.quartiles()[0]}. Give the bandwidth as a number.`,
    );
  }
  const interquartile = () => (sample.quartiles()[1] - sample.quartiles()[0]) / quartileRange;
  const sigma = choose("spread", spread, {
    robust: () => Math.min(deviation, interquartile()),
    "standard-deviation": () => deviation,
    interquartile,
  })();
  // Rounding in a weighted quantile can leave a trace of spread between tied quartiles.
  const [lower] = spread === "standard-deviation" ? [0] : sample.quartiles();
  if (sigma > Number.EPSILON * Math.abs(lower)) return { sigma, warnings: [] };
  const warning =
    "Half or more of the sample is tied, so its interquartile range is 0 and the standard deviation stands in. A density may not suit these data.";
  return { sigma: deviation, warnings: [warning] };
}

/** ψᵣ = ∫ f⁽ʳ⁾ f of the standard normal, for even r. */
export function normalFunctional(order: number): number {
  return normalDerivative(order, 0) / Math.SQRT2 ** (order + 1);
}

/** The Gaussian bandwidth of least asymptotic MSE for ψ̂ᵣ, given ψᵣ₊₂. */
export function functionalPilot(order: number, next: number, n: number): number {
  return Math.abs((2 * normalDerivative(order, 0)) / (next * n)) ** (1 / (order + 3));
}

/** A sample in units of its reference spread σ, so that no power of a bandwidth overflows. */
export interface Reference {
  readonly sample: LineSample;
  readonly pairs: () => PairSums;
  readonly sigma: number;
  /** The greatest pilot, over σ. Between two mirrors a flat sample has no curvature to limit it. */
  readonly widest?: number;
}

/** ψ̂ᵣ(g) with the Gaussian kernel, in units of σ. */
export function scaledFunctional({ pairs, sigma }: Reference, order: number, g: number): number {
  return pairs().mean(order, g * sigma) / g ** (order + 1);
}

/**
 * Estimates ψᵣ, in units of σ, in stages: ψ of order r + 2 `stages` comes from the normal, and each
 * estimate sets the pilot for the next. García-Portugués (2023), section 2.4.1.
 */
export function stagedFunctional(
  reference: Reference,
  order: number,
  stages: number,
): { readonly value: number; readonly pilots: readonly number[] } {
  checkNumber("stages", checkCount("stages", stages, 0), { max: MOST_STAGES });
  const pilots = [];
  let value = normalFunctional(order + 2 * stages);
  for (let r = order + 2 * stages - 2; r >= order; r -= 2) {
    const g = Math.min(
      functionalPilot(r, value, reference.sample.size),
      reference.widest ?? Infinity,
    );
    pilots.push(g * reference.sigma);
    value = scaledFunctional(reference, r, g);
  }
  return { value, pilots };
}
