export * from "./designs.ts";
export * from "./figures.ts";
export * from "./studies.ts";
