import { extent, type Stored } from "@gyrestat/core";
import type { ProfileLikelihood } from "@gyrestat/distributions";
import { type AxesOptions, linePlot } from "./cartesian.ts";
import type { Attributes, Figure } from "./figure.ts";

/** The plot reaches under the cut by this many times the height of the top above it. */
const DEPTH = 1;

/**
 * A profile log-likelihood, with the cut above which values are in the confidence set.
 *
 * @example
 * profilePlot(profileLikelihood(fit, { parameter: "kappa" }));
 */
export function profilePlot(profile: Stored<ProfileLikelihood>, options: AxesOptions = {}): Figure {
  const { values, logLikelihood, cut, parameter } = profile;
  const height = Math.abs(extent(logLikelihood)[1] - cut);
  const result = linePlot(
    [
      { x: values, y: logLikelihood },
      { x: extent(values), y: [cut, cut], dash: "dash" },
    ],
    {
      xLabel: parameter,
      yLabel: "log-likelihood",
      yRange: [cut - DEPTH * height, cut + 1.1 * height],
      ...options,
    },
  );
  Object.assign(result.layout.yaxis as Attributes, { tickformat: "~f" });
  return result;
}
