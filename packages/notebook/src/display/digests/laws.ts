import type { Digests } from "./digest.ts";

export const LAWS_DIGESTS: Digests = {};
