export * from "./models.ts";
export * from "./selector-errors.ts";
export * from "./fixed-bandwidth-errors.ts";
export * from "./prostate.ts";
