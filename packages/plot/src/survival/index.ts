export * from "./follow-up-plot.ts";
export * from "./survival-plots.ts";
