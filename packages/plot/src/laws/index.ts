export {
  cdfLine,
  cdfPlot,
  jointDensityPlot,
  type JointDensityPlotOptions,
  massPlot,
} from "./law-plots.ts";
export { modelPlot } from "./model-plot.ts";
