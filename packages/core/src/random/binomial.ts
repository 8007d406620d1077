import gammaln from "@stdlib/math-base-special-gammaln";
import type { RandomStream } from "./stream.ts";

/** Up to this mean, walking up the distribution function beats rejection. */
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

/** Hörmann's (1993) transformed rejection, for p ≤ ½ and a mean of at least 10. */
function reject(random: RandomStream, n: number, p: number): number {
  const deviation = Math.sqrt(n * p * (1 - p));
  const b = 1.15 + 2.53 * deviation;
  const a = -0.0873 + 0.0248 * b + 0.01 * p;
  const logMass = (k: number) => k * Math.log(p / (1 - p)) - gammaln(k + 1) - gammaln(n - k + 1);
  for (;;) {
    const u = random.uniform() - 0.5;
    const v = random.uniform();
    const edge = 0.5 - Math.abs(u);
    const k = Math.floor(((2 * a) / edge + b) * u + n * p + 0.5);
    if (k < 0 || k > n) continue;
    if (edge >= 0.07 && v <= 0.92 - 4.2 / b) return k;
    const height = (v * (2.83 + 5.1 / b) * deviation) / (a / (edge * edge) + b);
    if (Math.log(height) <= logMass(k) - logMass(Math.floor((n + 1) * p))) return k;
  }
}

/** The number of successes in n trials of probability p, exactly, in O(1) steps. */
export function drawBinomial(random: RandomStream, n: number, p: number): number {
  if (random.samplers) return random.samplers.binomial(random, n, p);
  if (p > 0.5) return n - drawBinomial(random, n, 1 - p);
  return n * p <= INVERSION_UP_TO ? invert(random, n, p) : reject(random, n, p);
}
