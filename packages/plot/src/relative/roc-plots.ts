import type { Stored } from "@gyrestat/core";
import type { LevelSetRoc, RocCurve } from "@gyrestat/nonparametrics";
import type { Figure } from "../figure.ts";
import { type OneOrNamed, type RelativePlotOptions, unitCurvesPlot } from "./relative-plots.ts";

/**
 * ROC curves, against the diagonal of a test that only guesses.
 *
 * @example
 * rocPlot({ total: rocCurve(controls, cases), best: levelSetRoc(relativeDensity(controls, cases)) });
 */
export function rocPlot(
  curves: OneOrNamed<RocCurve | LevelSetRoc>,
  options: Omit<RelativePlotOptions, "band"> = {},
): Figure {
  return unitCurvesPlot<Stored<RocCurve | LevelSetRoc>>(
    curves,
    ({ falsePositiveRate, sensitivity }) => ({ x: falsePositiveRate, y: sensitivity }),
    [0, 1],
    { xLabel: "1 − specificity", yLabel: "sensitivity", ...options },
  );
}
