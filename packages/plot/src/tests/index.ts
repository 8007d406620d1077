export * from "./kolmogorov-smirnov-plot.ts";
export * from "./qq-plot.ts";
export * from "./resampling-plot.ts";
