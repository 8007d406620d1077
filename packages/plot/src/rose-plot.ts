import {
  type AngleInput,
  angles,
  cycleOf,
  extent,
  isAngles,
  type MissingOptions,
  type SampleOptions,
} from "@gyrestat/core";
import { checkOptions, formatNumber } from "@gyrestat/core/internal";
import { binAngles } from "@gyrestat/nonparametrics";
import { CircleAxis, type CircleOptions } from "./circle-axis.ts";
import { type Attributes, figure, type Figure, PALETTE, plotted } from "./figure.ts";

export interface RoseOptions extends CircleOptions, SampleOptions {
  /** Sectors in one cycle. Default: 24 for hours, 12 for months, otherwise 16. */
  readonly sectors?: number;
  /** Whether to stack the observations round the rim as well. */
  readonly stacked?: boolean;
}

const CIRCLE_OPTIONS = ["title", "labels", "zero", "sense", "missing"] as const;
const USUAL_SECTORS: Readonly<Record<string, number | undefined>> = { hours: 24, months: 12 };
const DOT_BINS = 120;
/** A taller stack would be a smear, so each dot then stands for several observations. */
const TALLEST_STACK = 20;
/** The height of the tallest stack, and the most that one dot takes up, as shares of the radius. */
const STACK_HEIGHT = 0.45;
const DOT_SPACING = 0.05;

/** Observations stacked outward from `base`, in a plot whose radial axis spans `span` up to there. */
export function stackedDots(
  data: AngleInput,
  axis: CircleAxis,
  place: { readonly base: number; readonly span: number },
  options: MissingOptions,
): { trace: Attributes; top: number } {
  const { counts } = binAngles(data, {
    missing: options.missing,
    bins: DOT_BINS,
    method: "simple",
  });
  const perDot = Math.ceil(extent(counts)[1] / TALLEST_STACK);
  const heights = counts.map((count) => Math.ceil(count / perDot));
  const tallest = extent(heights)[1];
  const step = place.span * Math.min(DOT_SPACING, STACK_HEIGHT / tallest);
  const dots = [...heights].flatMap((height, bin) =>
    Array.from({ length: height }, (_, level) => ({ bin, level })),
  );
  return {
    top: place.base + step * (tallest + 1),
    trace: {
      type: "scatterpolar",
      mode: "markers",
      theta: axis.theta(dots.map(({ bin }) => (cycleOf(axis.frame) * bin) / DOT_BINS)),
      r: axis.alongside(plotted(dots.map(({ level }) => place.base + step * (level + 1)))),
      marker: { size: 3.5, color: "#333" },
      name: `up to ${perDot} observations a dot`,
      showlegend: perDot > 1,
      hoverinfo: "skip",
    },
  };
}

/**
 * A rose diagram. The first sector is centred on the zero direction, and areas, not radii, are
 * proportional to frequency.
 *
 * @example
 * rosePlot(angles(directions, { unit: "degrees", convention: "compass" }), { sectors: 36 });
 */
export function rosePlot(data: AngleInput, options: RoseOptions = {}): Figure {
  checkOptions(options, [...CIRCLE_OPTIONS, "weights", "sectors", "stacked"]);
  const { missing, weights } = options;
  const unit = isAngles(data) ? data.frame.unit : "radians";
  const bins = options.sectors ?? USUAL_SECTORS[unit] ?? 16;
  const { centres, counts, frame, n } = binAngles(data, {
    missing,
    weights,
    bins,
    method: "simple",
  });
  const axis = new CircleAxis(frame, options);
  const percents = counts.map((count) => (100 * count) / n);
  const largest = extent(percents)[1];
  const rim = 1.05 * Math.sqrt(largest);
  const dots = options.stacked
    ? stackedDots(data, axis, { base: rim, span: rim }, options)
    : undefined;
  const levels = [
    ...new Set(
      (dots ? [0.2, 0.9] : [0.2, 0.5, 0.9]).map((share) =>
        Number((share * largest).toPrecision(1)),
      ),
    ),
  ];
  const sectors = {
    type: "barpolar",
    theta: axis.theta(centres),
    r: axis.alongside(plotted(percents.map(Math.sqrt))),
    width: (frame.axial ? 180 : 360) / bins,
    hovertext: axis.alongside(
      Array.from(
        counts,
        (count, i) =>
          `${formatNumber(centres[i])}: ${formatNumber(count)} (${formatNumber(percents[i], 3)}%)`,
      ),
    ),
    hoverinfo: "text",
    marker: { color: PALETTE[5], line: { color: "white", width: 1 } },
    showlegend: false,
  };
  const scale = {
    range: [0, dots?.top ?? rim],
    tickvals: levels.map(Math.sqrt),
    ticktext: levels.map((level) => `${level}%`),
  };
  return figure(dots ? [sectors, dots.trace] : [sectors], { polar: axis.polar(scale) }, options);
}

/** The observations as dots, stacked outward from a circle. */
export function dotPlot(data: AngleInput, options: CircleOptions & MissingOptions = {}): Figure {
  checkOptions(options, CIRCLE_OPTIONS);
  const { frame } = angles(data, { missing: options.missing });
  const axis = new CircleAxis(frame, options);
  const { trace, top } = stackedDots(data, axis, { base: 1, span: 1 }, options);
  const scale = { range: [0, top], tickvals: [1], showticklabels: false, gridcolor: "#999" };
  return figure([trace], { polar: axis.polar(scale) }, options);
}
