import {
  type CircularDistribution,
  circularMixture,
  generalizedVonMises,
  vonMises,
  wrappedStable,
} from "@gyrestat/distributions";

const PI = Math.PI;
const symmetric = (gamma: number, tau: number) => wrappedStable({ gamma, tau, mu: PI });
const twoPeaks = (share: number) =>
  circularMixture(
    [PI, PI / 2].map((mu) => vonMises({ mu, kappa: 5 })),
    { weights: [share, 1 - share] },
  );

/** Table 2.1: six symmetric wrapped stable laws, and eight that are not. */
export const POPULATIONS: Readonly<Record<string, CircularDistribution>> = {
  "null-1": symmetric(2, 0.5),
  "null-2": symmetric(1, 0.5),
  "null-3": symmetric(1, 1),
  "null-4": symmetric(1.9, 1),
  "null-5": symmetric(1.75, 1),
  "null-6": symmetric(1.5, 1),
  "alt-1": twoPeaks(0.8),
  "alt-2": twoPeaks(0.65),
  "alt-3": twoPeaks(0.5),
  "alt-4": circularMixture(
    [8, 0.1].map((kappa) => vonMises({ mu: PI, kappa })),
    { weights: [1, 2] },
  ),
  "alt-5": vonMises({ mu: PI / 2, kappa: 2 }),
  "alt-6": wrappedStable({ gamma: 1.2, delta: -1, tau: 0.5, mu: PI }),
  "alt-7": circularMixture([
    wrappedStable({ gamma: 2, tau: 0.75, mu: 0 }),
    wrappedStable({ gamma: 1.5, delta: -1, tau: 0.5, mu: PI }),
  ]),
  "alt-8": generalizedVonMises({ mu1: PI, mu2: (3 * PI) / 4, kappa1: 1, kappa2: 5 }),
};

/** The means of the Poisson weights in tables 2.2 to 2.5. */
export const LAMBDAS: readonly number[] = [0.3, 0.5, 0.7, 0.9, 1];

/** The sample size of each table. */
export const POWER_TABLES: Readonly<Record<string, number>> = {
  "table-2.2": 100,
  "table-2.3": 50,
  "table-2.4": 30,
};
