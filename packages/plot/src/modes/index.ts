export * from "./flow-plots.ts";
export * from "./partition-plots.ts";
export type { PlaneOptions } from "./plane.ts";
