import type { Stored } from "@gyrestat/core";
import type {
  DensityField,
  DensityFlow,
  DensityRidges,
  DiscriminantAnalysis,
  KMeans,
  MeanShift,
  SpanningTree,
} from "@gyrestat/models";
import type { Plotters } from "../plotters.ts";
import { flowPlot, ridgePlot, spanningTreePlot, vectorFieldPlot } from "./flow-plots.ts";
import { clusterPlot, discriminantPlot } from "./partition-plots.ts";

export type ModesPlottable =
  | Stored<MeanShift>
  | Stored<KMeans>
  | Stored<DiscriminantAnalysis>
  | Stored<DensityField>
  | Stored<DensityFlow>
  | Stored<DensityRidges>
  | Stored<SpanningTree>;

export const MODES_PLOTTERS: Plotters<ModesPlottable> = {
  "mean-shift": clusterPlot,
  "k-means": clusterPlot,
  "discriminant-analysis": discriminantPlot,
  "density-field": vectorFieldPlot,
  "density-flow": flowPlot,
  "density-ridges": ridgePlot,
  "spanning-tree": spanningTreePlot,
};
