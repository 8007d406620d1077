import type { Digests } from "./digest.ts";

export const TESTS_DIGESTS: Digests = {};
