export type { RootChoice } from "../../bandwidth/solve.ts";
export { cdfBandwidth, type CdfBandwidthOptions, type CdfSelector } from "./cdf-bandwidth.ts";
export {
  densityBandwidth,
  densityCriterion,
  type DensityCriterionOptions,
  type LineDensityBandwidthOptions,
} from "./density-bandwidth.ts";
export * from "./density-functional.ts";
export type { KernelEstimate, KernelEstimateOptions, Pointwise } from "./estimate.ts";
export type { ReferenceSpread } from "./functionals.ts";
export type { DensityIntervalOptions, DensityIntervals } from "./intervals.ts";
export * from "./kernel-cdf.ts";
export * from "./kernel-density.ts";
export type { LineComputation } from "./line-sample.ts";
export type { Bounds } from "./reflection.ts";
export type { LineBandwidth } from "./selection.ts";
export type { LineDensityCriterion, LineDensitySelector } from "./selectors.ts";
export type { DensityTransform } from "./transforms.ts";
export type { ClassOptions, WidthRule } from "./histogram-breaks.ts";
export * from "./histogram.ts";
export * from "./mixture-errors.ts";
