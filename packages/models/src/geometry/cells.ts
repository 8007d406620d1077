import type { Matrix } from "@gyrestat/core";
import { rowOf } from "@gyrestat/core/internal";
import { groupMeans } from "./point-set.ts";

/** Points pooled by the cubes of a lattice. Only cubes that hold a point take any room. */
export interface Cells {
  /** The mean of the points in each. */
  readonly means: Matrix;
  readonly sizes: Float64Array;
  /** The cell of each point. */
  readonly cellOf: Int32Array;
}

/** Names the cube of a lattice that holds a point. */
export function cellKey(point: ArrayLike<number>, side: number): string {
  let key = "";
  for (let k = 0; k < point.length; k++) key += `${Math.round(point[k] / side)},`;
  return key;
}

/** Pools points in cubes of a given side, in any dimension and whatever their range. O(n). */
export function poolInCells(points: Matrix, side: number): Cells {
  const cells = new Map<string, number>();
  const cellOf = new Int32Array(points.rows).map((_, i) => {
    const key = cellKey(rowOf(points, i), side);
    return cells.get(key) ?? cells.set(key, cells.size).size - 1;
  });
  return { ...groupMeans(points, cellOf, cells.size), cellOf };
}
