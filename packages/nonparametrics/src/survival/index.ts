export {
  type CensoredCdf,
  censoredCdf,
  type CensoredCdfOptions,
  type CensoredDensity,
  censoredDensity,
  type CensoredDensityOptions,
  type CensoredEstimate,
} from "./censored-density.ts";
export * from "./density-band.ts";
export * from "./empirical-likelihood.ts";
export * from "./nelson-aalen.ts";
export {
  type ProductLimit,
  productLimit,
  type ProductLimitOptions,
  type SurvivalCurve,
} from "./product-limit.ts";
export * from "./quasi-independence.ts";
export {
  type CensoredRelativeBandwidth,
  censoredRelativeBandwidth,
  type CensoredRelativeBandwidthOptions,
  type CensoredRelativeSelector,
} from "./relative-bandwidth.ts";
export {
  type CensoredRelativeDensity,
  censoredRelativeDensity,
  type CensoredRelativeDensityOptions,
  censoredRelativeDensityTest,
  type CensoredRelativeDensityTestOptions,
} from "./relative-density.ts";
export * from "./relative-distribution.ts";
export * from "./relative-hazard.ts";
export type { RiskOptions } from "./risk-table.ts";
export {
  type SurvivalFacts,
  type SurvivalInput,
  type SurvivalOptions,
  type SurvivalSample,
  survivalSample,
} from "./sample.ts";
