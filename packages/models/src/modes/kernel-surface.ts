import { type Matrix, sum, TWO_PI } from "@gyrestat/core";
import {
  checkChoice,
  choleskyLogDeterminant,
  columnsOf,
  kernelMoments,
  matrixOf,
  once,
} from "@gyrestat/core/internal";
import { type Cells, poolInCells } from "../geometry/cells.ts";
import { tooFar } from "../geometry/point-set.ts";

/** A density near a point. Both derivatives are divided by the density, so that they never underflow. */
export interface Terrain {
  logDensity: number;
  /** Df / f. */
  readonly gradient: Float64Array;
  /** Hf / f. */
  readonly hessian: Matrix;
}

/** A density to climb. Each call overwrites the terrain that the last one gave. */
export interface Surface {
  /** Leaves the Hessian as it was. */
  slopeAt(point: Float64Array): Terrain;
  curvatureAt(point: Float64Array): Terrain;
}

export interface ComputationOptions {
  /**
   * `binned` pools the data in cubes a quarter of a bandwidth wide, each at its mean, which changes
   * the density by about 0.3% for each dimension. `auto`, the default, does so above 2,000 rows.
   */
  readonly computation?: "auto" | "exact" | "binned";
}

const EXACT_ROWS = 2000;
const CELL_SIDE = 0.25;

/** The cells that stand for whitened points, unless the computation is to be exact. */
export function cellsFor(
  points: Matrix,
  { computation = "auto" }: ComputationOptions,
): Cells | undefined {
  checkChoice("computation", computation, ["auto", "exact", "binned"]);
  const binned = computation === "auto" ? points.rows > EXACT_ROWS : computation === "binned";
  return binned ? poolInCells(points, CELL_SIDE) : undefined;
}

export function emptyTerrain(p: number): Terrain {
  return { logDensity: NaN, gradient: new Float64Array(p), hessian: matrixOf(p, p) };
}

/** The logarithm of the peak of a normal density whose covariance has this Cholesky factor. */
export function logNormalPeak(factor: Matrix): number {
  return -(factor.rows * Math.log(TWO_PI) + choleskyLogDeterminant(factor)) / 2;
}

/**
 * The normal kernel estimate from points that were whitened by `factor`. Derivatives are in the
 * whitened coordinates, where the gradient over the density is the mean shift itself; the density is
 * in the data's units.
 */
export function kernelSurface(points: Matrix, factor: Matrix, weights?: Float64Array): Surface {
  const p = points.columns;
  const axes = Array.from({ length: p }, (_, k) => k);
  const columns = columnsOf(points);
  const pairs = axes.flatMap((a) => axes.slice(a).map((b) => [a, b]));
  const logConstant = logNormalPeak(factor) - Math.log(weights ? sum(weights) : points.rows);
  const terrain = emptyTerrain(p);
  const moments = new Float64Array(1 + p + pairs.length);

  const summer = (products: readonly (readonly number[])[]) => {
    const powers = products.map((of) => axes.map((k) => of.filter((a) => a === k).length));
    return once(() => kernelMoments({ columns, weights, powers }));
  };
  const linear = [[], ...axes.map((k) => [k])];
  const [first, second] = [summer(linear), summer([...linear, ...pairs])];

  function read(logScale: number): Terrain {
    if (!Number.isFinite(logScale)) throw tooFar();
    terrain.logDensity = logConstant + logScale + Math.log(moments[0]);
    for (let k = 0; k < p; k++) terrain.gradient[k] = moments[1 + k] / moments[0];
    return terrain;
  }
  return {
    slopeAt: (point) => read(first().atPoint(point, moments)),
    curvatureAt(point) {
      const { values } = read(second().atPoint(point, moments)).hessian;
      for (let a = 0, m = 1 + p; a < p; a++) {
        for (let b = a; b < p; b++, m++) {
          values[a * p + b] = values[b * p + a] = moments[m] / moments[0] - Number(a === b);
        }
      }
      return terrain;
    },
  };
}
