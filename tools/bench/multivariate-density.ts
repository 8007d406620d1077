import type { Measurement } from "./measure.ts";

export const MULTIVARIATE_DENSITY: Readonly<Record<string, () => Measurement>> = {};
