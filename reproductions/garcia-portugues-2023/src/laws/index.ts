export * from "./cdf-errors.ts";
