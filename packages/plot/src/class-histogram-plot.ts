import { cycleOf, type GroupedAngles, type Stored, TWO_PI, wrap } from "@gyrestat/core";
import { checkCount, indexOfMin, rejectArgument } from "@gyrestat/core/internal";
import { linePlot } from "./cartesian.ts";
import { CircleAxis, type CircleOptions } from "./circle-axis.ts";
import { type CurveLayer, readLayers } from "./curve-plot.ts";
import { curvesOf } from "./curves.ts";
import type { Figure } from "./figure.ts";
import { densityBars } from "./histogram-plot.ts";

export interface ClassHistogramOptions extends CircleOptions {
  /** Densities or fits to draw over the bars. */
  readonly curves?: readonly CurveLayer[];
  /** The class at the left, counting from 0. Default: that with the lowest density. */
  readonly first?: number;
}

/**
 * A histogram of counts in classes, cut open along a line. Each bar is as wide as its class, and its
 * height is a density per radian.
 *
 * @example
 * classHistogramPlot(cases, { curves: [fitVonMises(cases)], labels: "months", first: 6 });
 */
export function classHistogramPlot(
  data: Stored<GroupedAngles>,
  options: ClassHistogramOptions = {},
): Figure {
  if (data?.kind !== "grouped-angles") rejectArgument("data", "the result of groupedAngles", data);
  const { counts, limits, n, frame } = data;
  const cycle = cycleOf(frame);
  const heights = Float64Array.from(
    counts,
    (count, j) => count / (n * (limits[j + 1] - limits[j])),
  );
  const first = checkCount("first", options.first ?? indexOfMin(heights), 0);
  if (first >= counts.length) rejectArgument("first", `under the ${counts.length} classes`, first);
  const left = (limits[first] * cycle) / TWO_PI;
  const placed = (angle: number) => left + wrap(angle - left, cycle);
  const lines = readLayers(options.curves ?? []).flatMap(({ curve, ...style }) =>
    curvesOf(curve, frame).map(({ angles, values }) => {
      const x = Array.from(angles, placed);
      const order = [...x.keys()].sort((a, b) => x[a] - x[b]);
      return { ...style, x: order.map((i) => x[i]), y: order.map((i) => values[i]) };
    }),
  );
  const result = linePlot(lines, { yLabel: "density", title: options.title });
  result.data.unshift(
    densityBars(
      heights.map((_, j) => placed(((limits[j] + limits[j + 1]) / 2) * (cycle / TWO_PI))),
      heights.map((_, j) => (limits[j + 1] - limits[j]) * (cycle / TWO_PI)),
      heights,
    ),
  );
  result.layout.xaxis = new CircleAxis(frame, options).linear(left);
  return result;
}
