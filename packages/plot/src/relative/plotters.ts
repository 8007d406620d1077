import type { Stored } from "@gyrestat/core";
import type {
  LevelSetRoc,
  RelativeDecomposition,
  RelativeDensity,
  RelativeDistribution,
  RelativeLaw,
  RocCurve,
} from "@gyrestat/nonparametrics";
import type { Plotters } from "../plotters.ts";
import {
  relativeDecompositionPlot,
  relativeDensityPlot,
  relativeDistributionPlot,
} from "./relative-plots.ts";
import { rocPlot } from "./roc-plots.ts";

export type RelativePlottable = Stored<
  | RelativeDensity
  | RelativeDistribution
  | RelativeLaw
  | RelativeDecomposition
  | RocCurve
  | LevelSetRoc
>;

export const RELATIVE_PLOTTERS: Plotters<RelativePlottable> = {
  "relative-density": relativeDensityPlot,
  "relative-distribution": relativeDistributionPlot,
  "relative-law": relativeDensityPlot,
  "relative-decomposition": relativeDecompositionPlot,
  "roc-curve": rocPlot,
  "level-set-roc": rocPlot,
};
