import { stirlingRemainder } from "../../special/log-gamma.ts";
import type { RandomStream } from "../stream.ts";

/** From this mean on, R rejects and no longer inverts. */
const REJECTION_FROM = 30;
/** An inversion that passes this count has met only rounding, and starts afresh. */
const LONGEST_WALK = 110;
/** Within this distance of the mode, the ratio of masses is taken as a product. */
const PRODUCT_UP_TO = 20;

function invert(random: RandomStream, n: number, p: number): number {
  const odds = p / (1 - p);
  for (;;) {
    let u = random.uniform();
    for (let count = 0, mass = (1 - p) ** n; count <= LONGEST_WALK; count++) {
      if (u < mass) return count;
      u -= mass;
      mass *= (odds * (n - count)) / (count + 1);
    }
  }
}

/** Whether a height lies under the mass at k, relative to that at the mode: step 5 of BTPE. */
function isUnder(height: number, k: number, mode: number, n: number, p: number): boolean {
  const odds = p / (1 - p);
  const variance = n * p * (1 - p);
  const gap = Math.abs(k - mode);
  if (gap <= PRODUCT_UP_TO || gap >= variance / 2 - 1) {
    let ratio = 1;
    for (let i = Math.min(k, mode) + 1; i <= Math.max(k, mode); i++) {
      ratio *= (odds * (n + 1 - i)) / i;
    }
    return height <= (k > mode ? ratio : 1 / ratio);
  }
  const fromNormal = Math.log(height) + (gap * gap) / (2 * variance);
  const margin = (gap / variance) * ((gap * (gap / 3 + 0.625) + 1 / 6) / variance + 0.5);
  if (Math.abs(fromNormal) > margin) return fromNormal < 0;
  // The paper adds all four remainders, where Stirling's series subtracts two. R's draws follow it.
  const rests = [mode + 1, n - mode + 1, k + 1, n - k + 1].map(stirlingRemainder);
  const logRatio =
    (mode + 0.5) * Math.log((mode + 1) / (k + 1)) +
    (n - mode + 0.5) * Math.log((n - mode + 1) / (n - k + 1)) +
    (k - mode) * Math.log((odds * (n - k + 1)) / (k + 1));
  return Math.log(height) <= rests.reduce((total, rest) => total + rest, logRatio);
}

/**
 * Kachitvichyanukul and Schmeiser's (1988) BTPE, for p ≤ ½. The envelope is a triangle, two
 * parallelograms above it, and an exponential tail on each side.
 */
function reject(random: RandomStream, n: number, p: number): number {
  const q = 1 - p;
  const peak = n * p + p;
  const mode = Math.floor(peak);
  const centre = mode + 0.5;
  const half = Math.floor(2.195 * Math.sqrt(n * p * q) - 4.6 * q) + 0.5;
  const left = centre - half;
  const right = centre + half;
  const lift = 0.134 + 20.5 / (15.3 + mode);
  const rateOf = (slope: number) => slope * (1 + slope / 2);
  const leftRate = rateOf((peak - left) / (peak - left * p));
  const rightRate = rateOf((right - peak) / (right * q));
  const body = half * (1 + 2 * lift);
  const withLeft = body + lift / leftRate;
  const whole = withLeft + lift / rightRate;
  for (;;) {
    const u = whole * random.uniform();
    const v = random.uniform();
    if (u <= half) return Math.floor(centre - half * v + u);
    let x: number;
    let height: number;
    if (u <= body) {
      x = left + (u - half) / lift;
      height = v * lift + 1 - Math.abs(centre - x) / half;
    } else if (u <= withLeft) {
      x = left + Math.log(v) / leftRate;
      height = v * (u - body) * leftRate;
    } else {
      x = right - Math.log(v) / rightRate;
      height = v * (u - withLeft) * rightRate;
    }
    // R truncates towards zero, so a point just left of 0 counts as 0.
    const k = Math.trunc(x) + 0;
    if (k >= 0 && k <= n && height <= 1 && isUnder(height, k, mode, n, p)) return k;
  }
}

/** A binomial variate, as R draws it. A certain outcome takes nothing from the stream. */
export function binomial(random: RandomStream, n: number, p: number): number {
  if (p > 0.5) return n - binomial(random, n, 1 - p);
  if (n === 0 || p === 0) return 0;
  return n * p < REJECTION_FROM ? invert(random, n, p) : reject(random, n, p);
}
