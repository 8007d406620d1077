export type { DatasetInfo } from "./catalogue.ts";
export * from "./load.ts";
