export * from "./descriptive/mean.ts";
export { medianDirection } from "./descriptive/median.ts";
export { trigonometricMoment } from "./descriptive/moments.ts";
export * from "./descriptive/summary.ts";
export * from "./resampling/replicate-quantile.ts";
export * from "./resampling/resampler.ts";
