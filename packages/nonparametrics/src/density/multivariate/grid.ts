import { extent, GyrestatError, type JobOptions, linearSpace, type Result } from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkNumber,
  checkOptions,
  choleskyInverse,
  diagonalMatrix,
  JOB_OPTIONS,
  rejectArgument,
  reportProgress,
} from "@gyrestat/core/internal";
import { type Axis, linearBins, nodeCount, stepOf } from "../../grid/bins.ts";
import { gridConvolution } from "../../grid/convolution.ts";
import { diagonalOf, subset } from "./cloud.ts";
import { type Estimator, estimatorOf, unscaled } from "./estimator.ts";
import { chooseComputation, type ComputationOptions, MAX_NODES } from "./lattice.ts";
import { type MultiIndex, raised } from "./multi-index.ts";
import { normalDerivatives } from "./normal-derivatives.ts";

export interface GridOptions {
  /** Nodes along each axis, or one number for all. Default: 401, 151, 51, 21, 11, 7, then 5. */
  readonly gridSize?: number | readonly number[];
  /** The two ends of each axis. */
  readonly limits?: readonly (readonly number[])[];
}

export interface DensityGridOptions extends GridOptions, ComputationOptions, JobOptions {
  /** How often to differentiate in each column: [1, 0] is ∂f/∂x₁. Default: the density. */
  readonly derivative?: readonly number[];
}

/** A density, or one of its partial derivatives, on an even grid. */
export interface DensityGrid extends Result<"density-grid"> {
  readonly names: readonly string[];
  /** The nodes along each axis. */
  readonly axes: readonly Float64Array[];
  /** The last axis runs fastest: in the plane, node (i, j) is at `i * axes[1].length + j`. */
  readonly values: Float64Array;
  readonly derivative: readonly number[];
  readonly computation: "exact" | "binned";
}

const USUAL_SIZES = [401, 151, 51, 21, 11, 7];
const LEAST_USUAL_SIZE = 5;
const MAX_GRID_NODES = 2 ** 25;
/** How far the usual grid goes beyond the data, in deviations of the kernel. */
const MARGIN = 4;
/** In deviations. Beyond them a kernel is under 3e-18 and 2e-8 of its peak. */
const REACH = { exact: 9, binned: 6 };
/** The least number of bins to a deviation, for the density. Each derivative adds one. */
const FINENESS = 3;
/** What a bin costs, in kernel evaluations. */
const BIN_COST = 100;
/** Fewer kernel evaluations than this take no time to speak of. */
const QUICK = 2e7;

/** Checks the options of a grid. */
export function readAxes(
  { gridSize, limits }: GridOptions,
  dimension: number,
  usualLimits: () => readonly (readonly number[])[],
): Axis[] {
  const size = gridSize ?? USUAL_SIZES.at(dimension - 1) ?? LEAST_USUAL_SIZE;
  const sizes = typeof size === "object" ? size : new Array<number>(dimension).fill(size);
  if (sizes.length !== dimension) rejectArgument("gridSize", `one number, or ${dimension}`, sizes);
  const ends = limits ?? usualLimits();
  if (ends.length !== dimension) rejectArgument("limits", `${dimension} pairs of numbers`, ends);
  const axes = ends.map((pair, k) => {
    const from = checkNumber(`limits[${k}][0]`, pair?.[0]);
    const to = checkNumber(`limits[${k}][1]`, pair[1], { above: from });
    return { from, to, count: checkCount("gridSize", sizes[k], 2) };
  });
  checkNumber("The number of nodes that gridSize gives", nodeCount(axes), { max: MAX_GRID_NODES });
  return axes;
}

export const nodesOf = ({ from, to, count }: Axis): Float64Array => linearSpace(from, to, count);

/** Every node of a grid, by column. */
export function gridColumns(axes: readonly Float64Array[]): Float64Array[] {
  const size = axes.reduce((count, { length }) => count * length, 1);
  let stride = size;
  return axes.map((nodes) => {
    stride /= nodes.length;
    return new Float64Array(size).map((_, m) => nodes[Math.floor(m / stride) % nodes.length]);
  });
}

/** The kernel's deviation along each axis with the other coordinates held, which a grid must resolve. */
export function narrowestWidths({ factor }: Pick<Estimator, "factor">): Float64Array {
  return diagonalOf(choleskyInverse(factor)).map((precision) => precision ** -0.5);
}

/** One slab of the first axis at a time, from the rows that can reach it. */
function exactValues(
  estimator: Estimator,
  axes: readonly Axis[],
  index: MultiIndex,
  job: JobOptions,
) {
  const { cloud, n, bandwidth } = estimator;
  const [first, ...rest] = axes.map(nodesOf);
  const width = Math.sqrt(bandwidth.values[0]);
  const thickness = Math.ceil((3 * width) / stepOf(axes[0]));
  const values = new Float64Array(nodeCount(axes));
  for (let start = 0; start < first.length; start += thickness) {
    reportProgress(job, start, first.length);
    const slab = first.subarray(start, start + thickness);
    const [from, to] = [slab[0] - REACH.exact * width, slab[slab.length - 1] + REACH.exact * width];
    const near = subset(cloud, (i) => cloud.columns[0][i] > from && cloud.columns[0][i] < to);
    if (near.columns[0].length === 0) continue;
    const sums = estimatorOf(near, n, bandwidth).derivatives([index]);
    const found = sums(gridColumns([slab, ...rest]), { signal: job.signal });
    values.set(unscaled(found).values, (start * values.length) / first.length);
  }
  return values;
}

