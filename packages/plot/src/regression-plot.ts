import { cycleOf, type Frame, type Stored, toRadians, wrap } from "@gyrestat/core";
import { meanResultant } from "@gyrestat/core/internal";
import type {
  AngleOnAngleRegression,
  AngleOnLinearRegression,
  HarmonicRegression,
} from "@gyrestat/inference";
import { CircleAxis, type CircleOptions } from "./circle-axis.ts";
import { curvePlot, type CurvePlotOptions } from "./curve-plot.ts";
import { type Attributes, figure, type Figure, linearAxis, PALETTE, plotted } from "./figure.ts";
import { pointMarkers, thinned } from "./points.ts";

/** A parametric regression in which x, y or both are angles. */
export type ParametricRegression =
  Stored<HarmonicRegression> | Stored<AngleOnAngleRegression> | Stored<AngleOnLinearRegression>;

type Pairs = ParametricRegression["rows"];

/** An upright axis of one cycle, cut opposite the mean so that the bulk of the data is in one piece. */
function cutAxis(values: ArrayLike<number>, frame: Frame, options: CircleOptions) {
  const cycle = cycleOf(frame);
  const radians = Float64Array.from(values, (value) => toRadians(value, frame));
  const { direction } = meanResultant({ radians, n: radians.length, missing: 0, frame });
  const lower = direction === null ? 0 : (cycle * (direction / Math.PI - 1)) / 2;
  const axis = new CircleAxis(frame, options).linear();
  const place = (value: number) => lower + wrap(value - lower, cycle);
  const tickvals = (axis.tickvals as number[]).filter((tick) => tick < cycle).map(place);
  return { place, cycle, layout: { ...axis, range: [lower, lower + cycle], tickvals } };
}

/** A curve of angles as a line that leaves by one edge and comes back by the other. */
function brokenLine({ x, y }: Pairs, { place, cycle }: ReturnType<typeof cutAxis>): Attributes {
  const placed = Array.from(y, place);
  const points = placed.flatMap((value, i) => {
    const turns = i === 0 ? 0 : Math.round((value - placed[i - 1]) / cycle);
    const crossing = [
      [x[i], value - turns * cycle],
      [NaN, NaN],
      [x[i - 1], placed[i - 1] + turns * cycle],
    ];
    return [...(turns === 0 ? [] : crossing), [x[i], value]];
  });
  return { x: plotted(points.map(([at]) => at)), y: plotted(points.map(([, value]) => value)) };
}

/**
 * The rows of a regression with its fitted curve. An angular response is drawn on an axis of one
 * cycle, centred on its mean. Several real covariates are drawn as their linear predictor.
 *
 * @example
 * regressionPlot(angleOnAngleRegression(morningWind, noonWind), { title: "Noon wind" });
 */
export function regressionPlot(fit: ParametricRegression, options: CurvePlotOptions = {}): Figure {
  const { curve, rows, frame } = fit;
  if (fit.kind === "harmonic-regression") {
    const layer = { angles: curve.x, values: curve.y, frame };
    return curvePlot(layer, { view: "linear", points: { ...rows, frame }, ...options });
  }
  const onAngle = fit.kind === "angle-on-angle-regression";
  const vertical = cutAxis(rows.y, onAngle ? fit.responseFrame : frame, options);
  const { angles: x, values: y, name } = thinned(rows);
  const points = {
    x: plotted(x),
    y: plotted(Array.from(y, vertical.place)),
    ...pointMarkers(name),
  };
  const line = { mode: "lines", line: { color: PALETTE[0], width: 2 }, showlegend: false };
  const xaxis = onAngle
    ? new CircleAxis(frame, options).linear()
    : linearAxis(fit.coefficients.length === 1 ? fit.coefficients[0].name : "linear predictor");
  return figure(
    [points, { ...brokenLine(curve, vertical), ...line }].map((trace) => ({
      type: "scatter",
      ...trace,
    })),
    { xaxis, yaxis: { ...vertical.layout, title: { text: options.valueLabel } } },
    options,
  );
}
