import { besselRatioCutoff, besselRatios, type Harmonics, scaledBesselI } from "@gyrestat/core";
import { zeroHarmonics } from "@gyrestat/core/internal";

/**
 * Sums of the kernel k(u) = exp(ν(cos u - 1)) as Fourier series. With u = Θᵢ - θ, each method turns
 * the trigonometric sums of weights wᵢ into a function of θ, in O(√ν) whatever the sample size.
 */
export class KernelSeries {
  readonly nu: number;
  /** The harmonics needed of the sums. */
  readonly order: number;
  /** ρₖ(ν), up to two beyond `order`. */
  readonly ratios: Float64Array;
  /** The mean of the kernel over the circle, exp(-ν) I₀(ν). */
  readonly mean: number;
  private readonly scratch: (Harmonics | undefined)[] = [];

  constructor(nu: number) {
    this.nu = nu;
    this.order = seriesOrder(nu);
    this.ratios = besselRatios(nu, this.order + 2);
    this.mean = scaledBesselI(0, nu);
  }

  /** Σ wᵢ k(u) sin(u)^power. The next call with the same power and slot overwrites the series. */
  sum(sums: Harmonics, power: 0 | 1 | 2, slot = 0): Harmonics {
    const { order, ratios, mean } = this;
    const series = (this.scratch[3 * slot + power] ??= zeroHarmonics(order));
    for (let k = 0; k <= order; k++) {
      const scale = k === 0 ? mean : 2 * mean;
      if (power === 1) {
        const coefficient = (scale * (ratios[Math.abs(k - 1)] - ratios[k + 1])) / 2;
        series.cos[k] = coefficient * sums.sin[k];
        series.sin[k] = -coefficient * sums.cos[k];
      } else {
        const squared = ratios[k] / 2 - (ratios[Math.abs(k - 2)] + ratios[k + 2]) / 4;
        const coefficient = scale * (power === 0 ? ratios[k] : squared);
        series.cos[k] = coefficient * sums.cos[k];
        series.sin[k] = coefficient * sums.sin[k];
      }
    }
    return series;
  }
}

/** The harmonics that a kernel needs; each factor of sin u spreads its spectrum by one. */
export function seriesOrder(nu: number): number {
  return besselRatioCutoff(nu) + 2;
}

/**
 * A series is accurate to about 1e-15 of the total weight. Where a sum is under this share of the
 * total it has lost too many digits, and is taken directly instead.
 */
export const RELIABLE_SHARE = 1e-5;

/** Beyond this order a kernel is so narrow that direct sums over its window are the cheaper. */
export function longestUsefulSeries(angleCount: number): number {
  return Math.max(2048, angleCount >> 2);
}
