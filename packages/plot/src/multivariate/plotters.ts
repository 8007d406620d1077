import type { Stored } from "@gyrestat/core";
import type {
  ConvexHull,
  DensityGrid,
  DensityOutliers,
  LevelSet,
  MultivariateDensity,
} from "@gyrestat/nonparametrics";
import type { Plotters } from "../plotters.ts";
import { densityGridPlot } from "./grid-plots.ts";
import {
  convexHullPlot,
  levelSetPlot,
  multivariateDensityPlot,
  outlierPlot,
} from "./region-plots.ts";

export type MultivariatePlottable = Stored<
  MultivariateDensity | DensityGrid | LevelSet | ConvexHull | DensityOutliers
>;

export const MULTIVARIATE_PLOTTERS: Plotters<MultivariatePlottable> = {
  "multivariate-density": multivariateDensityPlot,
  "density-grid": densityGridPlot,
  "level-set": levelSetPlot,
  "convex-hull": convexHullPlot,
  "density-outliers": outlierPlot,
};
