export {
  type OneOrNamed,
  relativeDensityPlot,
  type RelativeDensityPlotOptions,
  relativeDistributionPlot,
  type RelativePlotOptions,
} from "./relative-plots.ts";
