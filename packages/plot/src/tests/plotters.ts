import type { Stored } from "@gyrestat/core";
import type { Bootstrap } from "@gyrestat/inference";
import type { Plotters } from "../plotters.ts";
import { resamplingPlot } from "./resampling-plot.ts";

export type TestsPlottable = Stored<Bootstrap>;

export const TESTS_PLOTTERS: Plotters<TestsPlottable> = { bootstrap: resamplingPlot };
