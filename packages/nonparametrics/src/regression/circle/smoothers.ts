import { kernelSmoother } from "./kernel-smoother.ts";
import type { Smoother } from "./smoother.ts";
import { splineSmoother } from "./spline-smoother.ts";

export type RegressionMethod = "local-linear" | "nadaraya-watson" | "spline";

export const SMOOTHERS: Readonly<Record<RegressionMethod, Smoother>> = {
  "local-linear": kernelSmoother(1),
  "nadaraya-watson": kernelSmoother(0),
  spline: splineSmoother,
};
