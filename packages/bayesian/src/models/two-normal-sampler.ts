import { type MissingOptions, type NumericInput, type RandomStream } from "@gyrestat/core";
import {
  checkNumber,
  checkOptions,
  drawBinomial,
  drawGamma,
  drawTruncatedBeta,
  readNumbers,
} from "@gyrestat/core/internal";
import { isTwoNormalBimodal } from "@gyrestat/distributions";
import type { Sampler } from "../chains/sampler.ts";
import { completePrior, type TwoNormalPrior } from "./two-normal-prior.ts";

export interface TwoNormalState {
  readonly mu1: number;
  readonly mu2: number;
  readonly sigma2: number;
  /** The weight of the first component, in (0, ½]. */
  readonly p: number;
}

export interface TwoNormalOptions extends MissingOptions {
  /**
   * Defaults, on the scale of the sample: both ξ at its mean, m₁ = m₂ = 0.1, ν = 2, and s²/ν a quarter
   * of its variance. One mode and two are then about equally likely.
   */
  readonly prior?: Partial<TwoNormalPrior>;
  /** Where every chain starts. By default each starts at a random place of its own. */
  readonly start?: TwoNormalState;
}

export interface TwoNormalSampler extends Sampler {
  readonly prior: TwoNormalPrior;
  /** Rows used, and rows dropped for a missing value. */
  readonly n: number;
  readonly missing: number;
}

const LARGEST_WEIGHT = 0.5;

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

function checkStart(start: TwoNormalState): TwoNormalState {
  checkOptions(start, ["mu1", "mu2", "sigma2", "p"]);
  return {
    mu1: checkNumber("start.mu1", start.mu1),
    mu2: checkNumber("start.mu2", start.mu2),
    sigma2: checkNumber("start.sigma2", start.sigma2, { above: 0 }),
    p: checkNumber("start.p", start.p, { above: 0, max: LARGEST_WEIGHT }),
  };
}

/**
 * The Gibbs sampler of p N(μ₁, σ²) + (1 - p) N(μ₂, σ²) under a {@link TwoNormalPrior}; Jin (2020),
 * algorithm 2. It records `mu1`, `mu2`, `sigma2`, `p` and the auxiliary indicator `bimodal`. With no
 * data it draws from the prior. A step costs one exponential for each distinct value.
 *
 * Gibbs steps cannot carry the components past each other, and with p ≤ ½ the two orders are not
 * equivalent. So each step also proposes to exchange the allocations, and accepts by the ratio of
 * their marginal posteriors, which leaves the posterior as it is.
 *
 * @example
 * runChains(twoNormalSampler(heights), { chains: 1, firstChain: 2 });
 */
export function twoNormalSampler(
  data: NumericInput,
  options: TwoNormalOptions = {},
): TwoNormalSampler {
  checkOptions(options, ["missing", "prior", "start"]);
  const rows = readNumbers("data", data, options);
  const sorted = rows.filter((x) => !Number.isNaN(x)).sort();
  const n = sorted.length;
  const prior = completePrior(options.prior ?? {}, sorted);
  const fixedStart = options.start && checkStart(options.start);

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

  function dispersedStart(random: RandomStream): TwoNormalState {
    const [mu1, mu2] = [0, 1].map(() => (n > 0 ? sorted[random.integer(n)] : origin));
    return { mu1, mu2, sigma2: (s2 + squares) / (nu + n), p: LARGEST_WEIGHT * random.uniform() };
  }

  return {
    prior,
    n,
    missing: rows.length - n,
    variables: { mu1: {}, mu2: {}, sigma2: {}, p: {}, bimodal: { auxiliary: true } },
    start({ random }) {
      const first = fixedStart ?? dispersedStart(random);
      const state = { ...first, mu1: first.mu1 - origin, mu2: first.mu2 - origin };
      return {
        step() {
          // The log odds of the second component are linear in x.
          const slope = (state.mu2 - state.mu1) / state.sigma2;
          const intercept =
            Math.log((1 - state.p) / state.p) - (slope * (state.mu1 + state.mu2)) / 2;
          let n1 = 0;
          let t1 = 0;
          for (let i = 0; i < values.length; i++) {
            const chance = 1 / (1 + Math.exp(intercept + slope * values[i]));
            const taken =
              counts[i] === 1
                ? +(random.uniform() < chance)
                : drawBinomial(random, counts[i], chance);
            n1 += taken;
            t1 += taken * values[i];
          }
          if (Math.log(random.uniform()) < logMarginal(n - n1, total - t1) - logMarginal(n1, t1)) {
            n1 = n - n1;
            t1 = total - t1;
          }
          // σ² has the means integrated out, so it must be drawn before them.
          const sigma2 = scatter(n1, t1) / (2 * drawGamma(random, (n + nu) / 2));
          const [worth1, worth2] = [m1 + n1, m2 + n - n1];
          state.sigma2 = sigma2;
          state.mu1 = (t1 + m1 * xi1) / worth1 + Math.sqrt(sigma2 / worth1) * random.normal();
          state.mu2 =
            (total - t1 + m2 * xi2) / worth2 + Math.sqrt(sigma2 / worth2) * random.normal();
          state.p = drawTruncatedBeta(random, n1 + 1, n - n1 + 1, LARGEST_WEIGHT);
        },
        current() {
          const { mu1, mu2, sigma2, p } = state;
          const bimodal = +isTwoNormalBimodal({ mu1, mu2, sigma: Math.sqrt(sigma2), p });
          return { mu1: mu1 + origin, mu2: mu2 + origin, sigma2, p, bimodal };
        },
      };
    },
  };
}
