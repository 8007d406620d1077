import type { Plotters } from "../plotters.ts";

export type TestsPlottable = never;

export const TESTS_PLOTTERS: Plotters<TestsPlottable> = {};
