import type { Digests } from "./digest.ts";

export const MULTIVARIATE_DIGESTS: Digests = {};
