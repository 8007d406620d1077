export * from "./designs/bimodality.ts";
export * from "./designs/clustering.ts";
export * from "./designs/stable-fit.ts";
export * from "./studies/bimodality-evidence.ts";
export * from "./studies/cluster-recovery.ts";
export * from "./studies/stable-power.ts";
export * from "./studies/symmetry-power.ts";
