import type { Plotters } from "../plotters.ts";

export type LawsPlottable = never;

export const LAWS_PLOTTERS: Plotters<LawsPlottable> = {};
