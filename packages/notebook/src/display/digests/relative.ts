import type { Digests } from "./digest.ts";

export const RELATIVE_DIGESTS: Digests = {};
