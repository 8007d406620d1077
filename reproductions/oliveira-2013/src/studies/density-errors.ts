import {
  circularDensity,
  type CircularDensityOptions,
  densityErrorCriteria,
} from "@gyrestat/nonparametrics";
import type { Study } from "@gyrestat/reproduction";
import { MODELS } from "../models.ts";

/**
 * The thesis minimises by Brent's method to a precision of 0.1, over a range that it does not state.
 * Its software's default, (0, 100), cannot give the tables: the best ν reaches 389.
 */
const upTo = (upper: number) => ({ search: "brent", range: [0, upper], tolerance: 0.1 }) as const;

const SELECTORS: Readonly<Record<string, CircularDensityOptions>> = {
  "rule-of-thumb": { bandwidth: "rule-of-thumb" },
  "plug-in": { bandwidth: "plug-in", ...upTo(1000) },
  "plug-in-2": { bandwidth: "plug-in", components: 2, ...upTo(1000) },
  "plug-in-3": { bandwidth: "plug-in", components: 3, ...upTo(1000) },
  "plug-in-4": { bandwidth: "plug-in", components: 4, ...upTo(1000) },
  "plug-in-5": { bandwidth: "plug-in", components: 5, ...upTo(1000) },
  "wrapped-cauchy": { bandwidth: "wrapped-cauchy-plug-in", ...upTo(1000) },
  lcv: { bandwidth: "likelihood-cv", ...upTo(500) },
  lscv: { bandwidth: "least-squares-cv", ...upTo(1000) },
  bootstrap: { bandwidth: "bootstrap", ...upTo(500) },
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
        circularDensity(sample, { ...SELECTORS[selector], gridSize: 1 });
      return Object.fromEntries(
        selectors.map((selector) => [selector, 100 * errors.ise(fit(selector).distribution)]),
      );
    };
  },
};
