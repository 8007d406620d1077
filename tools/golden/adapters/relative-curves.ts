import type { Adapter } from "../case.ts";

export const RELATIVE_CURVES_ADAPTERS: Readonly<Record<string, Adapter>> = {};
