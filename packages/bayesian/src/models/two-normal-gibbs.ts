import { type RandomStream, sum } from "@gyrestat/core";
import { drawBinomial, drawGamma, drawTruncatedBeta } from "@gyrestat/core/internal";
import type { TwoNormalPrior } from "./two-normal-prior.ts";

export interface TwoNormalState {
  readonly mu1: number;
  readonly mu2: number;
  readonly sigma2: number;
  /** The weight of the first component, in (0, ½]. */
  readonly p: number;
}

/** The posterior of one sample. In its states the means are measured from `origin`. */
export interface TwoNormalGibbs {
  readonly origin: number;
  readonly step: (state: TwoNormalState, random: RandomStream) => TwoNormalState;
  readonly findStart: (random: RandomStream) => TwoNormalState;
}

export const LARGEST_WEIGHT = 0.5;
/** A start is the best of this many short runs, of so many steps. */
const PILOTS = 5;
const PILOT_STEPS = 20;

/** The distinct values of an ascending sample, less `origin`, with their counts and sums. */
function tally(sorted: Float64Array, origin: number) {
  const values: number[] = [];
  const counts: number[] = [];
  let total = 0;
  let squares = 0;
  sorted.forEach((x, i) => {
    total += x - origin;
    squares += (x - origin) ** 2;
    if (i > 0 && x === sorted[i - 1]) counts[counts.length - 1]++;
    else [values[values.length], counts[counts.length]] = [x - origin, 1];
  });
  return { values: Float64Array.from(values), counts: Int32Array.from(counts), total, squares };
}

/**
 * For each k, ln P(Beta(k + 1, n - k + 1) ≤ ½) plus a constant. That is the chance of more than k
 * heads in n + 1 tosses, and it is summed in logs because it underflows from about n = 1,000.
 */
function logRestrictedMasses(n: number): Float64Array {
  const masses = new Float64Array(n + 1);
  for (let k = n - 1, logWays = 0; k >= 0; k--) {
    logWays += Math.log((k + 2) / (n - k));
    masses[k] = masses[k + 1] + Math.log1p(Math.exp(logWays - masses[k + 1]));
  }
  return masses;
}

/** Prepares the transitions for an ascending sample. */
export function twoNormalGibbs(sorted: Float64Array, prior: TwoNormalPrior): TwoNormalGibbs {
  const n = sorted.length;
  // Sums of squares are formed about the median, as a large offset would cancel their digits.
  const origin = n > 0 ? sorted[n >> 1] : prior.xi1;
  const { values, counts, total, squares } = tally(sorted, origin);
  const { nu, s2, m1, m2 } = prior;
  const [xi1, xi2] = [prior.xi1 - origin, prior.xi2 - origin];
  const logMasses = logRestrictedMasses(n);

  /** Twice the scale of σ² given that n₁ points, of sum t₁, are in the first component: eq. 6.7. */
  function scatter(n1: number, t1: number): number {
    const n2 = n - n1;
    const mean1 = n1 && t1 / n1;
    const mean2 = n2 && (total - t1) / n2;
    const within = Math.max(0, squares - n1 * mean1 ** 2 - n2 * mean2 ** 2);
    const pull1 = ((m1 * n1) / (m1 + n1)) * (mean1 - xi1) ** 2;
    const pull2 = ((m2 * n2) / (m2 + n2)) * (mean2 - xi2) ** 2;
    return s2 + within + pull1 + pull2;
  }

  /** The log posterior of an allocation, less the terms that an exchange leaves alone. */
  const logMarginal = (n1: number, t1: number) =>
    logMasses[n1] -
    (Math.log((m1 + n1) * (m2 + n - n1)) + (n + nu) * Math.log(scatter(n1, t1))) / 2;

  /** Draws the parameters given an allocation, after the proposal to exchange it. */
  function drawParameters(count: number, sumOfFirst: number, random: RandomStream): TwoNormalState {
    const logRatio = logMarginal(n - count, total - sumOfFirst) - logMarginal(count, sumOfFirst);
    const exchange = Math.log(random.uniform()) < logRatio;
    const n1 = exchange ? n - count : count;
    const t1 = exchange ? total - sumOfFirst : sumOfFirst;
    const n2 = n - n1;
    // σ² has the means integrated out, so it must be drawn before them.
    const sigma2 = scatter(n1, t1) / (2 * drawGamma(random, (n + nu) / 2));
    return {
      mu1: (t1 + m1 * xi1) / (m1 + n1) + Math.sqrt(sigma2 / (m1 + n1)) * random.normal(),
      mu2: (total - t1 + m2 * xi2) / (m2 + n2) + Math.sqrt(sigma2 / (m2 + n2)) * random.normal(),
      sigma2,
      p: drawTruncatedBeta(random, n1 + 1, n2 + 1, LARGEST_WEIGHT),
    };
  }

  function step({ mu1, mu2, sigma2, p }: TwoNormalState, random: RandomStream): TwoNormalState {
    // The log odds of the second component are linear in x.
    const slope = (mu2 - mu1) / sigma2;
    const intercept = Math.log((1 - p) / p) - (slope * (mu1 + mu2)) / 2;
    let n1 = 0;
    let t1 = 0;
    for (let i = 0; i < values.length; i++) {
      const chance = 1 / (1 + Math.exp(intercept + slope * values[i]));
      const taken =
        counts[i] === 1 ? +(random.uniform() < chance) : drawBinomial(random, counts[i], chance);
      n1 += taken;
      t1 += taken * values[i];
    }
    return drawParameters(n1, t1, random);
  }

  /** The log posterior density of the parameters, up to a constant. */
  function logDensity({ mu1, mu2, sigma2, p }: TwoNormalState): number {
    const [logWeight1, logWeight2] = [Math.log(p), Math.log1p(-p)];
    const terms = values.map((x, i) => {
      const a = logWeight1 - (x - mu1) ** 2 / (2 * sigma2);
      const b = logWeight2 - (x - mu2) ** 2 / (2 * sigma2);
      return counts[i] * (Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b))));
    });
    const pull = s2 + m1 * (mu1 - xi1) ** 2 + m2 * (mu2 - xi2) ** 2;
    return sum(terms) - ((n + nu + 4) * Math.log(sigma2) + pull / sigma2) / 2;
  }

  /**
   * In a large sample a component that has emptied may never refill, however improbable that is. So
   * short runs begin from random cuts, one in each part of the sample, and the most probable goes on.
   */
  function findStart(random: RandomStream): TwoNormalState {
    const pilots = Array.from({ length: PILOTS }, (_, part) => {
      const below = sorted.subarray(0, Math.round((n * (part + random.uniform())) / PILOTS));
      let state = drawParameters(below.length, sum(below.map((x) => x - origin)), random);
      for (let t = 0; t < PILOT_STEPS; t++) state = step(state, random);
      return { state, height: logDensity(state) };
    });
    return pilots.reduce((a, b) => (b.height > a.height ? b : a)).state;
  }

  return { origin, step, findStart };
}
