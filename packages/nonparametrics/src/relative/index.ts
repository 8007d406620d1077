export type {
  RelativeBand,
  RelativeDensity,
  RelativeDistribution,
  TwoSampleFacts,
} from "./curves.ts";
export type { BonferroniOptions, RelativeDensityTest, RelativeInterval } from "./intervals.ts";
export type { RelativeBoundary } from "./reflection.ts";
export type { RelativeLimitOptions } from "./density-limits.ts";
export type { GradeMethod, GradeOptions, GradeTies } from "./grades.ts";
export { relativeDensityMise, type RelativeMise, type RelativeMiseOptions } from "./mise.ts";
export {
  type BernsteinOptions,
  type BernsteinRelativeDensity,
  bernsteinRelativeDensity,
  type RelativeBandwidth,
  type RelativeBandwidthOptions,
  relativeDensityBandwidth,
  type RelativeSelector,
  type RelativeSmoothingOptions,
} from "./relative-bandwidth.ts";
export {
  type CompleteRelativeDensity,
  relativeDensity,
  type RelativeDensityOptions,
  relativeDensityTest,
  type RelativeDensityTestOptions,
} from "./relative-density.ts";
export * from "./decomposition.ts";
export * from "./relative-distribution.ts";
export * from "./relative-law.ts";
export {
  type BandwidthPair,
  type BandwidthPairInput,
  rocBandwidthConstant,
  type RocBandwidthOptions,
  rocBandwidths,
  type RocSelector,
} from "./roc-bandwidths.ts";
export * from "./roc.ts";
export * from "./summaries.ts";
