export * from "./complete/index.ts";
export * from "./censored/index.ts";
