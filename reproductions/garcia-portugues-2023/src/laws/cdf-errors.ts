import { empiricalDistribution, fitExponential, gamma } from "@gyrestat/distributions";
import type { Study } from "@gyrestat/reproduction";

/** Figure 1.4 is an animation with no fixed sample size or points. These are ours. */
export const CDF_ERROR_SIZE = 25;
export const CDF_ERROR_POINTS: readonly number[] = Array.from(
  { length: 20 },
  (_, i) => (i + 1) / 4,
);

/** At each point, the errors of both estimates of a gamma distribution function from one sample. */
export const cdfErrors: Study<{ shape: number }, { empirical: number[]; exponential: number[] }> = {
  module: import.meta.url,
  name: "laws-cdf-errors",
  batchSize: 1000,
  prepare({ shape }) {
    const law = gamma({ shape, rate: 1 });
    const truth = CDF_ERROR_POINTS.map(law.cdf);
    const errorsOf = (cdf: (x: number) => number) =>
      CDF_ERROR_POINTS.map((x, i) => cdf(x) - truth[i]);
    return (seed) => {
      const sample = law.sample(CDF_ERROR_SIZE, { seed });
      return {
        empirical: errorsOf(empiricalDistribution(sample).cdf),
        exponential: errorsOf(fitExponential(sample).distribution.cdf),
      };
    };
  },
};
