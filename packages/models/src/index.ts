export type { TreeCut, CutOptions, CutScore } from "./clustering/choose-cut.ts";
export * from "./clustering/circular-clustering.ts";
export {
  type CurveDensity,
  curveDensity,
  type CurveOptions,
  pseudoSample,
  type PseudoSampleOptions,
} from "./clustering/periodic-curve.ts";
export type { DistancesInput } from "./clustering/read-distances.ts";
export {
  type ClusterTree,
  clusterTree,
  cutTree,
  type Linkage,
  type Merge,
  type TreeOptions,
} from "./clustering/tree.ts";
export { dunnIndex, type Silhouette, silhouette } from "./clustering/validity.ts";
export {
  distanceMatrix,
  type DistanceOptions,
  kullbackLeibler,
  type LawDistance,
  productIntegral,
  squaredL2Distance,
  symmetricKullbackLeibler,
} from "./distances/distances.ts";
