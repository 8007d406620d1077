import { normalPdf } from "../special/normal.ts";
import { polynomialValue } from "../special/polynomial.ts";
import type { RandomStream } from "./stream.ts";
import { drawExponential } from "./variates.ts";

/** Under this mean the distribution function is inverted, and under this count k! is a product. */
const SMALL = 10;
/** An inversion that passes this count, which has a chance of 2e-10 at most, starts afresh. */
const LONGEST_WALK = 35;
/** The paper's fit to (ln(1 + v) - v) / v² for |v| ≤ ¼, good to 1e-7. R's draws depend on it. */
const LOG_SERIES = [
  -0.5, 0.3333333, -0.2500068, 0.2000118, -0.1661269, 0.1421878, -0.1384794, 0.125006,
];

function invert(random: RandomStream, mean: number): number {
  for (;;) {
    const u = random.uniform();
    for (let k = 0, mass = Math.exp(-mean), total = mass; k <= LONGEST_WALK; k++) {
      if (u <= total) return k;
      total += mass *= mean / (k + 1);
    }
  }
}

/** P(X = k), by Stirling's series for all but small k. */
function poissonMass(k: number, mean: number): number {
  if (k < SMALL) {
    let mass = Math.exp(-mean);
    for (let i = 1; i <= k; i++) mass *= mean / i;
    return mass;
  }
  const rest = 1 / (12 * k) - 1 / (360 * k * k * k);
  const v = (mean - k) / k;
  const shortfall =
    Math.abs(v) <= 0.25 ? v * v * polynomialValue(LOG_SERIES, v) : Math.log1p(v) - v;
  return Math.exp(k * shortfall - rest) / Math.sqrt(2 * Math.PI * k);
}

/** The mass on [k, k + 1) of the normal law with the same mean and variance, by its midpoint series. */
function normalMass(k: number, mean: number): number {
  const z = (k + 0.5 - mean) / Math.sqrt(mean);
  const y = z * z;
  const second = 1 / (24 * mean);
  const fourth = 0.3 * second * second;
  const sixth = (second * fourth) / 7;
  const series =
    1 + second * (y - 1) + fourth * ((y - 6) * y + 3) + sixth * (((y - 15) * y + 45) * y - 15);
  return (normalPdf(z) / Math.sqrt(mean)) * series;
}

/**
 * A Poisson variate in O(1) steps, by Ahrens and Dieter's (1982) algorithm PD, which R uses too. A
 * normal draw, rounded down, is kept where the Poisson mass covers its own. Otherwise the count comes
 * from the excess of the Poisson mass, under a Laplace envelope.
 */
export function drawPoisson(random: RandomStream, mean: number): number {
  if (mean < SMALL) return mean === 0 ? 0 : invert(random, mean);
  const deviation = Math.sqrt(mean);
  const first = Math.floor(mean + deviation * random.normal());
  if (first >= Math.floor(mean - 1.1484)) return first;
  if (first >= 0) {
    const u = random.uniform();
    if (6 * mean * mean * u >= (mean - first) ** 3) return first;
    if (normalMass(first, mean) * (1 - u) <= poissonMass(first, mean)) return first;
  }
  for (;;) {
    const distance = drawExponential(random);
    const side = 2 * random.uniform() - 1;
    const t = 1.8 + (side < 0 ? -distance : distance);
    if (t <= -0.6744) continue;
    const k = Math.floor(mean + deviation * t);
    const excess = (poissonMass(k, mean) - normalMass(k, mean)) * Math.exp(distance);
    if ((0.1069 / mean) * Math.abs(side) <= excess) return k;
  }
}
