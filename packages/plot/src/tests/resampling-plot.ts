import { extent, GyrestatError, type Stored } from "@gyrestat/core";
import type { Bootstrap, ResampledTest } from "@gyrestat/inference";
import type { Line } from "../cartesian.ts";
import { type Figure, type FigureOptions, PALETTE } from "../figure.ts";
import { histogramPlot } from "../histogram-plot.ts";

/**
 * A histogram of the resampled statistics of a test or a bootstrap, with the statistic of the data
 * and any interval marked.
 *
 * @example
 * resamplingPlot(permutationTest(treated, control));
 */
export function resamplingPlot(
  result: Stored<ResampledTest> | Stored<Bootstrap>,
  options: FigureOptions = {},
): Figure {
  if (!result?.resampled) {
    throw new GyrestatError(
      "invalid-argument",
      'This result holds no resampled statistics. Ask a test for them with pValueMethod "permutation" or "simulation".',
    );
  }
  const values = Float64Array.from(result.resampled).filter(Number.isFinite);
  const style = { xLabel: "resampled statistic", title: options.title };
  const [, top] = extent(histogramPlot(values).data[0].y as number[]);
  const mark = (at: number): Line => ({ x: [at, at], y: [0, top], color: PALETTE[1] });
  const lines: Line[] =
    result.kind === "bootstrap"
      ? [
          { ...mark(result.estimate), name: "estimate" },
          { ...mark(result.lower), name: `${result.method} interval`, dash: "dot" },
          { ...mark(result.upper), dash: "dot" },
        ]
      : [{ ...mark(result.statistic), name: "observed" }];
  return histogramPlot(values, { ...style, lines });
}
