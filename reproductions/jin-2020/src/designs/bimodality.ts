import type { TwoNormalPrior, TwoNormalState } from "@gyrestat/bayesian";
import type { TwoNormalParameters } from "@gyrestat/distributions";

const setOf = (p: number, least: number) =>
  Array.from({ length: 7 }, (_, i) => ({ mu1: 1, mu2: least + i / 2, sigma: 2, p }));

/** Table 6.2: two sets of seven mixtures, whose second mean moves away from the first. */
export const MIXTURE_SETS: Readonly<Record<string, readonly TwoNormalParameters[]>> = {
  "set-1": setOf(0.5, 4),
  "set-2": setOf(0.2, 5),
};

/** The prior and the start of the simulations in section 6.5. */
export const SIMULATION_SETTINGS: {
  readonly prior: TwoNormalPrior;
  readonly start: TwoNormalState;
} = {
  prior: { nu: 4, s2: 30, xi1: 0, xi2: 10, m1: 10, m2: 10 },
  start: { mu1: 0, mu2: 10, sigma2: 100, p: 0.5 },
};

/** Every run in chapter 6 is one chain of 100,000 steps, less the first 20,000. */
export const PRINTED_CHAIN: {
  readonly chains: number;
  readonly warmup: number;
  readonly draws: number;
} = {
  chains: 1,
  warmup: 20_000,
  draws: 80_000,
};
