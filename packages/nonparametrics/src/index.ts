export type { Bandwidth, BandwidthStatus } from "./bandwidth/bandwidth.ts";
export type { SearchOptions } from "./bandwidth/search.ts";
export {
  binAngles,
  type BinnedAngles,
  type BinningMethod,
  type BinningOptions,
} from "./binning.ts";
export * from "./density/circular-density.ts";
export type { DensityCriterionName } from "./density/criteria.ts";
export {
  circularDensityBandwidth,
  circularDensityCriterion,
  type DensityBandwidthOptions,
  type DensitySelector,
} from "./density/density-bandwidth.ts";
export { type DensityErrorCriteria, densityErrorCriteria } from "./density/error-criteria.ts";
export type { DensityBandwidth } from "./density/reference-rules.ts";
export * from "./regression/circular-regression.ts";
export type { LeaveOut } from "./regression/cross-validation.ts";
export type { RegressionMethod } from "./regression/smoothers.ts";
export * from "./sizer/circsizer.ts";
export type { SlopeClass } from "./sizer/features.ts";
export type { SizerInterval } from "./sizer/intervals.ts";
export type { CircSizer, SizerOptions, SizerRing } from "./sizer/map.ts";
