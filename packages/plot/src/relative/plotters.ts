import type { Plotters } from "../plotters.ts";

export type RelativePlottable = never;

export const RELATIVE_PLOTTERS: Plotters<RelativePlottable> = {};
