import type { RandomStream } from "@gyrestat/core";
import { correlationTest, distanceCovarianceTest } from "@gyrestat/inference";
import type { Study } from "@gyrestat/reproduction";

/** Exercise 6.20 leaves the designs to the reader. Ours give y from standard normal x and noise. */
export const DEPENDENCES: Readonly<Record<string, (x: number, noise: number) => number>> = {
  independent: (_, noise) => noise,
  monotone: (x, noise) => Math.exp(2 * (0.3 * x + noise)),
  linear: (x, noise) => 0.3 * x + noise,
  folded: (x, noise) => Math.abs(x) + noise,
};

export function drawDependent(
  design: string,
  n: number,
  random: RandomStream,
): { x: Float64Array; y: Float64Array } {
  const x = new Float64Array(n).map(() => random.normal());
  return { x, y: x.map((value) => DEPENDENCES[design](value, random.normal())) };
}

/** The p-values of both tests on one sample of 60. */
export const independencePower: Study<{ design: string }, { spearman: number; distance: number }> =
  {
    module: import.meta.url,
    name: "independence-power",
    batchSize: 250,
    prepare({ design }) {
      return (seed) => {
        const { x, y } = drawDependent(design, 60, seed);
        return {
          spearman: correlationTest(x, y, { method: "spearman" }).pValue,
          distance: distanceCovarianceTest(x, y, { replicates: 199, seed }).pValue,
        };
      };
    },
  };
