import { extent, matrixRows, type Stored } from "@gyrestat/core";
import { checkChoice, checkCount, checkNumber, matrixOf } from "@gyrestat/core/internal";
import type { DensityField, DensityFlow, DensityRidges, SpanningTree } from "@gyrestat/models";
import { type Attributes, FAINT, type Figure, PALETTE } from "../figure.ts";
import {
  colorOf,
  gridOf,
  INK,
  links,
  markers,
  nodesOf,
  nodesOver,
  type Plane,
  planeFigure,
  planeOf,
  type PlaneOptions,
  type Points,
  rowNumbers,
  trails,
} from "./plane.ts";

export interface FlowPlotOptions extends PlaneOptions {
  /** A density in the plane, to shade the background by. */
  readonly density?: { pdf(point: readonly number[]): number };
}

export interface VectorFieldOptions extends FlowPlotOptions {
  /** Which field to draw: one by name, or an eigenvector by its number from 0. Default `gradient`. */
  readonly field?: "gradient" | "normalizedGradient" | "projectedGradient" | number;
  /** Whether arrows are all of one length, the default, or in proportion to the field. */
  readonly lengths?: "equal" | "proportional";
}

const SHADING_NODES = 60;
/** The longest arrow, as a share of the mean spacing of the points. */
const ARROW_SHARE = 0.75;
/** A barb, along the arrow and across it, as shares of its length. */
const BARB = [0.7, 0.13] as const;
const FOUND: readonly string[] = ["mode", "ridge"];

function shading(
  plane: Plane,
  over: readonly Points[],
  { density }: FlowPlotOptions,
): Attributes[] {
  if (!density) return [];
  const values = over.flatMap((points) => Array.from(points.values));
  const [x, y] = nodesOver(plane, { rows: values.length / 2, columns: 2, values }, SHADING_NODES);
  const inOrder = (node: number[]) => (plane.axes[0] === 1 ? node.toReversed() : node);
  const heights = matrixRows(nodesOf(x, y)).map((node) => density.pdf(inOrder(node)));
  const colorscale = [
    [0, "#ffffff"],
    [1, "#7fb8da"],
  ];
  return [
    { type: "contour", ...gridOf(x, y, heights), colorscale, ncontours: 10, line: { width: 0 } },
  ];
}

/**
 * The starts of a flow, any paths that were kept, and their ends: orange on a mode or a ridge, and
 * otherwise a cross. Starts that were skipped are faint.
 *
 * @example
 * flowPlot(ridgeFlow(law, starts, { keepPaths: true }), { density: law });
 */
export function flowPlot(flow: Stored<DensityFlow>, options: FlowPlotOptions = {}): Figure {
  const { starts, ends, outcomes, paths = [] } = flow;
  const plane = planeOf(flow.names, options);
  const rows = (test: (outcome: string) => boolean) =>
    rowNumbers(starts.rows).filter((row) => test(outcomes[row]));
  const [skipped, found] = [rows((one) => one === "skipped"), rows((one) => FOUND.includes(one))];
  const lost = rows((one) => one !== "skipped" && !FOUND.includes(one));
  const traces = [
    ...shading(plane, [starts, ends], options),
    trails(plane, paths, { color: INK, width: 0.8 }),
    markers(plane, starts, { color: FAINT, size: 3 }, skipped),
    markers(plane, starts, { color: INK }, [...found, ...lost]),
    markers(plane, ends, { color: INK, symbol: "x", size: 6 }, lost),
    markers(plane, ends, { color: PALETTE[1], size: 7 }, found),
  ];
  return planeFigure(plane, traces, options);
}

/**
 * One of the vector fields of a density, as arrows. Under an eigenvector, a point is orange if its
 * eigenvalue is positive and blue if not.
 *
 * @example
 * vectorFieldPlot(densityField(law, grid), { field: "projectedGradient", density: law });
 */
