import { extent, type Matrix, type Stored } from "@gyrestat/core";
import { formatNumber, rejectArgument } from "@gyrestat/core/internal";
import {
  type ConvexHull,
  convexHull,
  type DensityOutliers,
  highestDensityRegion,
  type LevelSet,
  type MultivariateDensity,
  multivariateDensity,
} from "@gyrestat/nonparametrics";
import { type Attributes, FAINT, type Figure, PALETTE, plotted } from "../figure.ts";
import {
  legendEntry,
  markers,
  outlines,
  type ProjectionOptions,
  projections,
} from "./projections.ts";

export interface MultivariateDensityPlotOptions extends ProjectionOptions {
  /** Those of the highest-density regions. Default: 0.25, 0.5, 0.75 and 0.95. */
  readonly probabilities?: readonly number[];
  /** Set to false to leave out the sample. */
  readonly showSample?: boolean;
}

export interface LevelSetPlotOptions extends ProjectionOptions {
  /** For the legend, one for each set. Default: their probabilities. */
  readonly labels?: readonly string[];
}

const SAMPLE_COLOR = "rgba(40, 40, 40, 0.55)";
/** From the outermost region in. */
const BLUES = ["#6baed6", "#3f8fc5", "#1c6bb0", "#08306b"];
const MOST_CURVE_POINTS = 400;
/** A curve is drawn where it is above this share of its level. */
const VISIBLE = 0.01;

const percent = (probability: number) => `${formatNumber(100 * probability, 3)}%`;

/** The hull of points as two of their columns show it, or their range in one. */
function shadow({ rows, columns: width, values }: Stored<Matrix>, columns: readonly number[]) {
  const [x, y] = columns.map((k) => Array.from({ length: rows }, (_, i) => values[i * width + k]));
  if (!y) return [{ x: extent(x), y: [0, 0] }];
  if (rows < 3) return [];
  const { vertexRows } = convexHull({ x, y });
  return [{ x: vertexRows.map((i) => x[i]), y: vertexRows.map((i) => y[i]) }];
}

function curveTrace({ curve, level }: Stored<LevelSet>, color: string): Attributes[] {
  if (!curve) return [];
  const heights = Array.from(curve.density);
  const floor = VISIBLE * Math.min(level, extent(heights)[1]);
  const visible = (f: number) => f >= floor;
  const [from, to] = [heights.findIndex(visible), heights.findLastIndex(visible)];
  const every = Math.ceil((to - from + 1) / MOST_CURVE_POINTS);
  const shown = (_: number, m: number) =>
    m >= from && m <= to && ((m - from) % every === 0 || m === to);
  const [x, y] = [curve.x, heights].map((values) => plotted(Array.from(values).filter(shown)));
  return [{ type: "scatter", mode: "lines", x, y, line: { color }, ...legendEntry() }];
}

/** On the line a set is drawn as boxes as high as its level. */
function setTrace(set: Stored<LevelSet>, columns: readonly number[], color: string, name: string) {
  const { level, intervals, contours = [], interior } = set;
  if (interior) return outlines(shadow(interior, columns), color, `${name}: hull of its shadow`);
  if (intervals) {
    const boxes = intervals.map(([a, b]) => ({ x: [a, b, b, a], y: [0, 0, level, level] }));
    return outlines(boxes, color, name);
  }
  const rings = contours.map(({ x, y }) => {
    const [across, up] = columns.map((k) => [x, y][k]);
    return up ? { x: across, y: up } : { x: extent(across), y: [0, 0] };
  });
  return outlines(rings, color, name);
}

/**
 * A kernel estimate as nested highest-density regions, with its sample. On the line they lie under
 * the curve. Beyond two dimensions, each pair of columns gets those of its marginal density.
 *
 * @example
 * multivariateDensityPlot(fit, { probabilities: [0.5, 0.9], coordinates: ["age", "income"] });
 */
export function multivariateDensityPlot(
  fit: Stored<MultivariateDensity>,
  options: MultivariateDensityPlotOptions = {},
): Figure {
  const { probabilities = [0.25, 0.5, 0.75, 0.95], showSample = true } = options;
  const { points, weights, bandwidth } = fit;
  const whole = multivariateDensity(points, {
    weights,
    bandwidth: bandwidth.value as Matrix,
  });
  const outwardsIn = probabilities.toSorted((a, b) => b - a);
  return projections(fit.names, options, (columns) => {
    const marginal = whole.marginal(columns);
    const regions = outwardsIn.flatMap((probability, m) => {
      const region = highestDensityRegion(marginal, { probability });
      const color =
        BLUES[Math.round((m * (BLUES.length - 1)) / Math.max(1, outwardsIn.length - 1))];
      const curve = m === 0 ? curveTrace(region, PALETTE[6]) : [];
      return [...curve, setTrace(region, [...columns.keys()], color, percent(probability))];
    });
    return showSample ? [...regions, markers(points, columns, { color: SAMPLE_COLOR })] : regions;
  });
}

/**
 * One level set, or several to compare, with the sample of the first that has one. Beyond two
 * dimensions each pair of columns shows the hull of the set's shadow, and the rows that are outside.
 *
 * @example
 * levelSetPlot([trueRegion, estimatedRegion], { labels: ["true", "estimated"] });
 */
export function levelSetPlot(
  sets: Stored<LevelSet> | readonly Stored<LevelSet>[],
  options: LevelSetPlotOptions = {},
): Figure {
  const all = [sets].flat();
  if (all.length === 0 || all.some(({ dimension }) => dimension !== all[0].dimension)) {
    rejectArgument("sets", "one or more level sets of one dimension", all);
  }
  const { sample, level, names } = all.find((set) => set.sample) ?? all[0];
  return projections(names, options, (columns) => {
    const traces = all.flatMap((set, m) => {
      const color = PALETTE[m % PALETTE.length];
      const name = options.labels?.[m] ?? percent(set.probability);
      return [...curveTrace(set, color), setTrace(set, columns, color, name)];
    });
    if (!sample) return traces;
    const inside = (i: number) => sample.density[i] >= level;
    return [
      ...traces,
      markers(sample.points, columns, { color: SAMPLE_COLOR, name: "inside" }, inside),
      markers(sample.points, columns, { color: PALETTE[3], name: "outside" }, (i) => !inside(i)),
    ];
  });
}

/** A hull with its points. Beyond two dimensions, its shadow on each pair of columns. */
export function convexHullPlot(hull: Stored<ConvexHull>, options: ProjectionOptions = {}): Figure {
  return projections(hull.names, options, (columns) => [
    outlines(shadow(hull.vertices, columns), PALETTE[0]),
    markers(hull.points, columns, { color: FAINT }),
    markers(hull.vertices, columns, { color: PALETTE[0], size: 5 }),
  ]);
}

/** The points that were judged, with the outliers marked, on each pair of columns. */
export function outlierPlot(
  { names, points, outlier }: Stored<DensityOutliers>,
  options: ProjectionOptions = {},
): Figure {
  return projections(names, options, (columns) => [
    markers(points, columns, { color: FAINT, name: "ordinary" }, (i) => !outlier[i]),
    markers(points, columns, { color: PALETTE[1], name: "outlier", size: 7 }, (i) => outlier[i]),
  ]);
}
