import type { Plotters } from "../plotters.ts";

export type ModesPlottable = never;

export const MODES_PLOTTERS: Plotters<ModesPlottable> = {};
