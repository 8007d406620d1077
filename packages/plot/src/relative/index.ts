export {
  type OneOrNamed,
  relativeDecompositionPlot,
  relativeDensityPlot,
  type RelativeDensityPlotOptions,
  relativeDistributionPlot,
  type RelativePlotOptions,
} from "./relative-plots.ts";
export * from "./roc-plots.ts";
