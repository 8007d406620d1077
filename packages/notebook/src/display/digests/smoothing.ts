import type { Digests } from "./digest.ts";

export const SMOOTHING_DIGESTS: Digests = {};
