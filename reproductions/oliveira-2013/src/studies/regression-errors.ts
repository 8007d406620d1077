import { circleGrid, sum, TWO_PI } from "@gyrestat/core";
import { circularRegression } from "@gyrestat/nonparametrics";
import type { Study } from "@gyrestat/reproduction";
import { DESIGNS, TRENDS } from "../models.ts";

/**
 * The thesis does not say how it searched. The kernels get the range of the density tables. For the
 * spline, Brent's method gives its means and deviations, where a scan errs more in small samples.
 */
const SMOOTHERS = [
  { method: "nadaraya-watson", range: [0, 300] },
  { method: "local-linear", range: [0, 300] },
  { method: "spline", search: "brent", range: [1e-9, 10], tolerance: 1e-4 },
] as const;
const NOISE = Math.sqrt(0.5);
/** Some twelve points to a standard deviation of the spike in model 4. */
const GRID_SIZE = 768;

export interface RegressionCell {
  readonly model: string;
  readonly n: number;
  readonly design: string;
}

/** Table 2.8: the integrated squared error of each smoother, with cross-validated bandwidths. */
export const regressionErrors: Study<RegressionCell, Record<string, number>> = {
  module: import.meta.url,
  name: "regression-errors",
  prepare({ model, n, design }) {
    const x = DESIGNS[design](n);
    const truth = circleGrid(GRID_SIZE).map((theta) => TRENDS[model](theta));
    const ise = (estimate: Float64Array) =>
      (TWO_PI / GRID_SIZE) * sum(estimate.map((value, i) => (value - truth[i]) ** 2));
    return (random) => {
      const y = x.map((theta) => TRENDS[model](theta) + NOISE * random.normal());
      return Object.fromEntries(
        SMOOTHERS.map((smoother) => [
          smoother.method,
          ise(circularRegression(x, y, { ...smoother, gridSize: GRID_SIZE }).estimate),
        ]),
      );
    };
  },
};
