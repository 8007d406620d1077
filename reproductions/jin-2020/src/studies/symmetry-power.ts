import { sineSkewedVonMises } from "@gyrestat/distributions";
import { sineSkewnessTest, symmetryTest } from "@gyrestat/inference";
import type { Study } from "@gyrestat/reproduction";

/** Figure 5.1: the asymptotic p-values of both tests on one sine-skewed sample. */
export const symmetryPower: Study<
  { n: number; lambda: number },
  { ratio: number; batschelet: number }
> = {
  module: import.meta.url,
  name: "symmetry-power",
  batchSize: 250,
  prepare({ n, lambda }) {
    const law = sineSkewedVonMises({ mu: Math.PI, kappa: 1, lambda });
    const pValueMethod = "asymptotic";
    return (seed) => {
      const sample = law.sample(n, { seed });
      return {
        ratio: sineSkewnessTest(sample, { pValueMethod }).pValue,
        batschelet: symmetryTest(sample, { method: "batschelet", pValueMethod }).pValue,
      };
    };
  },
};
