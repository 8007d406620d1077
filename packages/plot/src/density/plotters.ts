import type { Plotters } from "../plotters.ts";

export type DensityPlottable = never;

export const DENSITY_PLOTTERS: Plotters<DensityPlottable> = {};
