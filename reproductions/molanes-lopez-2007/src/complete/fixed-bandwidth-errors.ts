import { linearSpace, sum } from "@gyrestat/core";
import { floorIndex } from "@gyrestat/core/internal";
import { kernelDensity } from "@gyrestat/nonparametrics";
import type { Study } from "@gyrestat/reproduction";
import { drawCompleteSamples, type ModelName, MODELS } from "./models.ts";

export interface FixedBandwidthCell {
  readonly model: ModelName;
  readonly sizes: readonly [reference: number, comparison: number];
  readonly h: number;
}

/** The error is summed this many bandwidths past 0 and 1, at this many points to a bandwidth. */
const GRID = { margin: 4, perBandwidth: 4 };

/**
 * Theorem 2.4.1: the squared error of equation 1.32 over the whole line, for the Gaussian kernel.
 * It takes the ranks and smooths them itself, so as to share nothing with the exact formula.
 */
export const fixedBandwidthErrors: Study<FixedBandwidthCell, number> = {
  module: import.meta.url,
  name: "complete-fixed-bandwidth-errors",
  prepare({ model, sizes, h }) {
    const steps = Math.ceil((1 / h + 2 * GRID.margin) * GRID.perBandwidth);
    const t = linearSpace(-GRID.margin * h, 1 + GRID.margin * h, steps + 1);
    const truth = t.map((point) => MODELS[model].pdf(point));
    return (random) => {
      const [reference, comparison] = drawCompleteSamples(MODELS[model], sizes, random);
      reference.sort();
      const grades = comparison.map((x) => (floorIndex(reference, x) + 1) / sizes[0]);
      const estimate = kernelDensity(grades, { bandwidth: h, gridSize: 2 }).pdf(t);
      return (t[1] - t[0]) * sum(estimate.map((value, i) => (value - truth[i]) ** 2));
    };
  },
};
