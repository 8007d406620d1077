import type { Adapter } from "../case.ts";

export const LINEAR_TESTS_ADAPTERS: Readonly<Record<string, Adapter>> = {};
