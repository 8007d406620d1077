import { betaQuantile, checkNumber, drawBeta, logBeta } from "@gyrestat/core/internal";
import { logPower, momentsByRatio } from "../law.ts";
import { betaTails } from "./beta-tails.ts";
import { type LinearDistribution, linearDistribution } from "./distribution.ts";

export interface BetaParameters {
  /** Above 0. The mean is a / (a + b). */
  readonly a: number;
  /** Above 0. */
  readonly b: number;
}

/**
 * The beta law, f(x) = xᵃ⁻¹ (1 - x)ᵇ⁻¹ / B(a, b) on [0, 1].
 *
 * @example
 * beta({ a: 2, b: 5 }).cdf(0.3);
 */
export function beta({ a, b }: BetaParameters): LinearDistribution<BetaParameters> {
  const total = checkNumber("a", a, { above: 0 }) + checkNumber("b", b, { above: 0 });
  const constant = -logBeta(a, b);
  return linearDistribution({
    family: "beta",
    parameters: { a, b },
    support: [0, 1],
    mean: a / total,
    variance: (a * b) / (total * total * (total + 1)),
    logPdf: (x) => constant + logPower(x, a - 1) + (b === 1 ? 0 : (b - 1) * Math.log1p(-x)),
    ...betaTails(a, b, (x) => Math.log(x / (1 - x))),
    quantile: (p) => betaQuantile(p, a, b),
    moments: momentsByRatio((k) => (a + k - 1) / (total + k - 1)),
    draw: (random) => drawBeta(random, a, b),
  });
}
