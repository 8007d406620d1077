/** Evenly spaced nodes, with both ends included. */
export interface Axis {
  readonly from: number;
  readonly to: number;
  /** At least 2. */
  readonly count: number;
}

/** The distance between neighbouring nodes. */
export function stepOf({ from, to, count }: Axis): number {
  return (to - from) / (count - 1);
}

/** The number of nodes of a grid. Values on a grid are stored with the last axis running fastest. */
export function nodeCount(axes: readonly Axis[]): number {
  return axes.reduce((size, { count }) => size * count, 1);
}

/** A point this far outside a grid, in steps, is on its edge but for rounding. */
const EDGE_SLACK = 1e-9;

/**
 * Finds the 2ᵖ nodes round a point and their multilinear shares, or says false if it is outside.
 * The function returned overwrites `nodes` and `shares`.
 */
function cellFinder(columns: readonly ArrayLike<number>[], axes: readonly Axis[]) {
  const nodes = new Int32Array(2 ** axes.length);
  const shares = new Float64Array(nodes.length);
  const scales = axes.map((axis) => 1 / stepOf(axis));
  function find(row: number): boolean {
    nodes[0] = 0;
    shares[0] = 1;
    for (let k = 0, filled = 1; k < axes.length; k++, filled *= 2) {
      const { from, count } = axes[k];
      const position = (columns[k][row] - from) * scales[k];
      if (!(position >= -EDGE_SLACK && position <= count - 1 + EDGE_SLACK)) return false;
      const left = Math.min(position | 0, count - 2);
      const share = Math.min(1, Math.max(0, position - left));
      for (let c = 0; c < filled; c++) {
        nodes[filled + c] = (nodes[c] = nodes[c] * count + left) + 1;
        shares[filled + c] = shares[c] * share;
        shares[c] -= shares[filled + c];
      }
    }
    return true;
  }
  return { nodes, shares, find };
}

function binLine(values: ArrayLike<number>, axis: Axis, weights?: ArrayLike<number>): Float64Array {
  const { from, count } = axis;
  const bins = new Float64Array(count);
  const scale = 1 / stepOf(axis);
  for (let i = 0; i < values.length; i++) {
    const position = (values[i] - from) * scale;
    const weight = weights ? weights[i] : 1;
    if (position >= 0 && position < count - 1) {
      const left = position | 0;
      const right = weight * (position - left);
      bins[left] += weight - right;
      bins[left + 1] += right;
    } else if (position >= -EDGE_SLACK && position <= count - 1 + EDGE_SLACK) {
      bins[position < 0 ? 0 : count - 1] += weight;
    }
  }
  return bins;
}

/**
 * Linear binning: each point's weight goes to the 2ᵖ nodes round it, so as to keep its mean. Points
 * outside the grid are left out, and weights may have either sign. Summing a smooth f over the bins
 * in place of the points errs by at most Σₖ stepₖ² max|∂ₖ²f| / 8 for each unit of weight.
 */
export function linearBins(
  columns: readonly ArrayLike<number>[],
  axes: readonly Axis[],
  weights?: ArrayLike<number>,
): Float64Array {
  if (axes.length === 1) return binLine(columns[0], axes[0], weights);
  const bins = new Float64Array(nodeCount(axes));
  const { nodes, shares, find } = cellFinder(columns, axes);
  for (let i = 0; i < columns[0].length; i++) {
    if (!find(i)) continue;
    const weight = weights ? weights[i] : 1;
    for (let c = 0; c < nodes.length; c++) bins[nodes[c]] += weight * shares[c];
  }
  return bins;
}

/** Multilinear interpolation of values on a grid, at points given by columns; NaN outside it. */
export function interpolateGrid(
  values: Float64Array,
  axes: readonly Axis[],
  columns: readonly ArrayLike<number>[],
): Float64Array {
  const { nodes, shares, find } = cellFinder(columns, axes);
  return new Float64Array(columns[0].length).map((_, i) => {
    if (!find(i)) return NaN;
    let value = 0;
    for (let c = 0; c < nodes.length; c++) value += shares[c] * values[nodes[c]];
    return value;
  });
}
