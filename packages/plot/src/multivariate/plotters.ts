import type { Plotters } from "../plotters.ts";

export type MultivariatePlottable = never;

export const MULTIVARIATE_PLOTTERS: Plotters<MultivariatePlottable> = {};
