import type { Digests } from "./digest.ts";

export const DENSITY_DIGESTS: Digests = {};
