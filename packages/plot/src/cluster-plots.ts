import { GyrestatError, type Matrix, type Stored } from "@gyrestat/core";
import { type ClusterTree, cutTree } from "@gyrestat/models";
import {
  type Attributes,
  figure,
  type Figure,
  type FigureOptions,
  linearAxis,
  PALETTE,
  plainText,
  plotted,
} from "./figure.ts";

export interface DendrogramOptions extends FigureOptions {
  /** Colours the branches of so many clusters. Default: those chosen, if any. */
  readonly clusters?: number;
}

/** A tree with whatever else is known of it, as in the result of `clusterCurves`. */
export interface Clustered {
  readonly tree: Stored<ClusterTree>;
  readonly clusters?: number;
}

const TRUNK = "#666666";
/** The palette less its black, which would pass for the trunk. */
const CLUSTER_COLORS = PALETTE.slice(0, -1);
/** More names than this would overlap; the leaves then give theirs on hover. */
const MOST_NAMES = 40;
/** The width of a heat map's dendrogram, as a share of its own. */
const TREE_SHARE = 0.3;

/** The branches as lines of (position, height), one line with gaps for each colour. */
function branchesOf(tree: Stored<ClusterTree>, clusters: number | undefined) {
  const n = tree.order.length;
  const labels = cutTree(tree, { clusters: clusters ?? 1 });
  const nodes = labels.map((label) => ({ position: 0, height: 0, label }));
  tree.order.forEach((item, position) => (nodes[item].position = position));
  const lines = new Map<string, { positions: number[]; heights: number[] }>();
  tree.merges.forEach(({ left, right, height }, m) => {
    const [a, b] = [nodes[left], nodes[right]];
    nodes.push({ position: (a.position + b.position) / 2, height, label: a.label });
    const inCluster = clusters !== undefined && m < n - clusters;
    const color = inCluster ? CLUSTER_COLORS[a.label % CLUSTER_COLORS.length] : TRUNK;
    const line = lines.get(color) ?? { positions: [], heights: [] };
    line.positions.push(a.position, a.position, b.position, b.position, NaN);
    line.heights.push(a.height, height, height, b.height, NaN);
    lines.set(color, line);
  });
  return [...lines].map(([color, line]) => ({
    ...line,
    style: {
      type: "scatter",
      mode: "lines",
      line: { color, width: 1.3 },
      hoverinfo: "skip",
      showlegend: false,
    },
  }));
}

function leafAxis({ order, names }: Stored<ClusterTree>, extra: Attributes): Attributes {
  return linearAxis(undefined, {
    tickvals: [...order.keys()],
    ticktext: order.map((item) => plainText(names[item])),
    showticklabels: order.length <= MOST_NAMES,
    tickfont: { size: 10 },
    showgrid: false,
    showline: false,
    automargin: true,
    ...extra,
  });
}

/**
 * The dendrogram of a tree or of a clustering.
 *
 * @example
 * dendrogramPlot(clusterTree(distances), { clusters: 3 });
 */
export function dendrogramPlot(
  source: Stored<ClusterTree> | Clustered,
  options: DendrogramOptions = {},
): Figure {
  const { tree, clusters }: Clustered = "tree" in source ? source : { tree: source };
  const traces = branchesOf(tree, options.clusters ?? clusters).map(
    ({ positions, heights, style }) => ({
      ...style,
      x: plotted(positions),
      y: plotted(heights),
    }),
  );
  const leaves = {
    type: "scatter",
    mode: "markers",
    x: [...tree.order.keys()],
    y: tree.order.map(() => 0),
    text: tree.order.map((item) => plainText(tree.names[item])),
    hoverinfo: "text",
    marker: { size: 3, color: TRUNK },
    showlegend: false,
  };
  const xaxis = leafAxis(tree, { range: [-1, tree.order.length] });
  const yaxis = linearAxis(`height (${tree.linkage} linkage)`);
  return figure([...traces, leaves], { height: 380, xaxis, yaxis }, options);
}

/**
 * The distances between all items, in the order of their tree, which is drawn alongside.
 *
 * @example
 * distanceHeatmapPlot(clusterSamples(samples));
 * distanceHeatmapPlot({ distances, tree: clusterTree(distances) });
 */
export function distanceHeatmapPlot(
  { tree, distances, clusters }: Clustered & { readonly distances: Stored<Matrix> },
  options: DendrogramOptions = {},
): Figure {
  const branches = branchesOf(tree, options.clusters ?? clusters);
  const n = tree.order.length;
  if (distances?.rows !== n) {
    throw new GyrestatError(
      "length-mismatch",
      `distances must be the ${n} by ${n} matrix of the tree's items.`,
    );
  }
  // The tree shares the axes of the map, to the left of it, so that the figure fits in a panel.
  const reach = TREE_SHARE * n;
  const top = tree.merges.at(-1)?.height || 1;
  const traces = branches.map(({ positions, heights, style }) => ({
    ...style,
    x: plotted(heights.map((height) => -0.5 - (reach * height) / top)),
    y: plotted(positions),
  }));
  const z = tree.order.map((i) => plotted(tree.order.map((j) => distances.values[i * n + j])));
  const layout = {
    height: 520,
    xaxis: leafAxis(tree, { range: [-0.5 - 1.05 * reach, n - 0.5] }),
    yaxis: leafAxis(tree, { range: [n - 0.5, -0.5], side: "right" }),
    coloraxis: { colorscale: "Viridis", colorbar: { thickness: 12, x: 1.06 } },
  };
  return figure([{ type: "heatmap", z, coloraxis: "coloraxis" }, ...traces], layout, options);
}
