import type { Digests } from "./digest.ts";

export const SURVIVAL_DIGESTS: Digests = {};
