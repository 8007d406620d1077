/** A closed curve with the set on its left. Its first point is not repeated. */
export interface Contour {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Enclosed by it; negative for the edge of a hole. */
  readonly area: number;
}

/** The corners of a cell, anticlockwise. */
const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

function contourOf(points: readonly (readonly [number, number])[]): Contour {
  const [x, y] = [0, 1].map((k) => Float64Array.from(points, (point) => point[k]));
  let twice = 0;
  for (let m = 2; m < x.length; m++) {
    twice += (x[m - 1] - x[0]) * (y[m] - y[0]) - (x[m] - x[0]) * (y[m - 1] - y[0]);
  }
  return { x, y, area: twice / 2 };
}

/**
 * The boundary of where values on a grid reach a level, by marching squares.
 * Beyond the grid nothing reaches it, so every curve closes. `values` has y running fastest.
 */
export function traceContours(
  [xs, ys]: readonly Float64Array[],
  values: Float64Array,
  level: number,
): Contour[] {
  const height = (i: number, j: number) =>
    i < 0 || j < 0 || i >= xs.length || j >= ys.length ? -Infinity : values[i * ys.length + j];
  /** For each edge that the curve crosses: where it does, and the edge that it crosses next. */
  const steps = new Map<number, { point: [number, number]; next: number }>();

  function cross(i: number, j: number): void {
    const nodes = CORNERS.map(([di, dj]) => [i + di, j + dj]);
    const heights = nodes.map(([a, b]) => height(a, b));
    const inside = (k: number) => heights[k % 4] >= level;
    const edge = (k: number) => {
      const [[a, b], [c, d]] = [nodes[k % 4], nodes[(k + 1) % 4]];
      return (a + c + 2) * 2 * (ys.length + 2) + b + d + 2;
    };
    // At a saddle, the height of the centre says which pair of corners is joined.
    const turn = heights.reduce((a, b) => a + b) / 4 >= level ? 1 : 3;
    for (let k = 0; k < 4; k++) {
      if (!inside(k) || inside(k + 1)) continue;
      let entry = k + turn;
      while (inside(entry) || !inside(entry + 1)) entry += turn;
      const [[a, b], [c, d]] = [nodes[k], nodes[(k + 1) % 4]];
      const share = (heights[k] - level) / (heights[k] - heights[(k + 1) % 4]);
      const between = (axis: Float64Array, from: number, to: number) =>
        share === 0 ? axis[from] : axis[from] + share * (axis[to] - axis[from]);
      steps.set(edge(k), { point: [between(xs, a, c), between(ys, b, d)], next: edge(entry) });
    }
  }
  for (let i = -1; i < xs.length; i++) {
    for (let j = -1; j < ys.length; j++) {
      let count = 0;
      for (const corner of CORNERS) if (height(i + corner[0], j + corner[1]) >= level) count++;
      if (count % 4 !== 0) cross(i, j);
    }
  }

  const contours: Contour[] = [];
  for (const start of steps.keys()) {
    const points: [number, number][] = [];
    for (let edge = start, step; (step = steps.get(edge)); edge = step.next) {
      points.push(step.point);
      steps.delete(edge);
    }
    contours.push(contourOf(points));
  }
  return contours.filter(({ area }) => area !== 0);
}
