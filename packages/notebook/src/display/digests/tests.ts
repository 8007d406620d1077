import type { NullLaw, QuantileBand } from "@gyrestat/inference";
import type { Digests } from "./digest.ts";

const LEVELS = [0.01, 0.05, 0.1, 0.5, 0.9, 0.95, 0.99];
const RANKS_SHOWN = 11;

export const TESTS_DIGESTS: Digests = {
  // A law that was saved has lost its functions.
  "null-law": ({ name, support, quantile }: Partial<NullLaw>) => ({
    name,
    support,
    quantiles: quantile && LEVELS.map((p) => ({ probability: p, quantile: quantile(p) })),
  }),
  "quantile-band"({ n, method, level, ranks, quantiles, lower, upper }: QuantileBand) {
    const shown = Math.min(RANKS_SHOWN, ranks.length);
    const someRanks = Array.from({ length: shown }, (_, k) => {
      const i = Math.round((k * (ranks.length - 1)) / Math.max(1, shown - 1));
      return { rank: ranks[i], lower: lower[i], quantile: quantiles[i], upper: upper[i] };
    });
    return { n, method, level, someRanks };
  },
};
