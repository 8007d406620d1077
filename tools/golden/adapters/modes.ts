import type { Adapter } from "../case.ts";

export const MODES_ADAPTERS: Readonly<Record<string, Adapter>> = {};
