import type { Stored } from "@gyrestat/core";
import type { MarginalEffect, MarginalEffects } from "@gyrestat/nonparametrics";
import { type AxesOptions, linePlot } from "../cartesian.ts";
import { type Attributes, type Figure, PALETTE } from "../figure.ts";
import { panels, type PanelsOptions } from "../panels.ts";
import { profileBand, levelTrace, trusted } from "./traces.ts";

export interface EffectsPlotOptions extends PanelsOptions, Pick<AxesOptions, "yLabel" | "yRange"> {}

function profilePlot(profile: Stored<MarginalEffect>, options: AxesOptions): Figure {
  const line = { x: profile.x, y: trusted(profile, profile.estimate) };
  const drawn = linePlot([line], { xLabel: profile.name, ...options });
  if (profile.type === "continuous") {
    return { ...drawn, data: [profileBand(profile, PALETTE[0]), ...drawn.data] };
  }
  const xaxis = { ...(drawn.layout.xaxis as Attributes), type: "category" };
  return { ...drawn, data: [levelTrace(profile, PALETTE[0])], layout: { ...drawn.layout, xaxis } };
}

/**
 * A panel for each predictor: the fit along it with its pointwise band, and no data. A curve is left
 * out where less than one row informs it.
 *
 * @example
 * effectsPlot(fit.marginalEffects({ method: "wild" }), { yLabel: "growth" });
 */
export function effectsPlot(
  { profiles }: Stored<MarginalEffects>,
  options: EffectsPlotOptions = {},
): Figure {
  const {
    yLabel,
    yRange,
    columns = profiles.length === 4 ? 2 : Math.min(3, profiles.length),
  } = options;
  if (profiles.length === 1) return profilePlot(profiles[0], options);
  const figures = profiles.map((profile, k) =>
    profilePlot(profile, { yRange, yLabel: k % columns === 0 ? yLabel : undefined }),
  );
  return panels(figures, { rowHeight: 280, ...options, columns });
}
