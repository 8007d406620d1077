import type { Measurement } from "./measure.ts";

export const MODES: Readonly<Record<string, () => Measurement>> = {};
