export type { ModelOptions, Predictors } from "./design.ts";
export * from "./linear-model.ts";
export * from "./logistic-model.ts";
export type { ModelFit, ModelIntervals, ModelTerm } from "./terms.ts";
