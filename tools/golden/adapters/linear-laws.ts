import type { Adapter } from "../case.ts";

export const LINEAR_LAWS_ADAPTERS: Readonly<Record<string, Adapter>> = {};
