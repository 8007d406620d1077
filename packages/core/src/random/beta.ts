import type { RandomStream } from "./stream.ts";
import { drawGamma } from "./variates.ts";

/** A beta variate, as the share of one gamma variate in the sum of two. */
export function drawBeta(random: RandomStream, a: number, b: number): number {
  if (random.samplers) return random.samplers.beta(random, a, b);
  const first = drawGamma(random, a);
  const total = first + drawGamma(random, b);
  // Both underflow only for tiny shapes, when the law is all but confined to 0 and 1.
  return total > 0 ? first / total : Number(random.uniform() * (a + b) < a);
}

/**
 * A beta variate restricted to (0, `upper`], for b ≥ 1 and `upper` < 1. It takes a few trials on
 * average, however little of the law lies under the bound.
 *
 * The density of t = ln(upper / x) is log-concave on t ≥ 0. If it falls steeply from 0, its tangent
 * there is an exponential envelope. If not, the bound leaves a fair share of the whole law, and
 * unrestricted draws are tried.
 */
export function drawTruncatedBeta(
  random: RandomStream,
  a: number,
  b: number,
  upper: number,
): number {
  const odds = upper / (1 - upper);
  const rate = a - (b - 1) * odds;
  const curvature = ((b - 1) * odds) / (1 - upper);
  const inTail = rate > Math.sqrt(curvature) / 2;
  for (;;) {
    if (inTail) {
      const t = -Math.log(random.uniform()) / rate;
      const logAcceptance = (b - 1) * (Math.log1p(-odds * Math.expm1(-t)) - odds * t);
      if (Math.log(random.uniform()) <= logAcceptance) return upper * Math.exp(-t);
    } else {
      const x = drawBeta(random, a, b);
      if (x <= upper) return x;
    }
  }
}
