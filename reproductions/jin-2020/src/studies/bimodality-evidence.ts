import { bimodalityTest } from "@gyrestat/bayesian";
import { twoNormalMixture, type TwoNormalParameters } from "@gyrestat/distributions";
import type { Study } from "@gyrestat/reproduction";
import { SIMULATION_SETTINGS } from "../designs/bimodality.ts";

export interface EvidenceCell {
  readonly mixture: TwoNormalParameters;
  readonly n: number;
  readonly chain: { readonly chains: number; readonly warmup: number; readonly draws: number };
}

/** Tables 6.3 and 6.4, and figure 6.3: the Bayes factor of one sample. */
export const bimodalityEvidence: Study<EvidenceCell, number> = {
  module: import.meta.url,
  name: "bimodality-evidence",
  prepare({ mixture, n, chain }) {
    const law = twoNormalMixture(mixture);
    return (seed) =>
      bimodalityTest(law.sample(n, { seed }), { ...SIMULATION_SETTINGS, ...chain, seed })
        .bayesFactor;
  },
};
