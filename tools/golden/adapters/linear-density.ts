import type { Adapter } from "../case.ts";

export const LINEAR_DENSITY_ADAPTERS: Readonly<Record<string, Adapter>> = {};
