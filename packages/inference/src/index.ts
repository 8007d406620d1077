export * from "./descriptive/mean.ts";
export { medianDirection } from "./descriptive/median.ts";
export { trigonometricMoment } from "./descriptive/moments.ts";
export * from "./descriptive/summary.ts";
export * from "./resampling/replicate-quantile.ts";
export * from "./resampling/resampler.ts";
export * from "./hypothesis/edf-statistics.ts";
export type { PValueOptions } from "./hypothesis/report.ts";
export * from "./hypothesis/symmetry.ts";
export type { ResamplingOptions } from "./resampling/replicate.ts";
export { circularRange } from "./descriptive/range.ts";
export {
  type EdfTest,
  type EdfTestOptions,
  kuiperTest,
  type UniformityOptions,
  watsonTest,
} from "./hypothesis/edf-tests.ts";
export * from "./hypothesis/hermans-rasson.ts";
export * from "./hypothesis/rayleigh.ts";
export * from "./hypothesis/spacing-tests.ts";
export * from "./hypothesis/von-mises-fit.ts";
export type { GroupedOptions } from "./input/classes.ts";
export * from "./descriptive/differences.ts";
export * from "./descriptive/moving-mean.ts";
export * from "./descriptive/quantile.ts";
export * from "./hypothesis/change-point.ts";
export * from "./intervals/concentration.ts";
export type {
  DirectionEstimate,
  IntervalEstimate,
  IntervalEstimateOptions,
} from "./intervals/interval.ts";
export * from "./intervals/mean-direction.ts";
export * from "./intervals/median-direction.ts";
