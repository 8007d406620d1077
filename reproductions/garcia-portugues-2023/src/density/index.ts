export * from "./selector-comparison.ts";
