import {
  angleFrame,
  type AngleInput,
  angles,
  anglesIn,
  cycleOf,
  extent,
  type Frame,
  type FrameOptions,
  isAngles,
  type MissingOptions,
} from "@gyrestat/core";
import { checkChoice, rejectArgument } from "@gyrestat/core/internal";
import { CircleAxis, type CircleOptions } from "./circle-axis.ts";
import { type Curve, curvesOf, type CurveSource, frameOf, isDensity, reframe } from "./curves.ts";
import {
  type Attributes,
  FAINT,
  figure,
  type Figure,
  linearAxis,
  PALETTE,
  plainText,
  plotted,
} from "./figure.ts";
import { pointMarkers, thinned } from "./points.ts";
import { stackedDots } from "./rose-plot.ts";

export interface CurveStyle {
  /** Puts the curve in the legend. */
  readonly name?: string;
  readonly color?: string;
  readonly dash?: "solid" | "dash" | "dot" | "dashdot";
  /** Thin and grey, for one of a family of curves. */
  readonly faint?: boolean;
}

/** A curve, alone or with its style. */
export type CurveLayer = CurveSource | (CurveStyle & { readonly curve: CurveSource });

export interface CurvePlotOptions extends CircleOptions, MissingOptions {
  /** Round the circle (default), or cut open along a line. */
  readonly view?: "polar" | "linear";
  /** Default: that of the first curve that has one, or else radians. */
  readonly frame?: FrameOptions;
  /** Observed pairs to draw under the curves. Unless they name a frame, x is in that of the plot. */
  readonly points?: {
    readonly x: ArrayLike<number>;
    readonly y: ArrayLike<number>;
    readonly frame?: Frame;
  };
  /** Angles to stack round a polar plot; plain numbers are in the frame of the plot. */
  readonly dots?: AngleInput;
  /** What the values are. */
  readonly valueLabel?: string;
}

/** The share of the radius left empty, so that low values do not crowd into a point. */
const HOLE = 0.3;

/** Trace coordinates for either view. A line returns to its first point, one cycle on. */
function coordinates(curve: Curve, axis: CircleAxis, polar: boolean, closed: boolean): Attributes {
  const close = <T>(values: T[], last: T) => (closed ? [...values, last] : values);
  const values = plotted(curve.values);
  if (polar) {
    const theta = axis.theta(curve.angles);
    return {
      type: "scatterpolar",
      theta: close(theta, theta[0]),
      r: close(axis.alongside(values), values[0]),
    };
  }
  const x = close(Array.from(curve.angles), curve.angles[0] + cycleOf(axis.frame));
  return { type: "scatter", x: plotted(x), y: close(values, values[0]) };
}

function valueRange(curves: readonly Curve[], fromZero: boolean): [number, number] {
  const [least, greatest] = extent(curves.flatMap(({ values }) => extent(values)));
  const margin = 0.04 * (greatest - least || Math.abs(greatest) || 1);
  return fromZero ? [0, 1.05 * greatest] : [least - margin, greatest + margin];
}

/** Each layer as a curve with its style. */
export function readLayers(
  layers: CurveLayer | readonly CurveLayer[],
): (CurveStyle & { curve: CurveSource })[] {
  return [layers].flat().map((layer): CurveStyle & { curve: CurveSource } => {
    if (typeof layer !== "function" && typeof layer !== "object")
      rejectArgument("Each layer", "a result, a distribution or a curve", layer);
    return "curve" in layer ? layer : { curve: layer };
  });
}

/**
 * Draws densities, distributions and regression curves over one another.
 *
 * @example
 * curvePlot([{ curve: fit, name: "estimate" }, { curve: truth, dash: "dash" }], { view: "linear" });
 */
export function curvePlot(
  layers: CurveLayer | readonly CurveLayer[],
  options: CurvePlotOptions = {},
): Figure {
  const polar = checkChoice("view", options.view ?? "polar", ["polar", "linear"]) === "polar";
  const styled = readLayers(layers);
  if (styled.length === 0 && !options.points)
    rejectArgument("layers", "one or more curves", "empty");
  const own =
    styled.map(({ curve }) => frameOf(curve)).find(Boolean) ??
    (isAngles(options.dots) ? options.dots.frame : undefined);
  const frame: Frame = angleFrame(options.frame ?? own);
  const axis = new CircleAxis(frame, options);

  const traces: Attributes[] = [];
  const drawn: Curve[] = [];
  if (options.points) {
    const { name, ...given } = thinned(options.points);
    const points = reframe(given, options.points.frame ?? frame, frame);
    drawn.push(points);
    traces.push({ ...coordinates(points, axis, polar, false), ...pointMarkers(name) });
  }
  let colored = 0;
  for (const { curve: source, name, dash, ...style } of styled) {
    const curves = curvesOf(source, frame);
    const faint = style.faint ?? curves.length > 1;
    const line = {
      color: style.color ?? (faint ? FAINT : PALETTE[colored++ % PALETTE.length]),
      width: faint ? 1 : 2,
      dash,
    };
    curves.forEach((curve, i) => {
      drawn.push(curve);
      const legend = {
        name: plainText(name ?? ""),
        legendgroup: name,
        showlegend: name !== undefined && i === 0,
      };
      traces.push({ ...coordinates(curve, axis, polar, true), mode: "lines", line, ...legend });
    });
  }

  const densities = styled.length > 0 && styled.every(({ curve }) => isDensity(curve));
  const range = valueRange(drawn, densities);
  if (!polar) {
    const label = options.valueLabel ?? (densities ? "density" : undefined);
    return figure(
      traces,
      { height: 340, xaxis: axis.linear(), yaxis: linearAxis(label, { range }) },
      options,
    );
  }
  if (options.dots) {
    const { trace, top } = stackedDots(
      angles(isAngles(options.dots) ? anglesIn(options.dots, frame) : options.dots, {
        ...frame,
        missing: options.missing,
      }),
      axis,
      { base: range[1], span: range[1] - range[0] },
      options,
    );
    traces.push(trace);
    range[1] = top;
  }
  return figure(traces, { polar: axis.polar({ range }, HOLE) }, options);
}
