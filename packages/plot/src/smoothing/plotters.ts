import type { Plotters } from "../plotters.ts";

export type SmoothingPlottable = never;

export const SMOOTHING_PLOTTERS: Plotters<SmoothingPlottable> = {};
