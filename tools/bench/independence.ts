import type { Measurement } from "./measure.ts";

export const INDEPENDENCE: Readonly<Record<string, () => Measurement>> = {};
