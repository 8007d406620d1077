export type {
  RelativeBand,
  RelativeDensity,
  RelativeDistribution,
  TwoSampleFacts,
} from "./curves.ts";
export type { BonferroniOptions, RelativeDensityTest, RelativeInterval } from "./intervals.ts";
export type { RelativeBoundary } from "./reflection.ts";