export function vectorFieldPlot(
  fields: Stored<DensityField>,
  options: VectorFieldOptions = {},
): Figure {
  const { field = "gradient", lengths = "equal" } = options;
  const { points, eigenvalues } = fields;
  if (typeof field === "number")
    checkNumber("field", checkCount("field", field, 0), { below: points.columns });
  else checkChoice("field", field, ["gradient", "normalizedGradient", "projectedGradient"]);
  checkChoice("lengths", lengths, ["equal", "proportional"]);
  const plane = planeOf(fields.names, options);
  const vectors = typeof field === "number" ? fields.eigenvectors[field] : fields[field];
  const rows = rowNumbers(points.rows);
  const pairsOf = ({ columns, values }: Points) =>
    rows.map((i) => plane.axes.map((k) => (k < columns ? values[i * columns + k] : 0)));
  const [tails, arrows] = [pairsOf(points), pairsOf(vectors)];
  // Lengths are as the eye sees them, with each axis scaled to the range of the points.
  const spans = [0, 1].map((k) => extent(tails.map((tail) => tail[k]))).map(([a, b]) => b - a || 1);
  const sizes = arrows.map(([u, v]) => Math.hypot(u / spans[0], v / spans[1]));
  const longest = extent(sizes)[1];
  const strokes = rows.flatMap((i) => {
    const scale = ARROW_SHARE / Math.sqrt(rows.length) / (lengths === "equal" ? sizes[i] : longest);
    const [u, v] = arrows[i].map((part, k) => (scale * part) / spans[k]);
    const at = (along: number, across: number) => [
      tails[i][0] + spans[0] * (along * u - across * v),
      tails[i][1] + spans[1] * (along * v + across * u),
    ];
    return [at(0, 0), at(1, 0), at(BARB[0], BARB[1]), at(BARB[0], -BARB[1])];
  });
  const edges = rows.flatMap((i) => [0, 2, 3].map((end) => ({ from: 4 * i + 1, to: 4 * i + end })));
  const corners = matrixOf(strokes.length, 2, (i, k) => strokes[i][k]);
  const signs =
    typeof field === "number"
      ? [false, true].map((rising) => {
          const own = rows.filter(
            (i) => eigenvalues.values[i * points.columns + field] > 0 === rising,
          );
          return markers(plane, points, { color: PALETTE[Number(rising)], size: 5 }, own);
        })
      : [];
  const drawn = links({ ...plane, axes: [0, 1] }, corners, edges, { color: INK, width: 1 });
  return planeFigure(plane, [...shading(plane, [points], options), drawn, ...signs], options);
}

/**
 * Estimated ridges over the data, with a colour for each segment, and any paths that were kept.
 *
 * @example
 * ridgePlot(densityRidges({ longitude, latitude }));
 */
export function ridgePlot(ridges: Stored<DensityRidges>, options: PlaneOptions = {}): Figure {
  const { points, segments, edges, paths = [] } = ridges;
  const plane = planeOf(ridges.names, options);
  const pieces = [...new Set(segments.map(colorOf))].flatMap((color) => {
    const inColor = (row: number) => colorOf(segments[row]) === color;
    const own = edges.filter(({ from }) => inColor(from));
    return [
      links(plane, points, ridges.dimension === 1 ? own : [], { color, width: 2 }),
      markers(plane, points, { color }, rowNumbers(points.rows).filter(inColor)),
    ];
  });
  const data = markers(plane, ridges.data, { color: FAINT, size: 3 });
  return planeFigure(
    plane,
    [data, trails(plane, paths, { color: INK, width: 0.5 }), ...pieces],
    options,
  );
}

/**
 * Points and the edges of their spanning tree.
 *
 * @example
 * spanningTreePlot(minimumSpanningTree(points));
 */
export function spanningTreePlot(tree: Stored<SpanningTree>, options: PlaneOptions = {}): Figure {
  const plane = planeOf(tree.names, options);
  const color = PALETTE[1];
  const traces = [
    links(plane, tree.data, tree.edges, { color, width: 2 }),
    markers(plane, tree.data, { color }),
  ];
  return planeFigure(plane, traces, options);
}
