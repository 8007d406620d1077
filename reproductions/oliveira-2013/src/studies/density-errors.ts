import {
  circularDensity,
  type CircularDensityOptions,
  densityErrorCriteria,
} from "@gyrestat/nonparametrics";
import type { Study } from "@gyrestat/reproduction";
import { MODELS } from "../models.ts";

/**
 * The thesis minimises by Brent's method to a precision of 0.1, over a range that it does not state.
 * The README gives the evidence for this one.
 */
const SEARCH = { search: "brent", range: [0, 300], tolerance: 0.1 } as const;

const SELECTORS: Readonly<Record<string, CircularDensityOptions>> = {
  "rule-of-thumb": { bandwidth: "rule-of-thumb" },
  "plug-in": { bandwidth: "plug-in" },
  "plug-in-2": { bandwidth: "plug-in", components: 2 },
  "plug-in-3": { bandwidth: "plug-in", components: 3 },
  "plug-in-4": { bandwidth: "plug-in", components: 4 },
  "plug-in-5": { bandwidth: "plug-in", components: 5 },
  "wrapped-cauchy": { bandwidth: "wrapped-cauchy-plug-in" },
  lcv: { bandwidth: "likelihood-cv" },
  lscv: { bandwidth: "least-squares-cv" },
  bootstrap: { bandwidth: "bootstrap" },
};

export interface DensityCell {
  readonly model: string;
  readonly n: number;
  readonly selectors: readonly string[];
}

/** Tables 2.1 to 2.7: 100 times the integrated squared error under each selector. */
export const densityErrors: Study<DensityCell, Record<string, number>> = {
  module: import.meta.url,
  name: "density-errors",
  prepare({ model, n, selectors }) {
    const errors = densityErrorCriteria(MODELS[model]);
    return (random) => {
      const sample = MODELS[model].sample(n, { seed: random });
      const fit = (selector: string) =>
        circularDensity(sample, { ...SEARCH, ...SELECTORS[selector], gridSize: 1 });
      return Object.fromEntries(
        selectors.map((selector) => [selector, 100 * errors.ise(fit(selector).distribution)]),
      );
    };
  },
};
