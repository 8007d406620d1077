import type { Measurement } from "./measure.ts";

export const RELATIVE_CURVES: Readonly<Record<string, () => Measurement>> = {};
