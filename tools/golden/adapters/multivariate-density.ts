import type { Adapter } from "../case.ts";

export const MULTIVARIATE_DENSITY_ADAPTERS: Readonly<Record<string, Adapter>> = {};
