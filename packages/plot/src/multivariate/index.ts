export * from "./grid-plots.ts";
export type { ProjectionOptions } from "./projections.ts";
export * from "./region-plots.ts";