/** Axes that hold the wanted nodes, resolve the kernel and take in all the rows within its reach. */
function binningAxes(estimator: Estimator, axes: readonly Axis[], order: number) {
  const widths = narrowestWidths(estimator);
  const reach = diagonalOf(estimator.bandwidth).map(
    (h) => (REACH.binned + order / 2) * Math.sqrt(h),
  );
  return axes.map((axis, k) => {
    const every = Math.ceil((stepOf(axis) * (FINENESS + order)) / widths[k]);
    const step = stepOf(axis) / every;
    const [least, greatest] = extent(estimator.cloud.columns[k]);
    const [before, after] = [axis.from - least, greatest - axis.to].map((beyond) =>
      Math.max(0, Math.ceil(Math.min(beyond, reach[k]) / step)),
    );
    const count = before + (axis.count - 1) * every + 1 + after;
    const [from, to] = [axis.from - before * step, axis.to + after * step];
    return { from, to, count, before, every, reach: reach[k], wanted: axis.count };
  });
}

function binnedValues(
  estimator: Estimator,
  fine: ReturnType<typeof binningAxes>,
  index: MultiIndex,
) {
  const { cloud, n, bandwidth } = estimator;
  // Binning spreads a point with a variance of step²/6 on average, so the kernel gives that up.
  const blur = diagonalMatrix(fine.map((axis) => stepOf(axis) ** 2 / 6)).values;
  const kernel = normalDerivatives({
    ...bandwidth,
    values: bandwidth.values.map((h, m) => h - blur[m]),
  });
  const bins = linearBins(cloud.columns, fine, cloud.weights);
  const sums = gridConvolution(
    bins,
    fine,
    fine.map(({ reach }) => reach),
  ).convolve((difference) => {
    kernel.moveTo(difference);
    return kernel.derivative(index) / n;
  });
  const floor = index.some((order) => order > 0) ? -Infinity : 0;
  const values = new Float64Array(fine.reduce((size, { wanted }) => size * wanted, 1));
  let filled = 0;
  const pick = (k: number, base: number) => {
    const { count, before, every, wanted } = fine[k];
    for (let j = 0; j < wanted; j++) {
      const place = base * count + before + j * every;
      if (k + 1 < fine.length) pick(k + 1, place);
      else values[filled++] = Math.max(floor, sums[place]);
    }
  };
  pick(0, 0);
  return values;
}

/** The estimate on a grid, which by default covers the data and four deviations of the kernel. */
export function densityGrid(
  estimator: Estimator,
  names: readonly string[],
  options: DensityGridOptions,
): DensityGrid {
  checkOptions(options, [...JOB_OPTIONS, "gridSize", "limits", "derivative", "computation"]);
  const { columns } = estimator.cloud;
  const p = columns.length;
  const { derivative = raised(p) } = options;
  if (derivative?.length !== p) rejectArgument("derivative", `${p} whole numbers`, derivative);
  const order = derivative.reduce((all, one) => all + checkCount("derivative", one, 0), 0);
  const axes = readAxes(options, p, () =>
    Array.from(diagonalOf(estimator.bandwidth), (variance, k) =>
      extent(columns[k]).map((end, side) => end + (side ? MARGIN : -MARGIN) * Math.sqrt(variance)),
    ),
  );

  const fine = binningAxes(estimator, axes, order);
  const fits = nodeCount(fine) <= 2 * MAX_NODES;
  const pays = columns[0].length * nodeCount(axes) > Math.max(QUICK, BIN_COST * nodeCount(fine));
  const computation = chooseComputation(options, p, fits && pays);
  if (computation === "binned" && !fits) {
    throw new GyrestatError(
      "invalid-argument",
      `Binning this grid finely enough for the bandwidth takes ${nodeCount(fine)} nodes. Narrow the limits, or use computation "exact".`,
    );
  }
  const coarse = names.filter((_, k) => stepOf(axes[k]) > 2 * narrowestWidths(estimator)[k]);
  const warning = `The grid's step in ${coarse.join(", ")} is over twice the width of the kernel, so peaks can fall between nodes. Narrow the limits or raise gridSize.`;
  return asResult({
    kind: "density-grid",
    names,
    axes: axes.map(nodesOf),
    values:
      computation === "exact"
        ? exactValues(estimator, axes, derivative, options)
        : binnedValues(estimator, fine, derivative),
    derivative: [...derivative],
    computation,
    warnings: coarse.length > 0 ? [warning] : [],
  });
}
