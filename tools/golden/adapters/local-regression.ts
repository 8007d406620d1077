import type { Adapter } from "../case.ts";

export const LOCAL_REGRESSION_ADAPTERS: Readonly<Record<string, Adapter>> = {};
