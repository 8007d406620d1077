export type { Alternative, AlternativeOptions } from "../hypothesis/alternative.ts";
export * from "./correlation.ts";
export * from "./distance-correlation.ts";
export * from "./permutation.ts";
