export * from "./designs.ts";
export * from "./ridge-studies.ts";
