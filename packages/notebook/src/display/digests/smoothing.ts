import { formatNumber } from "@gyrestat/core/internal";
import type {
  LocalEstimates,
  LocalRegression,
  MarginalEffects,
  RegressionBandwidth,
  RegressionIntervals,
} from "@gyrestat/nonparametrics";
import type { Digests } from "./digest.ts";

/** A row for each predictor takes the place of the bandwidth, and the figure that of the profiles. */
function localFit({ bandwidth, ...fit }: LocalRegression) {
  return {
    ...fit,
    bandwidthMethod: bandwidth.method,
    predictors: bandwidth.predictors,
    effects: undefined,
    robustWeights: undefined,
  };
}

export const SMOOTHING_DIGESTS: Digests = {
  "kernel-regression": localFit,
  loess: localFit,
  "local-likelihood": localFit,
  "regression-bandwidth": (bandwidth: RegressionBandwidth) => {
    const { method, criterion, computation, predictors, starts } = bandwidth;
    return { method, criterion, computation, predictors, starts };
  },
  "marginal-effects": ({ method, level, held, profiles }: MarginalEffects) => ({
    method,
    level,
    profiles: profiles.map(({ name, type, estimate }) => {
      const known = Array.from(estimate).filter(Number.isFinite);
      const [least, greatest] = [Math.min(...known), Math.max(...known)].map((end) =>
        formatNumber(end),
      );
      return { name, type, heldAt: held[name], estimates: `${least} to ${greatest}` };
    }),
  }),
  "regression-intervals": (result: RegressionIntervals) => ({
    method: result.method,
    level: result.level,
    points: result.status.map((status, i) => ({
      estimate: result.estimate[i],
      standardError: result.standardError[i],
      lower: result.lower[i],
      upper: result.upper[i],
      status,
    })),
  }),
  "local-estimates": ({ estimate, status }: LocalEstimates) => ({
    points: status.map((state, i) => ({ estimate: estimate[i], status: state })),
  }),
};
