export * from "./designs/bimodality.ts";
export * from "./designs/clustering.ts";
export * from "./studies/bimodality-evidence.ts";
export * from "./studies/cluster-recovery.ts";
