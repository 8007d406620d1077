import { linearSpace, sum } from "@gyrestat/core";
import { relativeDensity, type RelativeDensityOptions } from "@gyrestat/nonparametrics";
import type { Study } from "@gyrestat/reproduction";
import { drawCompleteSamples, type ModelName, MODELS } from "./models.ts";

export type SelectorName = "SJ1" | "SJ2" | "b3c" | "CE" | "MC" | "SUMC" | "SMC";

/** The selectors of chapter 2, as options of `relativeDensity`. */
export const SELECTORS: Readonly<Record<SelectorName, RelativeDensityOptions>> = {
  SJ1: { bandwidth: "sheather-jones", functionalBoundary: "none", grades: "empirical" },
  SJ2: { bandwidth: "sheather-jones", functionalBoundary: "none" },
  b3c: { bandwidth: "cwik-mielniczuk" },
  CE: { bandwidth: "exact-bootstrap", boundary: "none" },
  MC: { bandwidth: "bootstrap", boundary: "none" },
  SUMC: { bandwidth: "uniform-bootstrap" },
  SMC: { bandwidth: "smooth-bootstrap" },
};

const BOOTSTRAPS: readonly SelectorName[] = ["CE", "MC", "SUMC", "SMC"];

export interface SelectorCell {
  readonly model: ModelName;
  readonly sizes: readonly [reference: number, comparison: number];
  readonly selectors: readonly SelectorName[];
}

export interface SelectorOutcome {
  readonly h: number;
  /** The integrated squared error over [0, 1]. */
  readonly error: number;
  /** Whether the selector ran to an end of its range, or fell back on a rule. */
  readonly flagged: boolean;
}

/** A prime, so that the midpoint rule does not keep step with the lattice of the ranks. */
const CELLS = 211;
/** The thesis does not say how many resamples it drew. */
const RESAMPLES = 100;

/** Tables 2.1, 2.2, 2.4 and 2.5, and figures 2.5 and 2.6: several selectors on one pair of samples. */
export const selectorErrors: Study<SelectorCell, Record<string, SelectorOutcome>> = {
  module: import.meta.url,
  name: "complete-selector-errors",
  prepare({ model, sizes, selectors }) {
    const middles = linearSpace(0.5 / CELLS, 1 - 0.5 / CELLS, CELLS);
    const truth = middles.map((t) => MODELS[model].pdf(t));
    // Section 2.4.3 gives the bootstraps a reference of 2n₁ beta densities.
    const bootstrap = { components: 2 * sizes[1], replicates: RESAMPLES };
    return (random) => {
      const samples = drawCompleteSamples(MODELS[model], sizes, random);
      const outcomes = selectors.map((name) => {
        const resamples = BOOTSTRAPS.includes(name);
        const fit = relativeDensity(...samples, {
          ...SELECTORS[name],
          ...(resamples && { ...bootstrap, seed: random }),
          gridSize: 2,
          level: null,
        });
        const error = sum(fit.pdf(middles).map((value, i) => (value - truth[i]) ** 2)) / CELLS;
        const { value: h, status } = fit.bandwidth;
        return [name, { h, error, flagged: status !== "interior" }] as const;
      });
      return Object.fromEntries(outcomes);
    };
  },
};
