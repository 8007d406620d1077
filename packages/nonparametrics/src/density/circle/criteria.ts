import { scatteredEvaluator, TWO_PI } from "@gyrestat/core";
import { rejectArgument, requireSize } from "@gyrestat/core/internal";
import {
  KernelSeries,
  longestUsefulSeries,
  RELIABLE_SHARE,
  seriesOrder,
} from "../../kernel/series.ts";
import type { DensitySample } from "./density-sample.ts";
import { harmonicMise } from "./error-criteria.ts";

/** A criterion in ν, to be minimised. `upTo`, the largest ν to come, saves passes over the data. */
type CriterionOf = (data: DensitySample, upTo: number) => (nu: number) => number;

/** Leaving one out takes weights as repeats. */
function requireRepeats({ sample }: DensitySample): void {
  requireSize(sample, 2, "Cross-validation");
  const fraction = sample.weights?.find((weight) => !Number.isInteger(weight));
  if (fraction !== undefined)
    rejectArgument("Each weight", "a whole number, for cross-validation", fraction);
}

/** Σ term(ρₖ, |cₖ|²) over k ≥ 1, with cₖ the sample moments. O(√ν) whatever the sample size. */
function sumOverHarmonics(
  data: DensitySample,
  kernel: KernelSeries,
  term: (rho: number, power: number) => number,
): number {
  const { cos, sin } = data.sums(kernel.order);
  const { n } = data.sample;
  let total = 0;
  for (let k = 1; k <= kernel.order; k++) {
    total += term(kernel.ratios[k], (cos[k] * cos[k] + sin[k] * sin[k]) / (n * n));
  }
  return total;
}

/** ∫ f̂² - (2/n) Σ f̂₋ᵢ(Θᵢ); Oliveira (2013), eq. 2.9. */
const leastSquares: CriterionOf = (data, upTo) => {
  requireRepeats(data);
  data.sums(seriesOrder(upTo));
  const { n } = data.sample;
  // (n|cₖ|² - 1) / (n - 1) is the mean of cos k(Θᵢ - Θⱼ) over the pairs with i ≠ j.
  const term = (rho: number, power: number) =>
    rho * (rho * power - (2 * (n * power - 1)) / (n - 1));
  return (nu) => (sumOverHarmonics(data, new KernelSeries(nu), term) - 0.5) / Math.PI;
};

/** The MISE of sampling from the estimate itself, which needs no resampling; eq. 2.11. */
const bootstrap: CriterionOf = (data, upTo) => {
  data.sums(seriesOrder(upTo));
  const term = (rho: number, power: number) => harmonicMise(rho, rho * rho * power, data.sample.n);
  return (nu) => sumOverHarmonics(data, new KernelSeries(nu), term) / Math.PI;
};

/** -Σ ln f̂₋ᵢ(Θᵢ); eq. 2.10. */
const likelihood: CriterionOf = (data, upTo) => {
  requireRepeats(data);
  const { n } = data.sample;
  const { radians, weights, window } = data.distinct;
  const points = scatteredEvaluator(radians);
  const longest = longestUsefulSeries(radians.length);
  data.sums(Math.min(longest, seriesOrder(upTo)));
  return (nu) => {
    const kernel = new KernelSeries(nu);
    const levels =
      kernel.order > longest
        ? undefined
        : points.evaluate(kernel.sum(data.sums(kernel.order), 0))[0];
    let total = 0;
    for (let j = 0; j < radians.length; j++) {
      // An observation's own kernel is 1 at its centre.
      const others = levels ? levels[j] - 1 : 0;
      if (others > RELIABLE_SHARE * n) {
        total += weights[j] * Math.log(others);
      } else {
        const tied = weights[j] > 1;
        const { level } = window.centre(radians[j], nu, weights, tied ? -1 : j).sums(weights);
        total += weights[j] * (window.logScale + Math.log(tied ? level - 1 : level));
      }
    }
    return n * Math.log((n - 1) * TWO_PI * kernel.mean) - total;
  };
};

export type DensityCriterionName = "least-squares-cv" | "likelihood-cv" | "bootstrap";

export const DENSITY_CRITERIA: Readonly<Record<DensityCriterionName, CriterionOf>> = {
  "least-squares-cv": leastSquares,
  "likelihood-cv": likelihood,
  bootstrap,
};
