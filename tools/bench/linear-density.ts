import type { Measurement } from "./measure.ts";

export const LINEAR_DENSITY: Readonly<Record<string, () => Measurement>> = {};
