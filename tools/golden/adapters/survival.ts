import type { Adapter } from "../case.ts";

export const SURVIVAL_ADAPTERS: Readonly<Record<string, Adapter>> = {};
