import type { Digests } from "./digest.ts";

export const MODES_DIGESTS: Digests = {};
