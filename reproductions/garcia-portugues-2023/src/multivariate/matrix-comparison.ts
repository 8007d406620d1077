import { type MultivariateDistribution, multivariateNormalMixture } from "@gyrestat/distributions";
import { multivariateDensity, multivariateErrorCriteria } from "@gyrestat/nonparametrics";
import type { Study } from "@gyrestat/reproduction";

/** The correlation of the second component. That of the first is 0.5. */
const CORRELATIONS: Readonly<Record<string, number>> = { opposed: -0.5, aligned: 0.7 };

const shape = (rho: number) => [
  [1, rho * Math.SQRT2],
  [rho * Math.SQRT2, 2],
];

/** The mixture of exercise 3.11, with its components `opposed` or `aligned`. */
export function tiltedMixture(design: string): MultivariateDistribution {
  return multivariateNormalMixture([
    { weight: 0.3, mean: [1, 1], covariance: shape(0.5) },
    { weight: 0.7, mean: [-1, -1], covariance: shape(CORRELATIONS[design]) },
  ]);
}

const SELECTIONS = {
  "plug-in": { bandwidth: "plug-in", pilot: "ks-compatible" },
  "plug-in-diagonal": { bandwidth: "plug-in", pilot: "ks-compatible", diagonal: true },
  "least-squares": { bandwidth: "least-squares-cv" },
  "least-squares-diagonal": { bandwidth: "least-squares-cv", diagonal: true },
} as const;

/** Exercise 3.11, repeated: the ISE of four selected matrices, and of the one with the least MISE. */
export const matrixComparison: Study<{ design: string; n: number }, Record<string, number>> = {
  module: import.meta.url,
  name: "matrix-comparison",
  batchSize: 25,
  prepare({ design, n }) {
    const truth = tiltedMixture(design);
    const errors = multivariateErrorCriteria(truth);
    const choices = Object.entries({
      ...SELECTIONS,
      optimal: { bandwidth: errors.optimalBandwidth(n) },
    });
    return (random) => {
      const x = truth.sample(n, { seed: random });
      return Object.fromEntries(
        choices.map(([name, options]) => [name, errors.ise(multivariateDensity(x, options))]),
      );
    };
  },
};
