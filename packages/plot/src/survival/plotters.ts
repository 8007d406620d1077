import type { Plotters } from "../plotters.ts";

export type SurvivalPlottable = never;

export const SURVIVAL_PLOTTERS: Plotters<SurvivalPlottable> = {};
