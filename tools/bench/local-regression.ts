import type { Measurement } from "./measure.ts";

export const LOCAL_REGRESSION: Readonly<Record<string, () => Measurement>> = {};
