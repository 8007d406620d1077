import type { Stored } from "@gyrestat/core";
import type { RelativeDensity, RelativeDistribution } from "@gyrestat/nonparametrics";
import type { Plotters } from "../plotters.ts";
import { relativeDensityPlot, relativeDistributionPlot } from "./relative-plots.ts";

export type RelativePlottable = Stored<RelativeDensity> | Stored<RelativeDistribution>;

export const RELATIVE_PLOTTERS: Plotters<RelativePlottable> = {
  "relative-density": relativeDensityPlot,
  "relative-distribution": relativeDistributionPlot,
};
