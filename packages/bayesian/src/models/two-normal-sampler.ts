import type { MissingOptions, NumericInput } from "@gyrestat/core";
import { checkNumber, checkOptions, readNumbers } from "@gyrestat/core/internal";
import { isTwoNormalBimodal } from "@gyrestat/distributions";
import type { Sampler } from "../chains/sampler.ts";
import { LARGEST_WEIGHT, twoNormalGibbs, type TwoNormalState } from "./two-normal-gibbs.ts";
import { completePrior, type TwoNormalPrior } from "./two-normal-prior.ts";

export interface TwoNormalOptions extends MissingOptions {
  /**
   * Defaults, on the scale of the sample: both ξ at its mean, m₁ = m₂ = 0.1, ν = 2, and s²/ν a quarter
   * of its variance. One mode and two are then about equally likely.
   */
  readonly prior?: Partial<TwoNormalPrior>;
  /** Where every chain starts. By default each takes the best of a few short runs. */
  readonly start?: TwoNormalState;
}

export interface TwoNormalSampler extends Sampler {
  readonly prior: TwoNormalPrior;
  /** Rows used, and rows dropped for a missing value. */
  readonly n: number;
  readonly missing: number;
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

  const { origin, step, findStart } = twoNormalGibbs(sorted, prior);

  return {
    prior,
    n,
    missing: rows.length - n,
    variables: { mu1: {}, mu2: {}, sigma2: {}, p: {}, bimodal: { auxiliary: true } },
    start({ random }) {
      let state = fixedStart
        ? { ...fixedStart, mu1: fixedStart.mu1 - origin, mu2: fixedStart.mu2 - origin }
        : findStart(random);
      return {
        step() {
          state = step(state, random);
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
