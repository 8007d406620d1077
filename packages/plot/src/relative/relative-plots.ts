import { extent, type Stored } from "@gyrestat/core";
import type {
  RelativeBand,
  RelativeDecomposition,
  RelativeDensity,
  RelativeDensityTest,
  RelativeDistribution,
  RelativeLaw,
} from "@gyrestat/nonparametrics";
import { bandTrace } from "../band.ts";
import { type AxesOptions, type Line, linePlot } from "../cartesian.ts";
import { type Attributes, FAINT, type Figure, PALETTE, plotted } from "../figure.ts";
import { panels, type PanelsOptions } from "../panels.ts";

/** One result, or several under the names that the legend gives them. */
export type OneOrNamed<Fit> = Stored<Fit> | Readonly<Record<string, Stored<Fit>>>;

export interface RelativePlotOptions extends AxesOptions {
  /** Whether to shade the confidence bands that the results have. Default: for a single curve. */
  readonly band?: boolean;
  /** More lines to draw, such as the true curve. */
  readonly lines?: readonly Line[];
}

export interface RelativeDensityPlotOptions extends RelativePlotOptions {
  /** Its simultaneous intervals are drawn as bars, in place of the band. */
  readonly test?: Stored<RelativeDensityTest>;
}

interface Curve extends Line {
  readonly band?: Stored<RelativeBand>;
}

const SQUARE = { width: 560, height: 480 };
const HEADROOM = 1.1;
const REFERENCE_AXIS = "proportion of the reference population";
/** A longer curve is thinned. Both of its coordinates rise, so no point moves by a pixel. */
const MAX_VERTICES = 4000;

function thinned({ x, y, ...style }: Line): Line {
  if (x.length <= MAX_VERTICES) return { x, y, ...style };
  const kept = [0];
  for (let i = 1, last = 0; i < x.length; i++) {
    const moved = Math.abs(x[i] - x[last]) + Math.abs(y[i] - y[last]);
    if (moved > 2 / MAX_VERTICES || i === x.length - 1) kept.push((last = i));
  }
  return { ...style, x: kept.map((i) => x[i]), y: kept.map((i) => y[i]) };
}

/** Curves on [0, 1] over their bands, with the dotted line that equal laws would give. */
export function unitCurvesPlot<Fit extends { readonly kind: string }>(
  fits: Fit | Readonly<Record<string, Fit>>,
  curveOf: (fit: Fit) => Curve,
  equality: readonly [atZero: number, atOne: number],
  options: RelativePlotOptions,
): Figure {
  const curves: Curve[] =
    typeof fits.kind === "string"
      ? [curveOf(fits as Fit)]
      : Object.entries(fits as Record<string, Fit>).map(([name, fit]) => ({
          ...curveOf(fit),
          name,
        }));
  const guide: Line = { x: [0, 1], y: equality, color: FAINT, dash: "dot" };
  const result = linePlot([...curves.map(thinned), ...(options.lines ?? []), guide], options);
  const shaded = options.band ?? curves.length === 1;
  const bands = curves.flatMap(({ x, band }, i) =>
    band && shaded ? [bandTrace(x, band, PALETTE[i % PALETTE.length])] : [],
  );
  result.data.unshift(...bands);
  Object.assign(result.layout.yaxis as Attributes, { rangemode: "tozero" });
  // Two probabilities belong on a plot that is about square.
  if (equality[0] === 0) Object.assign(result.layout, SQUARE);
  return result;
}

/** The density of two laws may be unbounded at 0 and 1, so those points are left out. */
const innerCurve = ({ t, density }: Stored<RelativeLaw>): Curve => ({
  x: Array.from(t).slice(1, -1),
  y: Array.from(density).slice(1, -1),
});

/**
 * Relative densities, against the level 1 of equal laws.
 *
 * @example
 * relativeDensityPlot(relativeDensity(controls, cases), {
 *   test: relativeDensityTest(controls, cases),
 * });
 */
export function relativeDensityPlot(
  fits: OneOrNamed<RelativeDensity | RelativeLaw>,
  { test, ...options }: RelativeDensityPlotOptions = {},
): Figure {
  const result = unitCurvesPlot<Stored<RelativeDensity | RelativeLaw>>(
    fits,
    (fit) =>
      fit.kind === "relative-law" ? innerCurve(fit) : { x: fit.t, y: fit.density, band: fit.band },
    [1, 1],
    { xLabel: REFERENCE_AXIS, yLabel: "relative density", band: test && false, ...options },
  );
  if (!test) return result;
  result.data.push({
    type: "scatter",
    mode: "lines+markers",
    x: plotted(test.intervals.flatMap(({ t }) => [t, t, NaN])),
    y: plotted(test.intervals.flatMap(({ lower, upper }) => [lower, upper, NaN])),
    line: { color: PALETTE[1], width: 1.5 },
    marker: { symbol: "line-ew-open", size: 8 },
    showlegend: false,
  });
  return result;
}

/**
 * Relative distribution functions, against the diagonal of equal laws.
 *
 * @example
 * relativeDistributionPlot({ total: relativeDistribution(controls, cases) });
 */
export function relativeDistributionPlot(
  fits: OneOrNamed<RelativeDistribution | RelativeLaw>,
  options: RelativePlotOptions = {},
): Figure {
  return unitCurvesPlot<Stored<RelativeDistribution | RelativeLaw>>(
    fits,
    (fit) => ({ x: fit.t, y: fit.probability, band: "band" in fit ? fit.band : undefined }),
    [0, 1],
    { xLabel: REFERENCE_AXIS, yLabel: "proportion of the comparison population", ...options },
  );
}

/**
 * A relative density beside its parts of location, scale and shape, all on one vertical scale.
 *
 * @example
 * relativeDecompositionPlot(relativeDecomposition(wages1980, wages2020));
 */
export function relativeDecompositionPlot(
  { overall, location, scale, shape }: Stored<RelativeDecomposition>,
  options: PanelsOptions = {},
): Figure {
  const parts = Object.entries({ overall, location, ...(scale && { scale }), shape });
  const top = Math.max(...parts.map(([, { density }]) => extent(density)[1]));
  const yRange = [0, HEADROOM * top] as const;
  return panels(
    parts.map(([title, fit]) => relativeDensityPlot(fit, { title, yRange })),
    { columns: scale ? 2 : 3, rowHeight: 280, ...options },
  );
}
