import { fitVonMisesMixture } from "@gyrestat/distributions";
import type { Study } from "@gyrestat/reproduction";
import { MODELS } from "../models.ts";

/** The stopping rule of the EM software that the thesis used. */
const STOPPING = { maxIterations: 100, tolerance: Math.sqrt(Number.EPSILON) };

/** Tables 1.1 and 1.2: the number of components, from 1 to 5, that AIC chooses. */
export const componentChoice: Study<{ model: string; n: number }, number> = {
  module: import.meta.url,
  name: "component-choice",
  prepare:
    ({ model, n }) =>
    (random) =>
      fitVonMisesMixture(MODELS[model].sample(n, { seed: random }), STOPPING).components.length,
};
