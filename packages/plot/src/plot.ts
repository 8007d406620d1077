import type { Angles, Stored } from "@gyrestat/core";
import { choose } from "@gyrestat/core/internal";
import type {
  CircularDistribution,
  CircularFit,
  VonMisesMixtureFit,
} from "@gyrestat/distributions";
import type {
  Bandwidth,
  CircSizer,
  CircularDensity,
  CircularRegression,
} from "@gyrestat/nonparametrics";
import { bandwidthPlot } from "./cartesian.ts";
import { curvePlot, type CurvePlotOptions } from "./curve-plot.ts";
import type { Figure } from "./figure.ts";
import { type RoseOptions, rosePlot } from "./rose-plot.ts";
import { sizerPlot } from "./sizer-plot.ts";

/** Whatever has a usual figure. */
export type Plottable =
  | Angles
  | CircularDistribution
  | CircularFit
  | VonMisesMixtureFit
  | Stored<Bandwidth>
  | Stored<CircularDensity>
  | Stored<CircularRegression>
  | Stored<CircSizer>;

export type PlotOptions = CurvePlotOptions & RoseOptions;

type Plotters = {
  readonly [Kind in Plottable["kind"]]: (
    value: Extract<Plottable, { kind: Kind }>,
    options: PlotOptions,
  ) => Figure;
};

const PLOTTERS: Plotters = {
  angles: rosePlot,
  bandwidth: bandwidthPlot,
  "circular-distribution": curvePlot,
  "circular-fit": curvePlot,
  "von-mises-mixture": curvePlot,
  "circular-density": curvePlot,
  "circular-regression": (fit, options) =>
    curvePlot(fit, { view: "linear", points: { ...fit.rows, frame: fit.frame }, ...options }),
  circsizer: sizerPlot,
};

/** Whether {@link plot} can draw a value. */
export function isPlottable(value: unknown): value is Plottable {
  const candidate = value as Plottable | null | undefined;
  if (!candidate || !Object.hasOwn(PLOTTERS, candidate.kind)) return false;
  if (candidate.kind === "bandwidth") return candidate.curve !== undefined;
  if (candidate.kind === "angles" || "angles" in candidate) return true;
  // A distribution that was saved has lost its density.
  return "pdf" in ("distribution" in candidate ? candidate.distribution : candidate);
}

/**
 * The usual figure of a result: a rose for angles, a polar curve for a density or a distribution, a
 * curve through the data for a regression, the rings of a CircSiZer map.
 *
 * @example
 * plot(circularDensity(wind), { title: "Winter wind" });
 */
export function plot(value: Plottable, options: PlotOptions = {}): Figure {
  const plotter = choose("The kind of value to plot", value?.kind, PLOTTERS);
  return (plotter as (value: Plottable, options: PlotOptions) => Figure)(value, options);
}
