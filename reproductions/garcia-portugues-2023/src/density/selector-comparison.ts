import { marronWand } from "@gyrestat/distributions";
import { densityBandwidth, normalMixtureErrors } from "@gyrestat/nonparametrics";
import type { Study } from "@gyrestat/reproduction";

/** The four selectors of figure 2.11. */
export const COMPARED_SELECTORS = [
  "rule-of-thumb",
  "plug-in",
  "least-squares-cv",
  "biased-cv",
] as const;

export interface SelectorCell {
  /** The number of a Marron-Wand density. */
  readonly density: number;
  readonly n: number;
}

/** For each of `COMPARED_SELECTORS`: its ISE, and ln(ĥ / h_MISE). */
export interface SelectorOutcome {
  readonly ise: readonly number[];
  readonly logRatio: readonly number[];
}

/** Section 2.4.3 and exercise 2.18: the selectors, all on the same sample. */
export const selectorComparison: Study<SelectorCell, SelectorOutcome> = {
  module: import.meta.url,
  name: "density-selectors",
  prepare({ density, n }) {
    const law = marronWand(density);
    const errors = normalMixtureErrors(law);
    const best = errors.optimalBandwidth(n).value;
    const computation = n > 200 ? "binned" : "exact";
    return (seed) => {
      const sample = law.sample(n, { seed });
      const chosen = COMPARED_SELECTORS.map(
        (method) => densityBandwidth(sample, { method, computation }).value,
      );
      return {
        ise: chosen.map(errors.ise(sample, { computation })),
        logRatio: chosen.map((h) => Math.log(h / best)),
      };
    };
  },
};
