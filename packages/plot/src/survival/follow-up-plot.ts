import { extent, linearSpace, type Stored } from "@gyrestat/core";
import { checkCount, orderOf } from "@gyrestat/core/internal";
import type { SurvivalSample } from "@gyrestat/nonparametrics";
import { type AxesOptions, linePlot } from "../cartesian.ts";
import { type Attributes, FAINT, type Figure, PALETTE, plotted } from "../figure.ts";

export interface FollowUpPlotOptions extends AxesOptions {
  /** The most subjects to draw, evenly spread in their order of exit. Default 50. */
  readonly subjects?: number;
}

/**
 * A line for each subject from entry to exit, which ends in a dot for an event and an arrow for
 * censoring. Molanes López (2007), Figure 5.12.
 *
 * @example
 * followUpPlot(survivalSample({ entry, exit, event }), { subjects: 9 });
 */
export function followUpPlot(
  sample: Stored<SurvivalSample>,
  options: FollowUpPlotOptions = {},
): Figure {
  const { entry, exit, event, start } = sample;
  const order = orderOf(exit);
  const count = Math.min(order.length, checkCount("subjects", options.subjects ?? 50));
  const origin = start ?? Math.min(0, extent(exit)[0]);
  const subjects = Array.from(linearSpace(0, order.length - 1, count), (rank, i) => {
    const row = order[Math.round(rank)];
    return { y: i + 1, from: entry?.[row] ?? origin, to: exit[row], event: event[row] === 1 };
  });
  const spans = {
    x: subjects.flatMap(({ from, to }) => [from, to, NaN]),
    y: subjects.flatMap(({ y }) => [y, y, NaN]),
    color: FAINT,
  };
  const yLabel = count < order.length ? `${count} of ${order.length} subjects` : "subjects";
  const result = linePlot([spans], { xLabel: "time", yLabel, ...options });
  const marks = (
    name: string,
    symbol: string,
    color: string,
    end: "from" | "to",
    rows = subjects,
  ) => ({
    type: "scatter",
    mode: "markers",
    x: plotted(rows.map((subject) => subject[end])),
    y: rows.map(({ y }) => y),
    marker: { symbol, color, size: count > 20 ? 6 : 9 },
    name,
    showlegend: true,
  });
  result.data.push(
    marks("entry", "line-ns-open", "#222222", "from"),
    marks(
      "event",
      "circle",
      PALETTE[1],
      "to",
      subjects.filter((subject) => subject.event),
    ),
    marks(
      "censored",
      "triangle-right",
      PALETTE[0],
      "to",
      subjects.filter((subject) => !subject.event),
    ),
  );
  Object.assign(result.layout.yaxis as Attributes, { showticklabels: false, showgrid: false });
  result.layout.showlegend = true;
  return result;
}
