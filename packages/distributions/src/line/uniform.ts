import { checkNumber } from "@gyrestat/core/internal";
import { type LinearDistribution, linearDistribution } from "./distribution.ts";

export interface UniformParameters {
  readonly lower: number;
  /** Above `lower`. */
  readonly upper: number;
}

/**
 * The uniform law on an interval.
 *
 * @example
 * uniform({ lower: -1, upper: 1 }).sample(100, { seed: 1 });
 */
export function uniform({
  lower,
  upper,
}: UniformParameters): LinearDistribution<UniformParameters> {
  checkNumber("lower", lower);
  const width = checkNumber("upper", upper, { above: lower }) - lower;
  return linearDistribution({
    family: "uniform",
    parameters: { lower, upper },
    support: [lower, upper],
    mean: lower + width / 2,
    variance: (width * width) / 12,
    logPdf: () => -Math.log(width),
    cdf: (x) => (x - lower) / width,
    survival: (x) => (upper - x) / width,
    quantile: (p) => lower + width * p,
    moments(order) {
      // Σ lowerʲ upperᵏ⁻ʲ, which does not cancel on a narrow interval as a difference of powers does.
      let total = 0;
      return new Float64Array(order + 1).map(
        (_, k) => (total = total * upper + lower ** k) / (k + 1),
      );
    },
  });
}
