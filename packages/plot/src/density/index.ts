export * from "./density-plot.ts";
