export * from "./models.ts";
export * from "./smoothed.ts";
export * from "./studies/component-choice.ts";
export * from "./studies/density-errors.ts";
export * from "./studies/regression-errors.ts";
export * from "./studies/sizer.ts";
export * from "./tables.ts";
