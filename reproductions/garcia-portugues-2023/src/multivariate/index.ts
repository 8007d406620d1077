export * from "./matrix-comparison.ts";
