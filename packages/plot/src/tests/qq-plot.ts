import { extent, GyrestatError, type MissingOptions, type NumericInput } from "@gyrestat/core";
import {
  checkChoice,
  checkOptions,
  deviationOf,
  meanOf,
  readValues,
  rejectArgument,
} from "@gyrestat/core/internal";
import { type LinearDistribution, normal } from "@gyrestat/distributions";
import { quantileBand, type QuantileBandOptions } from "@gyrestat/inference";
import {
  FAINT,
  figure,
  type Figure,
  type FigureOptions,
  linearAxis,
  PALETTE,
  plotted,
} from "../figure.ts";

export interface QqPlotOptions
  extends MissingOptions, FigureOptions, Pick<QuantileBandOptions, "level"> {
  /** A law, or a fit of one. Default: the normal law with the sample's mean and deviation. */
  readonly distribution?: LinearDistribution | { readonly distribution: LinearDistribution };
  /** As for `quantileBand`. Default `pointwise`. */
  readonly band?: QuantileBandOptions["method"] | "none";
}

const BAND_COLOR = "rgba(0, 114, 178, 0.14)";

function fittedNormal(values: Float64Array): LinearDistribution {
  const sigma = deviationOf(values);
  if (sigma > 0) return normal({ mu: meanOf(values), sigma });
  throw new GyrestatError(
    "degenerate-sample",
    "The values are all equal, so no normal law fits them.",
  );
}

/**
 * A Q-Q plot of values on the line against a law, with a band in which they should lie. A sample of
 * over 200 is drawn at chosen ranks, its tails in full. For angles see `probabilityPlot`.
 *
 * @example
 * qqPlot(residuals);
 * qqPlot(waits, { distribution: exponential({ rate: 2 }), band: "simultaneous" });
 */
export function qqPlot(data: NumericInput, options: QqPlotOptions = {}): Figure {
  checkOptions(options, ["missing", "title", "distribution", "band", "level"]);
  const band = checkChoice("band", options.band ?? "pointwise", [
    "pointwise",
    "asymptotic",
    "simultaneous",
    "none",
  ]);
  const { values, n } = readValues("data", data, options);
  const source = options.distribution ?? fittedNormal(values);
  if (typeof source !== "object")
    rejectArgument("distribution", "a law on the line, or a fit", source);
  const law = "distribution" in source ? source.distribution : source;
  const method = band === "none" ? "asymptotic" : band;
  const { ranks, quantiles, lower, upper } = quantileBand(law, { n, method, level: options.level });
  values.sort();
  const observed = ranks.map((rank) => values[rank - 1]);
  // An unbounded band is shaded to the edge of what else is drawn.
  const [bottom, top] = extent(
    [...lower, ...upper, ...observed, ...quantiles].filter(Number.isFinite),
  );
  const outline = {
    x: plotted([...quantiles, ...quantiles.toReversed()]),
    y: plotted([...lower, ...upper.toReversed()].map((y) => Math.min(top, Math.max(bottom, y)))),
  };
  const diagonal = plotted(extent(quantiles));
  const trace = { type: "scatter", mode: "lines", showlegend: false };
  const shading = {
    ...trace,
    ...outline,
    fill: "toself",
    fillcolor: BAND_COLOR,
    line: { width: 0 },
    hoverinfo: "skip",
  };
  return figure(
    [
      ...(band === "none" ? [] : [shading]),
      { ...trace, x: diagonal, y: diagonal, line: { color: FAINT, width: 1 } },
      {
        ...trace,
        x: plotted(quantiles),
        y: plotted(observed),
        mode: "markers",
        marker: { size: 5, color: PALETTE[0] },
      },
    ],
    { xaxis: linearAxis(`${law.family} quantile`), yaxis: linearAxis("sample quantile") },
    options,
  );
}
