import { linearSpace, normalQuantile } from "@gyrestat/core";
import { kernelRegression, regressionBandwidth } from "@gyrestat/nonparametrics";
import type { Study } from "@gyrestat/reproduction";
import { REGRESSION_MODELS } from "./designs.ts";

/** An outcome must be finite. A kernel this wide is already flat over the data of Exercise 4.18. */
export const WIDEST_BANDWIDTH = 100;

/** Exercise 4.18: the cross-validated bandwidths of a local mean and a local line on one sample. */
export const bandwidthsByDegree: Study<{ n: number }, { constant: number; linear: number }> = {
  module: import.meta.url,
  name: "regression-bandwidths-by-degree",
  prepare:
    ({ n }) =>
    (random) => {
      const { x, y } = REGRESSION_MODELS["exercise-4.18"](random, n);
      const [constant, linear] = [0, 1].map((degree) =>
        Math.min(WIDEST_BANDWIDTH, regressionBandwidth(x, y, { degree }).value),
      );
      return { constant, linear };
    },
};

/** Where Exercise 5.8 checks its intervals. */
export const COVERAGE_POINTS: Float64Array = linearSpace(-5, 5, 101);

/** Exercise 5.8: whether 95% pairs-bootstrap intervals of a local mean hold the truth at each point. */
export const bootstrapCoverage: Study<
  { n: number; resamples: number },
  Record<"normal" | "percentile", boolean[]>
> = {
  module: import.meta.url,
  name: "regression-bootstrap-coverage",
  prepare({ n, resamples }) {
    const z = normalQuantile(0.975);
    return (seed) => {
      const { x, y, truth } = REGRESSION_MODELS["exercise-5.8"](seed, n);
      const { estimate, standardError, lower, upper } = kernelRegression(x, y, {
        degree: 0,
        gridSize: 2,
      }).intervals(COVERAGE_POINTS, { method: "pairs", replicates: resamples, seed });
      const truths = Array.from(COVERAGE_POINTS, truth);
      return {
        normal: truths.map((value, i) => Math.abs(value - estimate[i]) <= z * standardError[i]),
        percentile: truths.map((value, i) => lower[i] <= value && value <= upper[i]),
      };
    };
  },
};
