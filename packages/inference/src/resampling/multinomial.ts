import type { RandomStream } from "@gyrestat/core";
import { logGamma } from "@gyrestat/core/internal";

/** Hörmann's hat covers the binomial law from this mean on. */
const REJECTION_FROM = 10;

/** A binomial variate in O(1): by inversion, or by Hörmann's (1993) transformed rejection. */
function drawBinomial(random: RandomStream, n: number, p: number): number {
  if (p > 0.5) return n - drawBinomial(random, n, 1 - p);
  const odds = p / (1 - p);
  if (n * p < REJECTION_FROM) {
    let k = 0;
    let mass = Math.exp(n * Math.log1p(-p));
    for (let left = random.uniform() - mass; left > 0 && k < n && mass > 0; left -= mass) {
      mass *= (odds * (n - k)) / ++k;
    }
    return k;
  }
  const deviation = Math.sqrt(n * p * (1 - p));
  const b = 1.15 + 2.53 * deviation;
  const a = -0.0873 + 0.0248 * b + 0.01 * p;
  const logMass = (k: number) => k * Math.log(odds) - logGamma(k + 1) - logGamma(n - k + 1);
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

/** Draws the counts of n observations in classes, in O(classes) whatever n. It reuses its array. */
export function multinomialSampler(
  n: number,
  probabilities: Float64Array,
): (random: RandomStream) => Float64Array {
  let beyond = 0;
  // Each class's share of what it and the later ones hold; summing from the end avoids cancellation.
  const shares = probabilities
    .toReversed()
    .map((p) => (p > 0 ? p / (beyond += p) : 0))
    .reverse();
  const counts = new Float64Array(shares.length);
  return (random) => {
    counts.fill(0);
    for (let j = 0, left = n; j < counts.length && left > 0; left -= counts[j++]) {
      if (shares[j] > 0) counts[j] = drawBinomial(random, left, shares[j]);
    }
    return counts;
  };
}
