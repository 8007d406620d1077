import { extent, type Stored } from "@gyrestat/core";
import type {
  CensoredCdf,
  CensoredDensity,
  NelsonAalen,
  ProductLimit,
  RelativeHazard,
  RelativeLikelihood,
  SequentialBand,
  SurvivalSample,
} from "@gyrestat/nonparametrics";
import { type Line, linePlot } from "../cartesian.ts";
import { FAINT } from "../figure.ts";
import type { Plotters } from "../plotters.ts";
import { followUpPlot } from "./follow-up-plot.ts";
import { censoredDensityPlot, cumulativeHazardPlot, survivalPlot } from "./survival-plots.ts";

export type SurvivalPlottable = Stored<
  | SurvivalSample
  | ProductLimit
  | NelsonAalen
  | CensoredDensity
  | CensoredCdf
  | SequentialBand
  | RelativeHazard
  | RelativeLikelihood
>;

/** A curve, and a dotted level across it. */
const withLevel = (x: ArrayLike<number>, y: ArrayLike<number>, level: number): Line[] => [
  { x, y },
  { x: extent(x), y: [level, level], color: FAINT, dash: "dot" },
];

export const SURVIVAL_PLOTTERS: Plotters<SurvivalPlottable> = {
  "survival-sample": followUpPlot,
  "product-limit": survivalPlot,
  "nelson-aalen": cumulativeHazardPlot,
  "censored-density": censoredDensityPlot,
  "censored-cdf": censoredDensityPlot,
  "sequential-band": ({ fit }, options) => censoredDensityPlot(fit, options),
  "relative-hazard": ({ t, hazard, ratio }, options) =>
    linePlot(withLevel(t, hazard, ratio), {
      xLabel: "cumulative hazard of the reference",
      yLabel: "relative hazard",
      yRange: [0, 1.1 * Math.max(ratio, extent(hazard)[1])],
      ...options,
    }),
  "relative-likelihood": ({ at, curve }, options) =>
    linePlot(withLevel(curve.values, curve.statistics, curve.cut), {
      xLabel: `R(${at})`,
      yLabel: "scaled deviance",
      ...options,
    }),
};
