import { drawBeta } from "./beta.ts";
import type { RandomStream } from "./stream.ts";

/** Up to this mean, walking up the distribution function beats a beta variate. */
const INVERSION_UP_TO = 30;
/** Up to this exponent, repeated squaring is faster than a logarithm and as accurate. */
const SQUARING_UP_TO = 1024;

/** (1 - p)ⁿ. */
function chanceOfNone(n: number, p: number): number {
  if (n > SQUARING_UP_TO) return Math.exp(n * Math.log1p(-p));
  let power = 1;
  for (let square = 1 - p, bits = n; bits > 0; bits >>= 1, square *= square) {
    if (bits & 1) power *= square;
  }
  return power;
}

function invert(random: RandomStream, n: number, p: number): number {
  const odds = p / (1 - p);
  let mass = chanceOfNone(n, p);
  let count = 0;
  for (let u = random.uniform(); u > mass && count < n && mass > 0; count++) {
    u -= mass;
    mass *= (odds * (n - count)) / (count + 1);
  }
  return count;
}

/**
 * The number of successes in n trials of probability p, exactly, in O(log n) steps. It counts
 * uniforms under p: a beta variate places their median, which settles half of them at once.
 */
export function drawBinomial(random: RandomStream, n: number, p: number): number {
  if (n * Math.min(p, 1 - p) <= INVERSION_UP_TO) {
    return p > 0.5 ? n - invert(random, n, 1 - p) : invert(random, n, p);
  }
  const rank = Math.ceil(n / 2);
  const median = drawBeta(random, rank, n + 1 - rank);
  return median <= p
    ? rank + drawBinomial(random, n - rank, (p - median) / (1 - median))
    : drawBinomial(random, rank - 1, p / median);
}
