import { chainDiagnostics } from "@gyrestat/bayesian";
import type { Adapter, GoldenCase } from "../case.ts";

export const CHAIN_DIAGNOSTIC_ADAPTERS: Record<string, Adapter> = {
  "Split R-hat, ESS and MCSE (Vehtari et al. 2021)": ({
    input,
    settings,
  }: GoldenCase<{ chains: number[][] }, { probs: number[] }>) => {
    const found = chainDiagnostics(input.chains, { probabilities: settings.probs });
    return {
      rhat: found.rHat,
      rhatBasic: found.basicRHat,
      essBulk: found.bulkEffectiveSize,
      essTail: found.tailEffectiveSize,
      essBasic: found.mean.effectiveSize,
      mcseMean: found.mean.monteCarloError,
      mcseSd: found.standardDeviation.monteCarloError,
      essQuantile: found.quantiles.map(({ effectiveSize }) => effectiveSize),
      mcseQuantile: found.quantiles.map(({ monteCarloError }) => monteCarloError),
    };
  },
};
