import type { Plotters } from "../plotters.ts";
import { densityPlot, type DensityPlottable } from "./density-plot.ts";

export type { DensityPlottable };

export const DENSITY_PLOTTERS: Plotters<DensityPlottable> = {
  histogram: densityPlot,
  "kernel-density": densityPlot,
  "density-intervals": densityPlot,
  "kernel-cdf": densityPlot,
};
