import { linearSpace, type Stored } from "@gyrestat/core";
import { checkChoice, floorIndex } from "@gyrestat/core/internal";
import type {
  CensoredCdf,
  CensoredDensity,
  NelsonAalen,
  ProductLimit,
} from "@gyrestat/nonparametrics";
import { bandTrace } from "../band.ts";
import { type AxesOptions, type Line, linePlot } from "../cartesian.ts";
import { type Attributes, type Figure, PALETTE, plainText, plotted } from "../figure.ts";
import type { OneOrNamed } from "../relative/relative-plots.ts";

export interface LifetimePlotOptions extends AxesOptions {
  /** Whether to shade the confidence bands. Default: for one or two curves. */
  readonly band?: boolean;
  /** More lines to draw, such as the true curve. */
  readonly lines?: readonly Line[];
}

export interface SurvivalPlotOptions extends LifetimePlotOptions {
  /** Default `survival`; `cdf` is one minus that. */
  readonly scale?: "survival" | "cdf";
  /** Whether to tick the censoring times. Default: where a curve has at most 300. */
  readonly ticks?: boolean;
}

interface Curve extends Line {
  readonly band?: Readonly<Record<"lower" | "upper", ArrayLike<number>>>;
  readonly ticks?: Pick<Line, "x" | "y">;
}

const MOST_TICKS = 300;
/** A longer staircase keeps this many steps evenly in rank, and as many evenly in time. */
const MOST_STEPS = 600;

function curvesPlot<Fit extends { readonly kind: string }>(
  fits: Fit | Readonly<Record<string, Fit>>,
  curveOf: (fit: Fit) => Curve,
  options: LifetimePlotOptions,
): Figure {
  const named = typeof fits.kind === "string" ? [[undefined, fits] as const] : Object.entries(fits);
  const curves = named.map(([name, fit]): Curve => ({ ...curveOf(fit as Fit), name }));
  const result = linePlot([...curves, ...(options.lines ?? [])], { xLabel: "time", ...options });
  curves.forEach(({ x, band, ticks, name }, i) => {
    const color = PALETTE[i % PALETTE.length];
    const group = { legendgroup: plainText(name), showlegend: false };
    if (band && (options.band ?? curves.length <= 2))
      result.data.unshift({ ...bandTrace(x, band, color), ...group });
    if (!ticks) return;
    const marker = { symbol: "line-ns-open", color, size: 6, line: { width: 1 } };
    result.data.push({
      type: "scatter",
      mode: "markers",
      x: plotted(ticks.x),
      y: plotted(ticks.y),
      marker,
      ...group,
    });
  });
  Object.assign(result.layout.yaxis as Attributes, { rangemode: "tozero" });
  return result;
}

function keptSteps(times: ArrayLike<number>): number[] {
  const last = times.length - 1;
  if (last < 2 * MOST_STEPS) return Array.from(times, (_, k) => k);
  const byRank = linearSpace(0, last, MOST_STEPS).map(Math.round);
  const byTime = linearSpace(times[0], times[last], MOST_STEPS).map((time) =>
    floorIndex(times, time),
  );
  return [...new Set([...byRank, ...byTime])].sort((a, b) => a - b);
}

/** The corners of a step function and of its limits, from `before` at the start of follow-up. */
function staircase(
  { followUp, curve }: Stored<ProductLimit> | Stored<NelsonAalen>,
  values: ArrayLike<number>,
  before: number,
  shown: (value: number) => number = (value) => value,
): Curve {
  const kept = keptSteps(curve.times);
  const heights = (column: ArrayLike<number>) =>
    [before, ...kept.map((k) => column[k])].flatMap((height) => [shown(height), shown(height)]);
  return {
    x: [followUp[0], ...kept.flatMap((k) => [curve.times[k], curve.times[k]]), followUp[1]],
    y: heights(values),
    band: { lower: heights(curve.lower), upper: heights(curve.upper) },
  };
}

/**
 * Product-limit curves with their pointwise bands, and a tick at each censoring time.
 *
 * @example
 * survivalPlot({ women: productLimit(women), men: productLimit(men) }, { xLabel: "age" });
 */
export function survivalPlot(
  fits: OneOrNamed<ProductLimit>,
  options: SurvivalPlotOptions = {},
): Figure {
  const scale = checkChoice("scale", options.scale ?? "survival", ["survival", "cdf"]);
  const shown = (survival: number) => (scale === "cdf" ? 1 - survival : survival);
  function curveOf(fit: Stored<ProductLimit>): Curve {
    const { censoredTimes, curve } = fit;
    const heightAt = (time: number) => shown(curve.survival[floorIndex(curve.times, time)] ?? 1);
    const ticked = options.ticks ?? censoredTimes.length <= MOST_TICKS;
    const ticks = ticked ? { x: censoredTimes, y: Array.from(censoredTimes, heightAt) } : undefined;
    return { ...staircase(fit, curve.survival, 1, shown), ticks };
  }
  const yLabel = scale === "cdf" ? "distribution function" : "survival";
  return curvesPlot<Stored<ProductLimit>>(fits, curveOf, {
    yLabel,
    yRange: [-0.02, 1.02],
    ...options,
  });
}

/**
 * Nelson-Aalen curves with their pointwise bands.
 *
 * @example
 * cumulativeHazardPlot({ women: nelsonAalen(women), men: nelsonAalen(men) });
 */
export function cumulativeHazardPlot(
  fits: OneOrNamed<NelsonAalen>,
  options: LifetimePlotOptions = {},
): Figure {
  const curveOf = (fit: Stored<NelsonAalen>) => staircase(fit, fit.curve.cumulativeHazard, 0);
  return curvesPlot<Stored<NelsonAalen>>(fits, curveOf, {
    yLabel: "cumulative hazard",
    ...options,
  });
}

/**
 * Smooth densities of lifetimes with their bands, or smooth distribution functions.
 *
 * @example
 * censoredDensityPlot({ women: censoredDensity(women), men: censoredDensity(men) });
 */
export function censoredDensityPlot(
  fits: OneOrNamed<CensoredDensity> | OneOrNamed<CensoredCdf>,
  options: LifetimePlotOptions = {},
): Figure {
  type Fit = Stored<CensoredDensity> | Stored<CensoredCdf>;
  const first = (typeof fits.kind === "string" ? fits : Object.values(fits)[0]) as Fit | undefined;
  const yLabel = first?.kind === "censored-cdf" ? "distribution function" : "density";
  const curveOf = (fit: Fit): Curve =>
    fit.kind === "censored-cdf"
      ? { x: fit.x, y: fit.probability }
      : { x: fit.x, y: fit.density, band: fit.band };
  return curvesPlot<Fit>(fits, curveOf, { yLabel, ...options });
}
