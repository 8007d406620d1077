import type { Adapter } from "../case.ts";

export const INDEPENDENCE_ADAPTERS: Readonly<Record<string, Adapter>> = {};
