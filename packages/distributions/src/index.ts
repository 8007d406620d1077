export * from "./circle/cardioid.ts";
export {
  type CircularDefinition,
  type CircularDistribution,
  circularDistribution,
} from "./circle/distribution.ts";
export type { CircularFit, LikelihoodFit } from "./circle/fit.ts";
export * from "./circle/mixture.ts";
export * from "./circle/uniform.ts";
export * from "./circle/von-mises-mixture.ts";
export * from "./circle/von-mises.ts";
export * from "./circle/wrapped-cauchy.ts";
export * from "./circle/wrapped-normal.ts";
export * from "./circle/wrapped-skew-normal.ts";
export * from "./line/distribution.ts";
export * from "./line/mixture.ts";
export * from "./line/normal.ts";
export * from "./line/two-normal-mixture.ts";
export type { MixtureOptions } from "./mixing.ts";
